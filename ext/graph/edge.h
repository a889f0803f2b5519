#ifndef DPGRAPH_GRAPH_EDGE_H
#define DPGRAPH_GRAPH_EDGE_H

#include <stdint.h>

/* An undirected edge between two vertex indexes, with u < v. */
typedef struct {
    uint32_t u;
    uint32_t v;
} Edge;

static inline Edge edge_between(uint32_t a, uint32_t b) {
    return a < b ? (Edge){a, b} : (Edge){b, a};
}

/* Never 0, since v > 0. Keys sort by u, then v. */
static inline uint64_t edge_key(Edge edge) {
    return (uint64_t)edge.u << 32 | edge.v;
}

static inline Edge edge_of_key(uint64_t key) {
    return (Edge){(uint32_t)(key >> 32), (uint32_t)key};
}

#endif
