/* The size of a maximum matching in any graph, by Edmonds' blossoms. Not private. */
#ifndef DPGRAPH_GRAPH_EXACT_MATCHING_H
#define DPGRAPH_GRAPH_EXACT_MATCHING_H

#include "graph/adjacency.h"

Status exact_matching(uint32_t vertices, const Edge *edges, size_t count,
                      const Interrupt *interrupt, uint32_t *size);

#endif
