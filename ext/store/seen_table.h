/* g_dpseen: every edge so far, as sorted keys. Each row states the range of keys it covers and the
 * ranges tile all keys, so a lost row is noticed before a repeat could be taken for a new edge. */
#ifndef DPGRAPH_STORE_SEEN_TABLE_H
#define DPGRAPH_STORE_SEEN_TABLE_H

#include "graph/edge.h"
#include "store/head.h"

/* The edge's rank among all pairs, ordered by larger end. Ranks lie close, so offsets are short. */
static inline uint64_t seen_key(Edge edge) {
    return (uint64_t)edge.v * (edge.v - 1) / 2 + edge.u;
}

Status seen_table_create(Shadow *shadow, SeenSummary *summary);

/* `keys` is sorted. Keeps only those that the table holds. `row` is scratch space. */
Status seen_table_filter(Shadow *shadow, const SeenSummary *summary, uint64_t *keys, size_t *count,
                         ShadowRow *row);

/* `keys` is sorted. */
Status seen_table_add(Shadow *shadow, SeenSummary *summary, const uint64_t *keys, size_t count,
                      ShadowRow *row);

/* Reads the first row and the last, or every row. */
Status seen_table_check_ends(Shadow *shadow, const SeenSummary *summary, ShadowRow *row);
Status seen_table_check_all(Shadow *shadow, const SeenSummary *summary, ShadowRow *row);

#endif
