/* Multiplicative weights on public loads. For vertex v, the pair {v, w} has the position
 * load * n + w. Each round every vertex publishes a cut-off, and a pair gains 1 from each end whose
 * cut-off it does not exceed. The cut-offs define the loads of all pairs, but only those of real
 * edges are ever needed, so only those are stored. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "densest/reference/cutoff.h"
#include "densest/reference/solver.h"
#include "noise/draw.h"

#define NONE UINT32_MAX

typedef struct {
    uint32_t vertices; /* whose cut-off has this load */
    uint32_t edges;    /* whose higher cut-off has it */
} Slice;

typedef struct {
    const SolverTask *task;
    NoiseKey cutoff_key;
    NoiseKey stop_key;
    NoiseKey choice_key;
    double quota;
    uint32_t round;
    uint32_t loads; /* every load is below this */

    uint32_t *head; /* the graph's, with each list ascending */
    uint32_t *load; /* of each arc's edge */
    uint64_t *cutoff;
    uint32_t *cutoff_load; /* NONE without a cut-off */
    uint64_t *positions;   /* of one vertex's edges */
    uint32_t *tally;
    size_t tally_capacity;
    Slice *slices;
    size_t slice_capacity;

    double best_density; /* of any candidate so far */
    double best_score;   /* the noisy density of the one that `inside` holds */
    bool *inside;
} Weigher;

double weights_bytes(uint32_t vertices, uint32_t rounds) {
    return (double)(sizeof(uint64_t) + sizeof(uint32_t)) * vertices +
           (double)(sizeof(uint32_t) + sizeof(Slice)) * 2 * rounds;
}

/* Some candidate will be denser than this. */
static double assured_density(const SolverTask *task) {
    double error = task->constants->vertex_error;
    return ceil(task->promised / task->constants->factor - error) - 1 - error;
}

/* The most that the proof allows. Where noise leaves it nothing to prove, the promise itself. */
static double quota_for(const SolverTask *task) {
    double assured = assured_density(task);
    return assured > 0 ? assured + task->constants->vertex_error : fmax(1, floor(task->promised));
}

static Status sort_neighbours(Weigher *weigher) {
    const Adjacency *graph = weigher->task->graph;
    uint32_t *next = weigher->cutoff_load;
    memcpy(next, graph->first, graph->vertices * sizeof *next);
    for (uint32_t v = 0; v < graph->vertices; v++) {
        for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
            weigher->head[next[graph->head[arc]]++] = v;
        }
        RETURN_IF_FAILED(pace_add(weigher->task->pace, 1 + adjacency_degree(graph, v)));
    }
    return STATUS_OK;
}

static uint64_t position_of(const Weigher *weigher, uint32_t load, uint32_t other) {
    return (uint64_t)load * weigher->task->graph->vertices + other;
}

static void sort_positions(Weigher *weigher, uint32_t v) {
    const Adjacency *graph = weigher->task->graph;
    uint32_t *tally = weigher->tally;
    memset(tally, 0, weigher->loads * sizeof *tally);
    for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
        tally[weigher->load[arc]]++;
    }
    for (uint32_t load = 1; load < weigher->loads; load++) {
        tally[load] += tally[load - 1];
    }
    for (uint32_t arc = graph->first[v + 1]; arc-- > graph->first[v];) {
        weigher->positions[--tally[weigher->load[arc]]] =
            position_of(weigher, weigher->load[arc], weigher->head[arc]);
    }
}

static Status publish_cutoffs(Weigher *weigher) {
    const SolverTask *task = weigher->task;
    uint64_t end = position_of(weigher, weigher->loads, 0);
    SparseVectorCost cost = weigher->round <= OPENING_ROUNDS ? task->constants->opening_test
                                                             : task->constants->vertex_test;
    for (uint32_t v = 0; v < task->graph->vertices; v++) {
        uint32_t degree = adjacency_degree(task->graph, v);
        SparseVector test =
            sparse_vector_start(&weigher->cutoff_key, (uint64_t)weigher->round << 32 | v, cost, 0);
        uint64_t cutoff = NO_CUTOFF;
        if (cutoff_is_possible(&test, weigher->quota, degree, end)) {
            sort_positions(weigher, v);
            cutoff = cutoff_find(&test, weigher->quota, weigher->positions, degree, end);
        }
        weigher->cutoff[v] = cutoff;
        weigher->cutoff_load[v] =
            cutoff == NO_CUTOFF ? NONE : (uint32_t)(cutoff / task->graph->vertices);
        RETURN_IF_FAILED(pace_add(task->pace, 256 + (size_t)degree + weigher->loads));
    }
    return STATUS_OK;
}

static Status raise_loads_and_fill_slices(Weigher *weigher) {
    const Adjacency *graph = weigher->task->graph;
    memset(weigher->slices, 0, weigher->loads * sizeof(Slice));
    for (uint32_t v = 0; v < graph->vertices; v++) {
        uint32_t own = weigher->cutoff_load[v];
        uint32_t edges = 0;
        for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
            uint32_t other = weigher->head[arc];
            uint32_t load = weigher->load[arc];
            weigher->load[arc] += position_of(weigher, load, other) <= weigher->cutoff[v];
            weigher->load[arc] += position_of(weigher, load, v) <= weigher->cutoff[other];
            edges += weigher->cutoff_load[other] < own + (uint64_t)(other < v);
        }
        if (own != NONE) {
            weigher->slices[own].vertices++;
            weigher->slices[own].edges += edges;
        }
        RETURN_IF_FAILED(pace_add(weigher->task->pace, 1 + adjacency_degree(graph, v)));
    }
    return STATUS_OK;
}

/* True if this candidate takes the lead in the noisy maximum. */
static bool compete(Weigher *weigher, uint32_t load, Slice candidate) {
    double density = (double)candidate.edges / candidate.vertices;
    double score = density + weigher->task->constants->choice_scale *
                                 noise_laplace(&weigher->choice_key, weigher->round, load);
    bool leads = score > weigher->best_score;
    weigher->best_density = fmax(weigher->best_density, density);
    weigher->best_score = fmax(weigher->best_score, score);
    return leads;
}

/* Each load that some cut-off has gives a candidate: the vertices with at most that load. */
static void judge_candidates(Weigher *weigher) {
    Slice candidate = {0, 0};
    uint32_t leader = NONE;
    for (uint32_t load = 0; load < weigher->loads; load++) {
        candidate.vertices += weigher->slices[load].vertices;
        candidate.edges += weigher->slices[load].edges;
        if (weigher->slices[load].vertices > 0 && compete(weigher, load, candidate)) {
            leader = load;
        }
    }
    for (uint32_t v = 0; v < weigher->task->graph->vertices && leader != NONE; v++) {
        weigher->inside[v] = weigher->cutoff_load[v] <= leader;
    }
}

static Status run_round(Weigher *weigher) {
    weigher->loads = 2 * ++weigher->round - 1;
    RETURN_IF_FAILED(memory_reserve(&weigher->tally, &weigher->tally_capacity, weigher->loads,
                                    sizeof(uint32_t)));
    RETURN_IF_FAILED(
        memory_reserve(&weigher->slices, &weigher->slice_capacity, weigher->loads, sizeof(Slice)));
    RETURN_IF_FAILED(publish_cutoffs(weigher));
    RETURN_IF_FAILED(raise_loads_and_fill_slices(weigher));
    judge_candidates(weigher);
    return STATUS_OK;
}

static Status weigh(Weigher *weigher) {
    const SolverConstants *constants = weigher->task->constants;
    const Adjacency *graph = weigher->task->graph;
    RETURN_IF_FAILED(sort_neighbours(weigher));
    compete(weigher, 0, (Slice){graph->vertices, graph->first[graph->vertices] / 2});
    for (uint32_t v = 0; v < graph->vertices; v++) {
        weigher->inside[v] = true;
    }
    SparseVector stop =
        sparse_vector_start(&weigher->stop_key, 0, constants->stop_test, OPENING_ROUNDS);
    double goal = assured_density(weigher->task) - constants->stop_error;
    do {
        RETURN_IF_FAILED(run_round(weigher));
    } while (weigher->round < constants->rounds &&
             !(weigher->round >= OPENING_ROUNDS &&
               sparse_vector_is_above(&stop, weigher->best_density, goal, weigher->round)));
    return STATUS_OK;
}

static uint32_t top_degree(const Adjacency *graph) {
    uint32_t top = 0;
    for (uint32_t v = 0; v < graph->vertices; v++) {
        top = adjacency_degree(graph, v) > top ? adjacency_degree(graph, v) : top;
    }
    return top;
}

Status solve_by_weights(const SolverTask *task, bool *inside) {
    const Adjacency *graph = task->graph;
    size_t arcs = graph->first[graph->vertices];
    Weigher *weigher = memory_zeroed(1, sizeof *weigher);
    if (!weigher) {
        return STATUS_NO_MEMORY;
    }
    *weigher = (Weigher){.task = task,
                         .quota = quota_for(task),
                         .head = memory_zeroed(arcs + 1, sizeof(uint32_t)),
                         .load = memory_zeroed(arcs + 1, sizeof(uint32_t)),
                         .cutoff = memory_zeroed(graph->vertices, sizeof(uint64_t)),
                         .cutoff_load = memory_zeroed(graph->vertices, sizeof(uint32_t)),
                         .positions = memory_zeroed(top_degree(graph) + 1, sizeof(uint64_t)),
                         .best_score = -INFINITY,
                         .inside = inside};
    noise_key_derive(&weigher->cutoff_key, task->key, "cutoffs");
    noise_key_derive(&weigher->stop_key, task->key, "stop");
    noise_key_derive(&weigher->choice_key, task->key, "choice");
    bool allocated = weigher->head && weigher->load && weigher->cutoff && weigher->cutoff_load &&
                     weigher->positions;
    Status status = allocated ? weigh(weigher) : STATUS_NO_MEMORY;
    memory_free(weigher->head);
    memory_free(weigher->load);
    memory_free(weigher->cutoff);
    memory_free(weigher->cutoff_load);
    memory_free(weigher->positions);
    memory_free(weigher->tally);
    memory_free(weigher->slices);
    memory_free_secret(weigher, sizeof *weigher);
    return status;
}
