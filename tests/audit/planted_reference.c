/* The faults and floors that concern the reference method alone. */
// wrap: sparse_vector_start sparse_vector_error solve_by_peeling solve_by_weights
// wrap: chernoff_mean_needed chernoff_count_at_most densest_constants
#include "audit/planted.h"
#include "densest/reference/solver.h"
#include "mechanism/chernoff.h"
#include "support/intercept.h"

static Status solve(Status (*solver)(const SolverTask *, bool *), SolverTask task, bool *inside) {
    SolverConstants constants = *task.constants;
    if (planted.kind == FAULT_LESS_SOLVER_NOISE) {
        constants.vertex_test.epsilon *= planted.factor;
        constants.opening_test.epsilon *= planted.factor;
        constants.stop_test.epsilon *= planted.factor;
        constants.choice_scale /= planted.factor;
    }
    task.constants = &constants;
    return solver(&task, inside);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
INTERCEPT(sparse_vector_start);
INTERCEPT(sparse_vector_error);
INTERCEPT(solve_by_peeling);
INTERCEPT(solve_by_weights);
INTERCEPT(chernoff_mean_needed);
INTERCEPT(chernoff_count_at_most);
INTERCEPT(densest_constants);

SparseVector __wrap_sparse_vector_start(const NoiseKey *key, uint64_t instance,
                                        SparseVectorCost cost, uint64_t first_step) {
    SparseVector test = __real_sparse_vector_start(key, instance, cost, first_step);
    test.step_scale /= planted.kind == FAULT_NO_STEP_NOISE ? 1e9 : noise_divisor();
    return test;
}

Status __wrap_solve_by_peeling(const SolverTask *task, bool *inside) {
    return solve(__real_solve_by_peeling, *task, inside);
}

Status __wrap_solve_by_weights(const SolverTask *task, bool *inside) {
    return solve(__real_solve_by_weights, *task, inside);
}

/* Thresholds follow the noise down, as they would if the fault were in its scale. */
double __wrap_sparse_vector_error(SparseVectorCost cost, double tests, double beta) {
    double error = __real_sparse_vector_error(cost, tests, beta) / noise_divisor();
    return floors_in_force == FLOORS_SHIPPED ? error : 0;
}

double __wrap_chernoff_mean_needed(double slack, double error, double log_odds) {
    return floors_in_force == FLOORS_SAMPLING ? 0.4
                                              : __real_chernoff_mean_needed(slack, error, log_odds);
}

double __wrap_chernoff_count_at_most(double mean, double log_odds) {
    return floors_in_force == FLOORS_SAMPLING ? mean
                                              : __real_chernoff_count_at_most(mean, log_odds);
}

DensestConstants __wrap_densest_constants(const Options *options, const DensestBudget *budget) {
    DensestConstants constants = __real_densest_constants(options, budget);
    if (floors_in_force == FLOORS_SAMPLING) {
        constants.first_edges = 3.5;
    }
    return constants;
}
// NOLINTEND(bugprone-reserved-identifier)
