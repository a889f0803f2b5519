/* One maximum flow: which vertex set gains most over a given density? Not private. */
#ifndef DPGRAPH_GRAPH_DENSITY_CUT_H
#define DPGRAPH_GRAPH_DENSITY_CUT_H

#include "graph/adjacency.h"

/* Edges per vertex, as a fraction. */
typedef struct {
    uint32_t edges;
    uint32_t size;
} Density;

static inline bool density_above(Density a, Density b) {
    return (uint64_t)a.edges * b.size > (uint64_t)b.edges * a.size;
}

/* Marks in `inside` the largest set S that maximises edges(S) - density * |S|. */
Status density_cut(uint32_t vertices, const Edge *edges, size_t count, Density density,
                   const Interrupt *interrupt, bool *inside);

#endif
