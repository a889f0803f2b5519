#include "densest/reference/constants.h"

#include <math.h>

#include "base/limits.h"
#include "base/real.h"

/* A configuration that meets this cap needs more memory than a table may have. */
#define MOST_REPEATS (UINT32_C(1) << 30)

/* Under 1/2, the density of one edge, so that little noise leaves no graph unanswered. */
#define LEAST_FIRST_DENSITY 0.4

const char *const DENSEST_SPEND_NAMES[SPEND_KINDS] = {
    "densest.edge_test",       "densest.density_test", "densest.count",         "densest.peeling",
    "densest.weights.cutoffs", "densest.weights.stop", "densest.weights.choice"};

DensestBudget densest_budget(DensestSolver solver, double epsilon) {
    DensestBudget budget = solver == SOLVER_PEELING
                               ? (DensestBudget){{0.3, 0.3, 0.1, 0.3, 0, 0, 0}}
                               : (DensestBudget){{0.3, 0.3, 0.1, 0, 0.28, 0.01, 0.01}};
    for (int spend = 0; spend < SPEND_KINDS; spend++) {
        budget.epsilon[spend] *= epsilon;
    }
    return budget;
}

typedef struct {
    const double *epsilon;
    double eta;
    double vertices; /* N */
    double steps;    /* T */
    double beta;     /* the chance allowed to each of the six ways to fail */
} Given;

/* Keeps a subnormal `beta` from being divided down to 0. */
static double part_of(double beta, double parts) {
    return fmax(beta / parts, 0x1p-1074);
}

/* The error of a test of an integer against an integer and a half. */
static double whole_error(SparseVectorCost cost, double tests, double beta) {
    return floor(sparse_vector_error(cost, tests, beta) + 0.5);
}

static SolverConstants peeling_constants(const Given *given, double runs) {
    SolverConstants solver = {.factor = 2,
                              .vertex_test = {given->epsilon[SPEND_PEELING] / (2 * runs), 1, 1}};
    solver.vertex_error = whole_error(solver.vertex_test, 2 * given->vertices,
                                      part_of(given->beta, runs * given->vertices));
    solver.additive = solver.vertex_error;
    return solver;
}

static SolverConstants weights_constants(const Given *given, double runs) {
    double n = given->vertices;
    double beta = part_of(given->beta, 3 * runs);
    SolverConstants solver = {.factor = sqrt(1 + given->eta)};
    double slack = 1 - 1 / solver.factor;
    double rounds =
        real_clamp(ceil(4 * real_log(n) / (slack * slack)), OPENING_ROUNDS, MOST_REPEATS);
    solver.rounds = (uint32_t)rounds;
    double each_end = given->epsilon[SPEND_CUTOFFS] / (2 * runs);
    solver.vertex_test = solver.opening_test = (SparseVectorCost){0.75 * each_end / rounds, 1, 1};
    solver.opening_test.epsilon += 0.25 * each_end / OPENING_ROUNDS;
    solver.vertex_error =
        whole_error(solver.vertex_test, 2 * rounds * n, part_of(beta, rounds * n));
    solver.stop_test =
        (SparseVectorCost){given->epsilon[SPEND_STOP] / runs, DENSITY_SENSITIVITY, 1};
    solver.stop_error = sparse_vector_error(solver.stop_test, rounds, beta);
    solver.choice_scale = 2 * DENSITY_SENSITIVITY * runs / given->epsilon[SPEND_CHOICE];
    double choice_error = solver.choice_scale * (real_log(rounds * n + 1) - real_log(beta));
    solver.additive = 1 + 2 * (solver.vertex_error + solver.stop_error + choice_error);
    return solver;
}

/* These two size a test for `limit` aboves, and say whether its last threshold is high enough. */
static bool size_density_test(const Given *given, uint32_t limit, DensestConstants *constants) {
    constants->density_test =
        (SparseVectorCost){given->epsilon[SPEND_DENSITY_TEST], DENSITY_SENSITIVITY, limit};
    constants->density_error =
        sparse_vector_error(constants->density_test, given->steps + limit, given->beta);
    constants->first_density = fmax(LEAST_FIRST_DENSITY, 2 * constants->density_error);
    return constants->first_density * real_exp(limit * constants->log_growth) >=
           given->vertices / 2;
}

static bool size_edge_test(const Given *given, uint32_t limit, DensestConstants *constants) {
    constants->edge_test = (SparseVectorCost){given->epsilon[SPEND_EDGE_TEST], 1, limit};
    constants->edge_error =
        sparse_vector_error(constants->edge_test, given->steps + limit, given->beta);
    constants->first_edges = real_exp(constants->log_growth) *
                             (given->vertices * constants->samples + constants->edge_error);
    return constants->first_edges * real_exp(limit * constants->log_growth) >=
           given->vertices * given->vertices / 2;
}

static void size_least(bool (*size)(const Given *, uint32_t, DensestConstants *),
                       const Given *given, DensestConstants *constants) {
    uint32_t low = 1;
    for (uint32_t high = MOST_REPEATS; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (size(given, middle, constants)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    size(given, low, constants);
}

/* Enough that sampling, and noise relative to the sample, together cost a factor 1 + eta. */
static double samples_needed(const Given *given, const DensestConstants *constants) {
    double log_odds = real_log(given->steps) - real_log(given->beta);
    uint32_t size = 1;
    double log_factorial = 0;
    while (log_factorial < log_odds) {
        log_factorial += real_log(++size);
    }
    double excess = fmax(real_log(given->vertices) / (0.75 * given->eta), size / 2.0);
    double slack = constants->floor + constants->factor * excess + sqrt(log_odds);
    return fmin(2 * (1 + given->eta) / given->eta * slack, (double)MAX_STEPS);
}

DensestConstants densest_constants(const Options *options, const DensestBudget *budget) {
    Given given = {.epsilon = budget->epsilon,
                   .eta = options->eta,
                   .vertices = fmax(options->max_vertices, options->range_size),
                   .steps = (double)options->steps,
                   .beta = part_of(options->beta, 3 * 6)};
    bool peeling = options->densest_solver == SOLVER_PEELING;
    DensestConstants constants = {.log_growth = peeling ? real_log1p(given.eta / 2)
                                                        : real_log1p(given.eta) / 2};
    size_least(size_density_test, &given, &constants);
    double runs = constants.density_test.limit;
    constants.solver = peeling ? peeling_constants(&given, runs) : weights_constants(&given, runs);
    constants.count_epsilon = given.epsilon[SPEND_COUNT] / runs;
    constants.factor = (peeling ? 2 : 1) + given.eta;
    constants.floor = fmax(constants.first_density + constants.density_error,
                           constants.factor * constants.solver.additive +
                               (1 + real_exp(constants.log_growth)) * constants.density_error);
    constants.samples = samples_needed(&given, &constants);
    size_least(size_edge_test, &given, &constants);
    return constants;
}
