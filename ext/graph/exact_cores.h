/* Exact core numbers in linear time, by removing a vertex of least degree. Not private. */
#ifndef DPGRAPH_GRAPH_EXACT_CORES_H
#define DPGRAPH_GRAPH_EXACT_CORES_H

#include "graph/adjacency.h"

/* `core` has room for every vertex. */
Status exact_cores(uint32_t vertices, const Edge *edges, size_t count, const Interrupt *interrupt,
                   uint32_t *core);

/* Also lists the vertices in `order` as they are removed, and so by rising core number. */
Status exact_cores_in_order(const Adjacency *graph, const Interrupt *interrupt, uint32_t *core,
                            uint32_t *order);

#endif
