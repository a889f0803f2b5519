/* Runs a stream that came from fuzzed input, within bounds on memory and work. */
#ifndef DPGRAPH_TESTS_FUZZ_EXERCISE_H
#define DPGRAPH_TESTS_FUZZ_EXERCISE_H

#include <sqlite3.h>
#include <stdlib.h>

#include "base/memory.h"
#include "stream/release.h"
#include "support/streams.h"

enum {
    FUZZ_HEAP_BYTES = 4 << 20,
    FUZZ_POLLS = 4,
    FUZZ_VERTICES = 2000
};

static inline bool out_of_polls(void *left) {
    return --*(int *)left < 0;
}

static inline Interrupt bounded_work(int *polls_left) {
    sqlite3_hard_heap_limit64(FUZZ_HEAP_BYTES);
    *polls_left = FUZZ_POLLS;
    return (Interrupt){out_of_polls, polls_left};
}

/* Touches all that a companion would. */
static inline void read_everything(const Stream *stream) {
    const Publication *publication = stream_publication(stream);
    const ReleasedDensest *densest = &publication->board.densest;
    volatile double sum = published_matching(publication).value + published_density(publication);
    uint32_t vertices = stream_announced(stream);
    for (uint32_t i = 0; i < vertices && i < FUZZ_VERTICES; i++) {
        sum += published_core(publication, i).value;
    }
    for (uint32_t i = 0; densest->members && i < densest->size; i++) {
        if (densest->members[i] >= vertices) {
            abort();
        }
    }
    if (!(sum >= 0) || publication->board.matching.state > MATCHING_EXHAUSTED) {
        abort();
    }
}

/* A clique, among empty steps or as a release. */
static inline Status feed_clique(Stream *stream, uint32_t vertices) {
    bool by_row = stream_publication(stream)->options.release == RELEASE_ROW;
    uint64_t words[80] = {event_empty(1000)};
    size_t count = by_row;
    for (uint32_t v = 1; v < vertices && v < 12; v++) {
        for (uint32_t u = 0; u < v; u++) {
            words[count++] = by_row ? event_edge(u, v) : edge_packed((Edge){u, v});
        }
    }
    words[count] = event_empty(UINT64_C(1) << 40);
    return by_row ? stream_apply(stream, words, count + 1)
                  : stream_release(stream, (Timestamp){0}, vertices + 1, words, count);
}

/* Feeds it, saves it, and destroys it. The answers of release=once are not in its snapshot. */
static inline void exercise(Stream *stream) {
    uint32_t vertices = stream_announced(stream);
    if (stream_publication(stream)->options.release != RELEASE_ONCE) {
        read_everything(stream);
    }
    if (vertices <= FUZZ_VERTICES && feed_clique(stream, vertices) == STATUS_OK) {
        Writer writer = {0};
        read_everything(stream);
        stream_save(stream, &writer);
        memory_free(writer.data);
    }
    stream_destroy(stream);
}

#endif
