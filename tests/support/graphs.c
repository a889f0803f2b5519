#include "support/graphs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "base/memory.h"

const char *const REAL_GRAPHS[6] = {"bitcoin-otc.csv.gz", "college-msg.txt.gz", "facebook.txt.gz",
                                    "hep-ph.txt.gz",      "squirrel.csv.gz",    "wiki-vote.txt.gz"};

void graph_add(TestGraph *graph, uint32_t a, uint32_t b) {
    Edge edge = edge_between(a, b);
    bool added = false;
    graph->vertices = edge.v >= graph->vertices ? edge.v + 1 : graph->vertices;
    if (a == b) {
        return;
    }
    if (edge_set_add(&graph->seen, edge, &added) != STATUS_OK ||
        memory_reserve(&graph->edges, &graph->capacity, graph->count + 1, sizeof edge)) {
        abort();
    }
    if (added) {
        graph->edges[graph->count++] = edge;
    }
}

void graph_add_clique(TestGraph *graph, uint32_t first, uint32_t size) {
    for (uint32_t u = 0; u < size; u++) {
        for (uint32_t v = u + 1; v < size; v++) {
            graph_add(graph, first + u, first + v);
        }
    }
}

void graph_add_star(TestGraph *graph, uint32_t first, uint32_t leaves) {
    graph_add_bipartite(graph, first, 1, leaves);
}

void graph_add_bipartite(TestGraph *graph, uint32_t first, uint32_t left, uint32_t right) {
    for (uint32_t u = 0; u < left; u++) {
        for (uint32_t v = 0; v < right; v++) {
            graph_add(graph, first + u, first + left + v);
        }
    }
}

void graph_add_tree(TestGraph *graph, uint32_t first, uint32_t size, Random *random) {
    for (uint32_t v = 1; v < size; v++) {
        graph_add(graph, first + random_below(random, v), first + v);
    }
}

void graph_add_uniform(TestGraph *graph, uint32_t first, uint32_t size, size_t edges,
                       Random *random) {
    graph_add_skewed(graph, first, size, edges, 0, random);
}

void graph_add_skewed(TestGraph *graph, uint32_t first, uint32_t size, size_t edges, double skew,
                      Random *random) {
    graph_add(graph, first + size - 1, first + size - 1);
    for (size_t goal = graph->count + edges; graph->count < goal;) {
        uint32_t a = (uint32_t)(size * pow(random_unit(random), 1 / (1 - skew)));
        uint32_t b = (uint32_t)(size * pow(random_unit(random), 1 / (1 - skew)));
        graph_add(graph, first + a, first + b);
    }
}

void graph_shuffle(TestGraph *graph, Random *random) {
    for (size_t left = graph->count; left > 1; left--) {
        size_t pick = random_bits(random) % left;
        Edge last = graph->edges[left - 1];
        graph->edges[left - 1] = graph->edges[pick];
        graph->edges[pick] = last;
    }
}

/* Renumbering keeps the order of ids, so each edge still has u < v. */
static void close_id_gaps(TestGraph *graph, const TestGraph *sparse) {
    uint32_t *rank = calloc(sparse->vertices + 1, sizeof *rank);
    for (size_t i = 0; i < sparse->count; i++) {
        rank[sparse->edges[i].u + 1] = rank[sparse->edges[i].v + 1] = 1;
    }
    for (uint32_t id = 0; id < sparse->vertices; id++) {
        rank[id + 1] += rank[id];
    }
    for (size_t i = 0; i < sparse->count; i++) {
        graph_add(graph, rank[sparse->edges[i].u], rank[sparse->edges[i].v]);
    }
    free(rank);
}

bool graph_read_real(TestGraph *graph, const char *name) {
    const char *folder = getenv("DPGRAPH_GRAPHS");
    char line[4096];
    snprintf(line, sizeof line, "%s/%s", folder ? folder : "", name);
    gzFile file = folder ? gzopen(line, "rb") : NULL;
    if (!file) {
        return false;
    }
    TestGraph sparse = {0};
    while (gzgets(file, line, sizeof line)) {
        if (line[0] >= '0' && line[0] <= '9') {
            char *rest = NULL;
            uint32_t a = (uint32_t)strtoul(line, &rest, 10);
            graph_add(&sparse, a, (uint32_t)strtoul(rest + 1, NULL, 10));
        }
    }
    gzclose(file);
    close_id_gaps(graph, &sparse);
    graph_free(&sparse);
    return true;
}

void graph_free(TestGraph *graph) {
    memory_free(graph->edges);
    edge_set_clear(&graph->seen);
    *graph = (TestGraph){0};
}
