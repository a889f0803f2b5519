/* One entry of a stream, packed into a word: an edge, a run of empty steps, or the arrival of
 * vertices, which takes no step. */
#ifndef DPGRAPH_STREAM_EVENT_H
#define DPGRAPH_STREAM_EVENT_H

#include "graph/edge.h"

typedef uint64_t Event;

typedef enum {
    EVENT_EDGE,
    EVENT_EMPTY,   /* its amount is the number of steps */
    EVENT_VERTICES /* its amount is the new size of the vertex set */
} EventKind;

static inline Event event_empty(uint64_t steps) {
    return (uint64_t)EVENT_EMPTY << 62 | steps;
}

/* A self-loop is an empty step. */
static inline Event event_edge(uint32_t a, uint32_t b) {
    return a == b ? event_empty(1) : edge_key(edge_between(a, b));
}

static inline Event event_vertices(uint32_t count) {
    return (uint64_t)EVENT_VERTICES << 62 | count;
}

static inline EventKind event_kind(Event event) {
    return (EventKind)(event >> 62);
}

static inline uint64_t event_amount(Event event) {
    return event & (UINT64_MAX >> 2);
}

static inline uint64_t event_steps(Event event) {
    EventKind kind = event_kind(event);
    return kind == EVENT_EMPTY ? event_amount(event) : kind == EVENT_EDGE;
}

#endif
