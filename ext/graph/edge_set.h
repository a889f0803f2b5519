/* A hash set of edges in memory. All zeros is the empty set. */
#ifndef DPGRAPH_GRAPH_EDGE_SET_H
#define DPGRAPH_GRAPH_EDGE_SET_H

#include <stddef.h>

#include "base/status.h"
#include "graph/edge.h"

typedef struct {
    uint64_t *slots; /* edge keys; 0 is a free slot */
    size_t capacity;
    size_t count;
} EdgeSet;

/* `added` is false when the edge was there already. */
Status edge_set_add(EdgeSet *set, Edge edge, bool *added);
void edge_set_prefetch(const EdgeSet *set, Edge edge);
void edge_set_clear(EdgeSet *set);

/* Spreads the bits of a key, for hash tables. It is not noise. */
static inline uint64_t scramble(uint64_t key) {
    key = (key ^ key >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    key = (key ^ key >> 29) * UINT64_C(0x9e3779b97f4a7c15);
    return key ^ key >> 32;
}

#endif
