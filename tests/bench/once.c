/* The mechanisms of release=once without SQL: CPU time, memory, and the longest wait for an
 * interrupt to be noticed. Each run includes the sort that drops repeats. */
#include <math.h>

#include "bench/report.h"
#include "stream/release.h"
#include "support/graphs.h"
#include "support/host.h"
#include "support/streams.h"

#define SKEW 0.55

enum {
    VERTICES = 1000000,
    EDGES = 10000000
};

typedef struct {
    double last;
    double longest;
} Polls;

static bool note_poll(void *context) {
    Polls *polls = context;
    double time = cpu_now();
    polls->longest = fmax(polls->longest, time - polls->last);
    polls->last = time;
    return false;
}

static void release(const TestGraph *graph, Answer only) {
    Options options = seeded_options(METHOD_PRACTICAL, only, 1, graph->vertices, 1);
    options.release = RELEASE_ONCE;
    uint64_t *packed = calloc(graph->count, sizeof *packed);
    for (size_t i = 0; i < graph->count; i++) {
        packed[i] = edge_packed(graph->edges[i]);
    }
    Polls polls = {0};
    Stream *stream = NULL;
    Problem problem = {"the release failed"};
    Status status = stream_create(&options, (Interrupt){note_poll, &polls}, &stream, &problem);
    sqlite3_memory_highwater(1);
    sqlite3_int64 before = sqlite3_memory_used();
    double start = polls.last = cpu_now();
    if (status != STATUS_OK || stream_release(stream, (Timestamp){0}, graph->vertices, packed,
                                              graph->count) != STATUS_OK) {
        fprintf(stderr, "%s\n", problem.text);
        exit(1);
    }
    note_poll(&polls);
    printf("%8u vertices, %-8s %6.2f s, %5.0f MB beside the rows, at most %3.0f ms between polls\n",
           graph->vertices, only == ANSWER_COUNT ? "all" : ANSWER_NAMES[only], polls.last - start,
           (double)(sqlite3_memory_highwater(0) - before) / 1e6, polls.longest * 1e3);
    fflush(stdout);
    stream_destroy(stream);
    free(packed);
}

int main(int argc, char **argv) {
    host_start();
    TestGraph graph = {0};
    Random random = {VERTICES};
    graph_add_skewed(&graph, 0, VERTICES, EDGES, SKEW, &random);
    edge_set_clear(&graph.seen);
    for (Answer only = 0; only <= ANSWER_COUNT && part_wanted(argc, argv, "each"); only++) {
        release(&graph, only);
    }
    if (part_wanted(argc, argv, "vertices")) {
        graph.vertices = MAX_VERTICES;
        release(&graph, ANSWER_COUNT);
    }
    graph_free(&graph);
    return 0;
}
