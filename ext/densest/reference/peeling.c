/* At level k, each round removes every vertex whose noisy degree is at most k; a round that removes
 * none ends the level. The answer is the vertices that reach the last level. A round visits only
 * the vertices that go and their neighbours, since each test can say when it will next be above. */
#include "base/memory.h"
#include "densest/reference/solver.h"

#define NONE UINT32_MAX

typedef struct {
    uint64_t due; /* the round that removes it, unless its degree or the level changes first */
    uint32_t degree;
    bool gone;
    bool touched;
} Vertex;

/* One of the vertices due in a round. It is stale if the vertex has since been given another. */
typedef struct {
    uint32_t vertex;
    uint32_t next;
} Booking;

typedef struct {
    const SolverTask *task;
    NoiseKey key;
    Vertex *vertices;
    uint32_t *entrants; /* those that reached this level */
    uint32_t entrant_count;
    uint32_t *touched;
    uint32_t touched_count;
    uint32_t level;
    uint64_t round;
    uint64_t level_start;
    uint32_t *calendar; /* the first booking for each round of this level */
    Booking *bookings;
    size_t booking_count;
    size_t booking_capacity;
} Peeler;

double peeling_bytes(uint32_t vertices) {
    return (double)(sizeof(Vertex) + 3 * sizeof(uint32_t) + sizeof(Booking)) * vertices;
}

static Status book(Peeler *peeler, uint32_t v) {
    Vertex *vertex = &peeler->vertices[v];
    SparseVector test =
        sparse_vector_start(&peeler->key, v, peeler->task->constants->vertex_test, 1);
    uint64_t last = peeler->level_start + peeler->entrant_count - 1; /* by when all would be gone */
    vertex->due = sparse_vector_above_between(&test, -(double)vertex->degree,
                                              -(peeler->level + 0.5), peeler->round, last);
    if (vertex->due <= last) {
        uint64_t wait = vertex->due - peeler->level_start;
        RETURN_IF_FAILED(memory_reserve(&peeler->bookings, &peeler->booking_capacity,
                                        peeler->booking_count + 1, sizeof(Booking)));
        peeler->bookings[peeler->booking_count] = (Booking){v, peeler->calendar[wait]};
        peeler->calendar[wait] = (uint32_t)peeler->booking_count++;
    }
    return pace_add(peeler->task->pace, 64);
}

static Status remove_vertex(Peeler *peeler, uint32_t v) {
    const Adjacency *graph = peeler->task->graph;
    peeler->vertices[v].gone = true;
    for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
        Vertex *other = &peeler->vertices[graph->head[arc]];
        other->degree--;
        if (!other->touched) {
            other->touched = true;
            peeler->touched[peeler->touched_count++] = graph->head[arc];
        }
    }
    return pace_add(peeler->task->pace, adjacency_degree(graph, v));
}

static Status run_round(Peeler *peeler, bool *removed_any) {
    *removed_any = false;
    uint32_t at = peeler->calendar[peeler->round - peeler->level_start];
    for (; at != NONE; at = peeler->bookings[at].next) {
        const Vertex *vertex = &peeler->vertices[peeler->bookings[at].vertex];
        if (!vertex->gone && vertex->due == peeler->round) {
            *removed_any = true;
            RETURN_IF_FAILED(remove_vertex(peeler, peeler->bookings[at].vertex));
        }
    }
    peeler->round++;
    while (peeler->touched_count > 0) {
        uint32_t v = peeler->touched[--peeler->touched_count];
        peeler->vertices[v].touched = false;
        RETURN_IF_FAILED(peeler->vertices[v].gone ? STATUS_OK : book(peeler, v));
    }
    return STATUS_OK;
}

static Status run_level(Peeler *peeler) {
    peeler->level_start = peeler->round;
    peeler->booking_count = 0;
    for (uint32_t wait = 0; wait <= peeler->entrant_count; wait++) {
        peeler->calendar[wait] = NONE;
    }
    for (uint32_t i = 0; i < peeler->entrant_count; i++) {
        RETURN_IF_FAILED(book(peeler, peeler->entrants[i]));
    }
    for (bool removed_any = true; removed_any;) {
        RETURN_IF_FAILED(run_round(peeler, &removed_any));
    }
    return STATUS_OK;
}

/* False, with the entrants as they were, if none is left. */
static bool promote_survivors(Peeler *peeler) {
    uint32_t survivors = 0;
    for (uint32_t i = 0; i < peeler->entrant_count; i++) {
        if (!peeler->vertices[peeler->entrants[i]].gone) {
            peeler->entrants[survivors++] = peeler->entrants[i];
        }
    }
    peeler->entrant_count = survivors > 0 ? survivors : peeler->entrant_count;
    return survivors > 0;
}

static Status peel(Peeler *peeler, bool *inside) {
    const Adjacency *graph = peeler->task->graph;
    for (uint32_t v = 0; v < graph->vertices; v++) {
        peeler->vertices[v].degree = adjacency_degree(graph, v);
        peeler->entrants[peeler->entrant_count++] = v;
        inside[v] = false;
    }
    do {
        RETURN_IF_FAILED(run_level(peeler));
    } while (promote_survivors(peeler) && ++peeler->level < graph->vertices);
    for (uint32_t i = 0; i < peeler->entrant_count; i++) {
        inside[peeler->entrants[i]] = true;
    }
    return STATUS_OK;
}

Status solve_by_peeling(const SolverTask *task, bool *inside) {
    size_t room = (size_t)task->graph->vertices + 1;
    Peeler *peeler = memory_zeroed(1, sizeof *peeler);
    if (!peeler) {
        return STATUS_NO_MEMORY;
    }
    *peeler = (Peeler){.task = task,
                       .round = 1,
                       .vertices = memory_zeroed(room, sizeof(Vertex)),
                       .entrants = memory_zeroed(room, sizeof(uint32_t)),
                       .touched = memory_zeroed(room, sizeof(uint32_t)),
                       .calendar = memory_zeroed(room, sizeof(uint32_t))};
    noise_key_derive(&peeler->key, task->key, "peeling");
    bool allocated = peeler->vertices && peeler->entrants && peeler->touched && peeler->calendar;
    Status status = allocated ? peel(peeler, inside) : STATUS_NO_MEMORY;
    memory_free(peeler->vertices);
    memory_free(peeler->entrants);
    memory_free(peeler->touched);
    memory_free(peeler->calendar);
    memory_free(peeler->bookings);
    memory_free_secret(peeler, sizeof *peeler);
    return status;
}
