#include "stream/stream.h"

#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "stream/footprint.h"
#include "stream/plan.h"

enum {
    PREFETCH_DISTANCE = 8,
    STEPS_BETWEEN_INTERRUPT_CHECKS = 1024
};

typedef struct {
    const Algorithm *algorithm;
    void *state;
} Running;

struct Stream {
    Publication publication;
    MasterKey key;
    Interrupt interrupt;
    uint32_t announced;
    uint32_t affordable; /* memory is known to suffice for this many vertices */
    uint32_t steps_run;
    size_t running_count;
    Running running[ANSWER_COUNT];
};

static Estimate unknown_core(const void *levels, uint32_t vertex, uint64_t step) {
    (void)levels;
    (void)vertex;
    (void)step;
    return (Estimate){0, 0, INFINITY};
}

/* The stream has its options and key. */
static Status start(Stream *stream, Interrupt interrupt) {
    Publication *publication = &stream->publication;
    const Options *options = &publication->options;
    const Estimate unknown = {0, 0, INFINITY};
    stream->interrupt = interrupt;
    stream->announced = options->range_size;
    publication->vertices = vertex_set_of_range(options->range_first, options->range_size);
    publication->ledger.total = options->epsilon;
    publication->board =
        (Board){.cores = {.estimate = unknown_core, .degeneracy = unknown, .resolution = INFINITY},
                .matching = {.size = unknown}};

    Plan plan = plan_for(options);
    for (int answer = 0; answer < ANSWER_COUNT; answer++) {
        if (!plan.algorithm[answer]) {
            continue;
        }
        Running *running = &stream->running[stream->running_count++];
        running->algorithm = plan.algorithm[answer];
        MasterKey key;
        master_key_derive(&key, &stream->key, running->algorithm->name);
        Setup setup = {options,
                       plan.epsilon[answer],
                       &key,
                       &publication->ledger,
                       &publication->board,
                       &stream->interrupt};
        Status status = running->algorithm->create(&setup, &running->state);
        master_key_wipe(&key);
        RETURN_IF_FAILED(status);
    }
    return STATUS_OK;
}

static Status hand_over(Stream *built, Status status, Stream **stream) {
    if (status != STATUS_OK) {
        stream_destroy(built);
        built = NULL;
    }
    *stream = built;
    return status;
}

Status stream_create(const Options *options, Interrupt interrupt, Stream **stream,
                     Problem *problem) {
    *stream = NULL;
    uint32_t expected = options->range_size;
    if (options->method == METHOD_REFERENCE && options->max_vertices > expected) {
        expected = options->max_vertices;
    }
    RETURN_IF_FAILED(footprint_check(options, expected, 0, problem));
    Stream *built = memory_zeroed(1, sizeof *built);
    if (!built) {
        return STATUS_NO_MEMORY;
    }
    built->publication.options = *options;
    Status status = STATUS_OK;
    if (options->seeded) {
        master_key_from_seed(&built->key, options->seed);
    } else {
        status = master_key_from_os(&built->key, problem);
    }
    if (status == STATUS_OK && (status = start(built, interrupt)) == STATUS_REFUSED) {
        refuse(problem, "these options cannot be run within the budget; raise eta or epsilon");
    }
    return hand_over(built, status, stream);
}

Status stream_register(Stream *stream, Label label, Problem *problem) {
    Publication *publication = &stream->publication;
    uint32_t count = publication->vertices.count;
    if (count >= stream->affordable && count < MAX_VERTICES &&
        vertex_set_find(&publication->vertices, label) == NO_VERTEX) {
        uint32_t next = count + count / 16 + 1;
        next = next < MAX_VERTICES ? next : MAX_VERTICES;
        RETURN_IF_FAILED(
            footprint_check(&publication->options, next, publication->active_vertices, problem));
        stream->affordable = next;
    }
    uint32_t index = 0;
    return vertex_set_add(&publication->vertices, label, &index, problem);
}

VertexSet *stream_vertices(Stream *stream) {
    return &stream->publication.vertices;
}

uint32_t stream_announced(const Stream *stream) {
    return stream->announced;
}

const Publication *stream_publication(const Stream *stream) {
    return &stream->publication;
}

static Status note_changes(Publication *publication) {
    History *history = &publication->history;
    uint64_t step = publication->step;
    if (publication->options.enabled[ANSWER_CORES]) {
        RETURN_IF_FAILED(
            history_note(history, step, METRIC_DEGENERACY, published_degeneracy(publication)));
    }
    if (publication->board.densest.members) {
        RETURN_IF_FAILED(
            history_note(history, step, METRIC_DENSITY, published_density(publication)));
        RETURN_IF_FAILED(
            history_note(history, step, METRIC_DENSEST_SIZE, publication->board.densest.size));
    }
    return history_note(history, step, METRIC_MATCHING, published_matching(publication).value);
}

static Status run_step(Stream *stream, uint64_t step, const Edge *edge) {
    Publication *publication = &stream->publication;
    if (publication->active_vertices < stream->announced) {
        publication->active_vertices = stream->announced;
        for (size_t i = 0; i < stream->running_count; i++) {
            const Running *running = &stream->running[i];
            RETURN_IF_FAILED(running->algorithm->grow(running->state, stream->announced, step));
        }
    }
    publication->step = step;
    for (size_t i = 0; i < stream->running_count; i++) {
        const Running *running = &stream->running[i];
        RETURN_IF_FAILED(running->algorithm->step(running->state, step, edge));
    }
    if (++stream->steps_run % STEPS_BETWEEN_INTERRUPT_CHECKS == 0) {
        RETURN_IF_FAILED(interrupt_check(&stream->interrupt));
    }
    return note_changes(publication);
}

/* The next step at which something can happen although no edge comes. */
static uint64_t next_due(const Stream *stream) {
    const Publication *publication = &stream->publication;
    uint64_t soonest = publication->step + 1;
    if (publication->active_vertices < stream->announced) {
        return soonest;
    }
    uint64_t due = NEVER;
    for (size_t i = 0; i < stream->running_count && stream->announced > 0; i++) {
        const Running *running = &stream->running[i];
        uint64_t own = running->algorithm->next_due(running->state);
        due = own < due ? own : due;
    }
    return due > soonest ? due : soonest;
}

static Status run_empty_steps(Stream *stream, uint64_t count) {
    uint64_t last = stream->publication.step + count;
    for (uint64_t due = next_due(stream); due <= last; due = next_due(stream)) {
        RETURN_IF_FAILED(run_step(stream, due, NULL));
    }
    stream->publication.step = last;
    return STATUS_OK;
}

static bool is_known_edge(const Stream *stream, Event event) {
    Edge edge = edge_of_key(event);
    return edge.u < edge.v && edge.v < stream->announced;
}

static Status apply_event(Stream *stream, Event event) {
    uint64_t step = stream->publication.step;
    uint64_t amount = event_amount(event);
    if (is_known_edge(stream, event) && step < MAX_STEPS) {
        Edge edge = edge_of_key(event);
        return run_step(stream, step + 1, &edge);
    }
    if (event_kind(event) == EVENT_EMPTY && amount <= MAX_STEPS - step) {
        return run_empty_steps(stream, amount);
    }
    if (event_kind(event) == EVENT_VERTICES && amount >= stream->announced &&
        amount <= stream->publication.vertices.count) {
        stream->announced = (uint32_t)amount;
        return STATUS_OK;
    }
    return STATUS_DAMAGED;
}

static void prefetch(const Stream *stream, Event event) {
    Edge edge = edge_of_key(event);
    if (edge.u < edge.v && edge.v < stream->publication.active_vertices) {
        for (size_t i = 0; i < stream->running_count; i++) {
            const Running *running = &stream->running[i];
            if (running->algorithm->prefetch) {
                running->algorithm->prefetch(running->state, edge);
            }
        }
    }
}

Status stream_apply(Stream *stream, const Event *events, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count) {
            prefetch(stream, events[i + PREFETCH_DISTANCE]);
        }
        RETURN_IF_FAILED(apply_event(stream, events[i]));
    }
    return STATUS_OK;
}

void stream_save(const Stream *stream, Writer *writer) {
    const Publication *publication = &stream->publication;
    options_save(&publication->options, writer);
    write_bytes(writer, stream->key.bytes, sizeof stream->key.bytes);
    vertex_set_save(&publication->vertices, publication->options.range_size, stream->announced,
                    writer);
    write_varint(writer, publication->active_vertices);
    write_varint(writer, publication->step);
    history_save(&publication->history, writer);
    for (size_t i = 0; i < stream->running_count && publication->active_vertices > 0; i++) {
        stream->running[i].algorithm->save(stream->running[i].state, writer);
    }
}

static Status load(Stream *stream, Reader *reader, Interrupt interrupt) {
    Publication *publication = &stream->publication;
    RETURN_IF_FAILED(options_load(&publication->options, reader));
    read_bytes(reader, stream->key.bytes, sizeof stream->key.bytes);
    if (!reader_require(reader, footprint_bytes(&publication->options, 1) <= MAX_STARTING_BYTES)) {
        return reader->status;
    }
    Status status = start(stream, interrupt);
    RETURN_IF_FAILED(status == STATUS_REFUSED ? STATUS_DAMAGED : status);
    RETURN_IF_FAILED(vertex_set_load(&publication->vertices, reader));
    stream->announced = publication->vertices.count;
    publication->active_vertices = (uint32_t)read_at_most(reader, stream->announced);
    publication->step = read_at_most(reader, MAX_STEPS);
    RETURN_IF_FAILED(history_load(&publication->history, reader));
    for (size_t i = 0; i < stream->running_count && publication->active_vertices > 0; i++) {
        const Running *running = &stream->running[i];
        RETURN_IF_FAILED(running->algorithm->load(running->state, reader,
                                                  publication->active_vertices, publication->step));
    }
    reader_require(reader, reader_remaining(reader) == 0);
    return reader->status;
}

Status stream_load(Reader *reader, Interrupt interrupt, Stream **stream) {
    Stream *built = memory_zeroed(1, sizeof *built);
    return hand_over(built, built ? load(built, reader, interrupt) : STATUS_NO_MEMORY, stream);
}

void stream_destroy(Stream *stream) {
    if (!stream) {
        return;
    }
    for (size_t i = stream->running_count; i-- > 0;) {
        if (stream->running[i].state) {
            stream->running[i].algorithm->destroy(stream->running[i].state);
        }
    }
    vertex_set_clear(&stream->publication.vertices);
    history_clear(&stream->publication.history);
    memory_free_secret(stream, sizeof *stream);
}
