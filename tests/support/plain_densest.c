#include "support/plain_densest.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/real.h"
#include "densest/reference/reference.h"
#include "graph/exact_densest.h"
#include "noise/discrete_laplace.h"
#include "noise/draw.h"

void plain_densest_start(PlainDensest *plain, const Options *options, DensestConstants constants) {
    *plain = (PlainDensest){.solver = options->densest_solver,
                            .constants = constants,
                            .vertices = options->range_size,
                            .rate = 1};
    MasterKey table;
    master_key_from_seed(&table, options->seed);
    master_key_derive(&plain->key, &table, REFERENCE_DENSEST.name);
    noise_key_derive(&plain->edge_key, &plain->key, "edge test");
    noise_key_derive(&plain->density_key, &plain->key, "density test");
    plain->edge_test = sparse_vector_start(&plain->edge_key, 0, constants.edge_test, 1);
    plain->density_test = sparse_vector_start(&plain->density_key, 0, constants.density_test, 1);
}

/* Each release has mechanisms of its own; the two tests of the stream last throughout. */
static void note(const PlainDensest *plain, DensestSpend spend, uint64_t instance, double value,
                 SparseVectorCost cost) {
    uint64_t release = spend > SPEND_DENSITY_TEST ? plain->density_test.aboves : 0;
    if (plain->observe) {
        plain->observe(
            (Question){spend, release << 48 | instance, value, cost.sensitivity, cost.epsilon});
    }
}

static bool ask(const PlainDensest *plain, DensestSpend spend, SparseVectorCost cost,
                SparseVector *test, double query, double threshold, uint64_t step) {
    note(plain, spend, test->instance, query, cost);
    bool above = sparse_vector_is_above(test, query, threshold, step);
    if (above) {
        sparse_vector_count_above(test, step);
    }
    return above;
}

static uint32_t edges_within(const PlainDensest *plain, uint32_t set) {
    uint32_t count = 0;
    for (size_t i = 0; i < plain->count; i++) {
        count += set >> plain->sample[i].u & set >> plain->sample[i].v & 1;
    }
    return count;
}

static uint32_t peeling(const PlainDensest *plain, const MasterKey *run) {
    SparseVectorCost cost = plain->constants.solver.vertex_test;
    NoiseKey key;
    noise_key_derive(&key, run, "peeling");
    SparseVector tests[PLAIN_VERTICES];
    for (uint32_t v = 0; v < plain->vertices; v++) {
        tests[v] = sparse_vector_start(&key, v, cost, 1);
    }
    uint32_t alive = (1U << plain->vertices) - 1;
    uint32_t last_standing = alive;
    uint64_t round = 1;
    for (uint32_t level = 0; level < plain->vertices && alive; level++) {
        for (uint32_t before = 0; before != alive; round++) {
            before = alive;
            for (uint32_t v = 0; v < plain->vertices; v++) {
                double degree =
                    edges_within(plain, before) - edges_within(plain, before & ~(1U << v));
                if (before >> v & 1 &&
                    ask(plain, SPEND_PEELING, cost, &tests[v], -degree, -(level + 0.5), round)) {
                    alive &= ~(1U << v);
                }
            }
        }
        last_standing = alive ? alive : last_standing;
    }
    return last_standing;
}

typedef struct {
    const PlainDensest *plain;
    NoiseKey cutoff_key;
    NoiseKey choice_key;
    double quota;
    uint32_t round;
    uint32_t load[PLAIN_VERTICES][PLAIN_VERTICES];
    uint32_t choice;
    double best_score;
    double best_density;
} Weights;

static uint64_t position(const Weights *weights, uint32_t v, uint32_t other) {
    return (uint64_t)weights->load[v][other] * weights->plain->vertices + other;
}

static uint64_t cutoff(const Weights *weights, uint32_t v) {
    const PlainDensest *plain = weights->plain;
    const SolverConstants *solver = &plain->constants.solver;
    SparseVectorCost cost =
        weights->round <= OPENING_ROUNDS ? solver->opening_test : solver->vertex_test;
    SparseVector test =
        sparse_vector_start(&weights->cutoff_key, (uint64_t)weights->round << 32 | v, cost, 0);
    double count = 0;
    for (uint64_t at = 0; at < (2 * weights->round - 1) * plain->vertices; at++) {
        uint32_t other = (uint32_t)(at % plain->vertices);
        if (position(weights, v, other) == at) {
            count += edges_within(plain, 1U << v | 1U << other);
        }
        if (ask(plain, SPEND_CUTOFFS, cost, &test, count, weights->quota - 0.5, at)) {
            return at;
        }
    }
    return UINT64_MAX;
}

static void consider(Weights *weights, uint32_t set, uint32_t load) {
    double scale = weights->plain->constants.solver.choice_scale;
    double density = (double)edges_within(weights->plain, set) / __builtin_popcount(set);
    note(weights->plain, SPEND_CHOICE, 0, density,
         (SparseVectorCost){2 * DENSITY_SENSITIVITY / scale, DENSITY_SENSITIVITY, 1});
    double score = density + scale * noise_laplace(&weights->choice_key, weights->round, load);
    weights->best_density = fmax(weights->best_density, density);
    if (score > weights->best_score) {
        weights->best_score = score;
        weights->choice = set;
    }
}

static void weights_round(Weights *weights) {
    uint32_t n = weights->plain->vertices;
    uint64_t cut[PLAIN_VERTICES];
    for (uint32_t v = 0; v < n; v++) {
        cut[v] = cutoff(weights, v);
    }
    for (uint32_t u = 0; u < n; u++) {
        for (uint32_t v = u + 1; v < n; v++) {
            weights->load[u][v] +=
                (position(weights, u, v) <= cut[u]) + (position(weights, v, u) <= cut[v]);
            weights->load[v][u] = weights->load[u][v];
        }
    }
    for (uint32_t load = 0, set = 0; load < 2 * weights->round; load++) {
        uint32_t before = set;
        for (uint32_t v = 0; v < n; v++) {
            set |= (uint32_t)(cut[v] / n == load) << v;
        }
        if (set != before) {
            consider(weights, set, load);
        }
    }
}

static uint32_t weights(PlainDensest *plain, const MasterKey *run, double promised) {
    const SolverConstants *solver = &plain->constants.solver;
    Weights state = {.plain = plain, .best_score = -INFINITY};
    NoiseKey stop_key;
    noise_key_derive(&state.cutoff_key, run, "cutoffs");
    noise_key_derive(&state.choice_key, run, "choice");
    noise_key_derive(&stop_key, run, "stop");
    state.quota = ceil(promised / solver->factor - solver->vertex_error) - 1;
    double goal = state.quota - solver->vertex_error - solver->stop_error;
    if (state.quota <= solver->vertex_error) {
        state.quota = fmax(1, floor(promised));
    }
    SparseVector stop = sparse_vector_start(&stop_key, 0, solver->stop_test, OPENING_ROUNDS);
    consider(&state, (1U << plain->vertices) - 1, 0);
    while (state.round < solver->rounds) {
        state.round++;
        weights_round(&state);
        if (state.round >= OPENING_ROUNDS && ask(plain, SPEND_STOP, solver->stop_test, &stop,
                                                 state.best_density, goal, state.round)) {
            break;
        }
    }
    plain->most_rounds = state.round > plain->most_rounds ? state.round : plain->most_rounds;
    return state.choice;
}

static void release(PlainDensest *plain, double promised) {
    uint32_t aboves = plain->density_test.aboves;
    char purpose[16];
    snprintf(purpose, sizeof purpose, "%u", aboves);
    MasterKey solver_key;
    MasterKey run;
    master_key_derive(&solver_key, &plain->key, "solver");
    master_key_derive(&run, &solver_key, purpose);
    plain->set =
        plain->solver == SOLVER_PEELING ? peeling(plain, &run) : weights(plain, &run, promised);

    NoiseKey key;
    noise_key_derive(&key, &plain->key, "count");
    uint32_t count = edges_within(plain, plain->set);
    double epsilon = plain->constants.count_epsilon;
    note(plain, SPEND_COUNT, 0, count, (SparseVectorCost){epsilon, 1, 1});
    plain->density = (double)noisy_count(&key, aboves, 0, count, epsilon) /
                     (plain->rate * __builtin_popcount(plain->set));
}

static void sample_edge(PlainDensest *plain, const Edge *edge) {
    const DensestConstants *constants = &plain->constants;
    plain->seen += edge != NULL;
    while (ask(plain, SPEND_EDGE_TEST, constants->edge_test, &plain->edge_test, (double)plain->seen,
               constants->first_edges / plain->rate, plain->step)) {
        plain->rate = real_exp(-constants->log_growth * plain->edge_test.aboves);
    }
    if (edge) {
        plain->sample[plain->count++] = *edge;
    }
    NoiseKey coins;
    noise_key_derive(&coins, &plain->key, "coins");
    for (size_t i = plain->count; i-- > 0;) {
        if (noise_coin(&coins, plain->sample[i]) >= plain->rate) {
            plain->sample[i] = plain->sample[--plain->count];
        }
    }
}

void plain_densest_step(PlainDensest *plain, const Edge *edge) {
    const DensestConstants *constants = &plain->constants;
    plain->step++;
    sample_edge(plain, edge);
    Density exact;
    if (exact_densest(plain->vertices, plain->sample, plain->count, NULL, &exact, NULL)) {
        abort();
    }
    double passed = NAN;
    for (;;) {
        double level =
            constants->first_density * real_exp(constants->log_growth * plain->density_test.aboves);
        if (!ask(plain, SPEND_DENSITY_TEST, constants->density_test, &plain->density_test,
                 density_value(exact), plain->rate * level, plain->step)) {
            break;
        }
        passed = plain->rate * level;
    }
    if (!isnan(passed)) {
        release(plain, passed - constants->density_error);
    }
}
