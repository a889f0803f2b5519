/* Runs a stream that came from fuzzed input, within bounds on memory and work. */
#ifndef DPGRAPH_TESTS_FUZZ_EXERCISE_H
#define DPGRAPH_TESTS_FUZZ_EXERCISE_H

#include <sqlite3.h>
#include <stdlib.h>

#include "base/memory.h"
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
    for (uint32_t i = 0; i < publication->vertices.count && i < FUZZ_VERTICES; i++) {
        sum += published_core(publication, i).value;
    }
    for (uint32_t i = 0; densest->members && i < densest->size; i++) {
        if (densest->members[i] >= publication->vertices.count) {
            abort();
        }
    }
    if (!(sum >= 0) || publication->board.matching.state > MATCHING_EXHAUSTED) {
        abort();
    }
}

/* Feeds it a clique and some empty steps, saves it, and destroys it. */
static inline void exercise(Stream *stream) {
    uint32_t vertices = stream_announced(stream);
    Event events[80] = {event_empty(1000)};
    size_t count = 1;
    for (uint32_t v = 1; v < vertices && v < 12; v++) {
        for (uint32_t u = 0; u < v; u++) {
            events[count++] = event_edge(u, v);
        }
    }
    events[count++] = event_empty(UINT64_C(1) << 40);
    read_everything(stream);
    if (vertices <= FUZZ_VERTICES && stream_apply(stream, events, count) == STATUS_OK) {
        Writer writer = {0};
        read_everything(stream);
        stream_save(stream, &writer);
        memory_free(writer.data);
    }
    stream_destroy(stream);
}

#endif
