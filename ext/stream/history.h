/* Each change of a published summary figure. All zeros is the empty history. */
#ifndef DPGRAPH_STREAM_HISTORY_H
#define DPGRAPH_STREAM_HISTORY_H

#include "base/codec.h"

typedef enum {
    METRIC_DEGENERACY,
    METRIC_DENSITY,
    METRIC_DENSEST_SIZE,
    METRIC_MATCHING,
    METRIC_COUNT
} Metric;

extern const char *const METRIC_NAMES[METRIC_COUNT];

typedef struct {
    uint64_t step;
    Metric metric;
    double value;
} HistoryEntry;

typedef struct {
    HistoryEntry *entries;
    size_t count;
    size_t capacity;
    double latest[METRIC_COUNT];
} History;

Status history_append(History *history, HistoryEntry entry);

static inline Status history_note(History *history, uint64_t step, Metric metric, double value) {
    return value == history->latest[metric]
               ? STATUS_OK
               : history_append(history, (HistoryEntry){step, metric, value});
}

void history_save(const History *history, Writer *writer);
Status history_load(History *history, Reader *reader);
void history_clear(History *history);

#endif
