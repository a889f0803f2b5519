#include "cores/once/peeling.h"

#include "base/memory.h"
#include "base/pace.h"
#include "base/real.h"
#include "graph/agenda.h"

#define BOUNDS_FAIL 1e-9 /* the chance that any level is outside the proved bounds */

enum {
    CHUNK = 32, /* of a vertex's neighbours */
    WORK_PER_VERTEX = 16,
    WORK_PER_ARC = 4
};

typedef struct {
    const Adjacency *graph;
    DepartureRate rate;
    Pace pace;
    Departure *departures;
    bool *gone;
    Agenda agenda; /* its steps count sweeps from SWEEP_BEFORE_ALL */
} Peeling;

static void schedule(Peeling *peeling, uint32_t vertex, int64_t sweep) {
    agenda_advance(&peeling->agenda, vertex, (uint64_t)(sweep - SWEEP_BEFORE_ALL));
}

static Status draw_thresholds(Peeling *peeling, const NoiseKey *key) {
    for (uint32_t v = 0; v < peeling->graph->vertices; v++) {
        schedule(peeling, v,
                 departure_start(&peeling->departures[v], peeling->rate,
                                 departure_threshold(key, v), adjacency_degree(peeling->graph, v)));
        RETURN_IF_FAILED(pace_add(&peeling->pace, WORK_PER_VERTEX));
    }
    return STATUS_OK;
}

/* Lists the remaining vertices among `count` neighbours, and fetches their state side by side. */
static uint32_t gather(const Peeling *peeling, const uint32_t *neighbours, uint32_t count,
                       uint32_t remaining[CHUNK]) {
    uint32_t found = 0;
    for (uint32_t i = 0; i < count; i++) {
        remaining[found] = neighbours[i];
        found += !peeling->gone[neighbours[i]];
    }
    for (uint32_t i = 0; i < found; i++) {
        PREFETCH(&peeling->departures[remaining[i]].threshold);
        PREFETCH(&peeling->departures[remaining[i]].degree);
        PREFETCH(&peeling->agenda.tier[0][remaining[i]]);
        PREFETCH(&peeling->agenda.tier[1][remaining[i] / AGENDA_FAN]);
    }
    return found;
}

/* This sweep has visited the lower neighbours already, and has yet to visit the higher ones. */
static Status depart(Peeling *peeling, uint32_t vertex, int64_t sweep) {
    const Adjacency *graph = peeling->graph;
    uint32_t remaining[CHUNK] = {0};
    int64_t due[CHUNK];
    peeling->gone[vertex] = true;
    for (uint32_t arc = graph->first[vertex], end = graph->first[vertex + 1]; arc < end;
         arc += CHUNK) {
        uint32_t count = end - arc < CHUNK ? end - arc : CHUNK;
        uint32_t found = gather(peeling, graph->head + arc, count, remaining);
        for (uint32_t i = 0; i < found; i++) {
            int64_t last = remaining[i] < vertex ? sweep : sweep - 1;
            due[i] =
                departure_lose_neighbour(&peeling->departures[remaining[i]], peeling->rate, last);
        }
        for (uint32_t i = 0; i < found; i++) {
            schedule(peeling, remaining[i], due[i]);
        }
        RETURN_IF_FAILED(pace_add(&peeling->pace, (size_t)count * WORK_PER_ARC));
    }
    return pace_add(&peeling->pace, WORK_PER_VERTEX);
}

static Status run(Peeling *peeling, const NoiseKey *key, uint32_t *order, int64_t *sweeps) {
    const Adjacency *graph = peeling->graph;
    RETURN_IF_FAILED(agenda_reserve(&peeling->agenda, graph->vertices));
    RETURN_IF_FAILED(draw_thresholds(peeling, key));
    for (uint32_t place = 0; place < graph->vertices; place++) {
        sweeps[place] = (int64_t)agenda_soonest(&peeling->agenda) + SWEEP_BEFORE_ALL;
        order[place] = agenda_take(&peeling->agenda);
        if (place + 1 < graph->vertices) { /* the vertex that is due now is likely to go next */
            PREFETCH(graph->head + graph->first[agenda_peek(&peeling->agenda)]);
        }
        RETURN_IF_FAILED(depart(peeling, order[place], sweeps[place]));
    }
    return STATUS_OK;
}

Status peel_privately(const Adjacency *graph, DepartureRate rate, const NoiseKey *key,
                      const Interrupt *interrupt, uint32_t *order, int64_t *sweeps) {
    Peeling peeling = {.graph = graph,
                       .rate = rate,
                       .pace = {interrupt, 0},
                       .departures = memory_resize(NULL, graph->vertices, sizeof(Departure)),
                       .gone = memory_zeroed(graph->vertices, sizeof(bool))};
    Status status =
        peeling.departures && peeling.gone ? run(&peeling, key, order, sweeps) : STATUS_NO_MEMORY;
    memory_free_secret(peeling.departures, graph->vertices * sizeof(Departure));
    memory_free(peeling.gone);
    agenda_clear(&peeling.agenda);
    return status;
}

Peeled peeled_of(DepartureRate rate, uint32_t vertices, const uint32_t *order,
                 const int64_t *sweeps, double noisy_edges) {
    const double m = DEPARTURE_TAIL;
    return (Peeled){.vertices = vertices,
                    .order = order,
                    .sweeps = sweeps,
                    .sweeps_per_level = (double)rate.sweeps,
                    .sweeps_per_noise = 1 / ((1 + 2 * m) * SWEEP_LENGTH),
                    .most_above = real_log(3.0 * vertices / BOUNDS_FAIL) / SWEEP_LENGTH + vertices,
                    .most_below = real_log(vertices / BOUNDS_FAIL) / ((1 + m) * SWEEP_LENGTH),
                    .edges = noisy_edges};
}
