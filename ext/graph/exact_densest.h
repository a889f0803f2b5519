/* The exact densest subgraph, by maximum flow in integers. Not private. */
#ifndef DPGRAPH_GRAPH_EXACT_DENSEST_H
#define DPGRAPH_GRAPH_EXACT_DENSEST_H

#include "graph/density_cut.h"

/* Finds the largest of the densest sets, which is unique. `density` gets its edges and its size.
 * `members`, unless NULL, has room for every vertex and gets the set in ascending order. Without
 * edges the set is empty. A repeated edge counts each time. */
Status exact_densest(uint32_t vertices, const Edge *edges, size_t count, const Interrupt *interrupt,
                     Density *density, uint32_t *members);

static inline double density_value(Density density) {
    return density.size > 0 ? (double)density.edges / density.size : 0;
}

#endif
