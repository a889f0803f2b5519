/* Test graphs as lists of distinct edges, in arrival order. All zeros is the empty graph. */
#ifndef DPGRAPH_TESTS_GRAPHS_H
#define DPGRAPH_TESTS_GRAPHS_H

#include "graph/edge_set.h"
#include "support/random.h"

typedef struct {
    uint32_t vertices;
    size_t count;
    size_t capacity;
    Edge *edges;
    EdgeSet seen;
} TestGraph;

/* Leaves out repeats and self-loops, and raises `vertices` to cover both ends. */
void graph_add(TestGraph *graph, uint32_t a, uint32_t b);

/* Each adds its edges on the vertices from `first` on. */
void graph_add_clique(TestGraph *graph, uint32_t first, uint32_t size);
void graph_add_star(TestGraph *graph, uint32_t first, uint32_t leaves);
void graph_add_bipartite(TestGraph *graph, uint32_t first, uint32_t left, uint32_t right);
void graph_add_tree(TestGraph *graph, uint32_t first, uint32_t size, Random *random);
void graph_add_uniform(TestGraph *graph, uint32_t first, uint32_t size, size_t edges,
                       Random *random);

/* Vertex i is picked in proportion to i^-skew, for a skew in [0, 1). */
void graph_add_skewed(TestGraph *graph, uint32_t first, uint32_t size, size_t edges, double skew,
                      Random *random);

void graph_shuffle(TestGraph *graph, Random *random);

/* Reads a gzipped edge list from the folder $DPGRAPH_GRAPHS, numbering its vertices in the order
 * of their ids. False if there is no such file. */
bool graph_read_real(TestGraph *graph, const char *name);

extern const char *const REAL_GRAPHS[6];

void graph_free(TestGraph *graph);

#endif
