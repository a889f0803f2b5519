#include "support/streams.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/checksum.h"
#include "base/memory.h"
#include "stream/release.h"

static void must(Status status, const char *what) {
    if (status != STATUS_OK) {
        fprintf(stderr, "status %d: %s\n", status, what);
        abort();
    }
}

Options seeded_options(Method method, Answer only, double epsilon, uint32_t vertices,
                       int64_t seed) {
    Options options = options_default(method);
    for (Answer answer = 0; answer < ANSWER_COUNT; answer++) {
        options.enabled[answer] = only == ANSWER_COUNT || only == answer;
    }
    options.epsilon = epsilon;
    options.range_size = vertices;
    options.max_vertices = vertices ? vertices : options.max_vertices;
    options.seeded = true;
    options.seed = seed;
    return options;
}

Stream *open_stream(const Options *options) {
    Stream *stream = NULL;
    Problem problem = {"stream_create"};
    must(stream_create(options, (Interrupt){0}, &stream, &problem), problem.text);
    return stream;
}

void feed_edges(Stream *stream, const Edge *edges, size_t count) {
    Event batch[1024];
    while (count > 0) {
        size_t size = 0;
        for (; size < 1024 && count > 0; size++, count--, edges++) {
            batch[size] = event_edge(edges->u, edges->v);
        }
        must(stream_apply(stream, batch, size), "edges");
    }
}

void feed_empty(Stream *stream, uint64_t steps) {
    Event event = event_empty(steps);
    must(stream_apply(stream, &event, 1), "empty steps");
}

void feed_release(Stream *stream, const Edge *edges, size_t count) {
    uint64_t *packed = malloc((count + 1) * sizeof *packed);
    for (size_t i = 0; i < count; i++) {
        packed[i] = edge_packed(edge_between(edges[i].u, edges[i].v));
    }
    uint32_t registered = stream_vertices(stream)->count;
    uint32_t announced = stream_announced(stream);
    must(stream_release(stream, (Timestamp){0}, registered > announced ? registered : announced,
                        packed, count),
         "release");
    free(packed);
}

void feed_vertices(Stream *stream, uint32_t more) {
    Problem problem = {"stream_register"};
    uint32_t first = stream_announced(stream);
    for (uint32_t index = first; index < first + more; index++) {
        must(stream_register(stream, label_of_integer(index), &problem), problem.text);
    }
    Event event = event_vertices(first + more);
    must(stream_apply(stream, &event, 1), "vertices");
}

Stream *reload_stream(Stream *stream) {
    Writer writer = {0};
    stream_save(stream, &writer);
    must(writer.status, "stream_save");
    stream_destroy(stream);
    Reader reader = reader_of(writer.data, writer.size);
    must(stream_load(&reader, (Interrupt){0}, &stream), "stream_load");
    memory_free(writer.data);
    return stream;
}

static void write_estimate(Writer *writer, Estimate estimate) {
    write_f64(writer, estimate.value);
    write_f64(writer, estimate.low);
    write_f64(writer, estimate.high);
}

uint64_t publication_digest(const Stream *stream) {
    const Publication *publication = stream_publication(stream);
    const Board *board = &publication->board;
    Writer writer = {0};
    write_u64(&writer, publication->step);
    for (uint32_t vertex = 0; vertex < publication->vertices.count; vertex++) {
        write_estimate(&writer, published_core(publication, vertex));
    }
    write_f64(&writer, board->cores.resolution);
    write_u32_array(&writer, board->densest.members, board->densest.size);
    write_estimate(&writer, published_matching(publication));
    write_varint(&writer, board->matching.state);
    history_save(&publication->history, &writer);
    must(writer.status, "digest");
    uint64_t digest = checksum(writer.data, writer.size, 0);
    memory_free(writer.data);
    return digest;
}
