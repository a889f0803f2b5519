/* The densest-subgraph theorems, with the true constants, against exact answers. */
#include <math.h>
#include <stdlib.h>

#include "densest/reference/sampler.h"
#include "densest/reference/solver.h"
#include "graph/exact_densest.h"
#include "graph/orientation.h"
#include "support/graphs.h"
#include "support/streams.h"
#include "support/suite.h"

static Options options_for(const TestGraph *graph, DensestSolver solver, double epsilon,
                           double eta) {
    Options options = seeded_options(METHOD_REFERENCE, ANSWER_DENSEST, epsilon, graph->vertices, 1);
    options.densest_solver = solver;
    options.eta = eta;
    return options;
}

static DensestConstants constants_for(const Options *options) {
    DensestBudget budget = densest_budget(options->densest_solver, options->epsilon);
    return densest_constants(options, &budget);
}

static double optimum_of(const TestGraph *graph, size_t count) {
    Density density;
    REQUIRE(!exact_densest(graph->vertices, graph->edges, count, NULL, &density, NULL), "flow");
    return density_value(density);
}

static double density_within(const TestGraph *graph, size_t count, const bool *inside) {
    double size = 0;
    double edges = 0;
    for (uint32_t v = 0; v < graph->vertices; v++) {
        size += inside[v];
    }
    for (size_t i = 0; i < count; i++) {
        edges += inside[graph->edges[i].u] && inside[graph->edges[i].v];
    }
    return edges / fmax(size, 1);
}

typedef struct {
    double optimum;
    double density; /* of the released set; 0 before the first release */
    double claimed;
    uint32_t size;
} Outcome;

static Outcome outcome_of(const Stream *stream, const TestGraph *graph, size_t count) {
    const ReleasedDensest *released = &stream_publication(stream)->board.densest;
    bool *inside = calloc(graph->vertices, sizeof *inside);
    for (uint32_t i = 0; i < released->size; i++) {
        inside[released->members[i]] = true;
    }
    Outcome outcome = {optimum_of(graph, count), density_within(graph, count, inside),
                       released->density, released->size};
    free(inside);
    return outcome;
}

/* Holds the stream to the bound that applies before sampling, the stricter one. */
static Outcome check_bound(const TestGraph *graph, Options options, size_t checkpoints) {
    DensestConstants constants = constants_for(&options);
    double factor = (options.densest_solver == SOLVER_PEELING ? 2 : 1) + options.eta;
    Stream *stream = open_stream(&options);
    Outcome outcome = {0};
    for (size_t i = 1, fed = 0; i <= checkpoints; i++) {
        size_t count = graph->count * i / checkpoints;
        feed_edges(stream, graph->edges + fed, count - fed);
        outcome = outcome_of(stream, graph, fed = count);
        REQUIRE(outcome.optimum <= factor * outcome.density + constants.floor,
                "solver %d, epsilon %g, %zu edges: %g of %g", options.densest_solver,
                options.epsilon, count, outcome.density, outcome.optimum);
    }
    stream_destroy(stream);
    return outcome;
}

/* With next to no noise, the factor alone holds and the claimed density is close. */
static Outcome check_quiet(const TestGraph *graph, DensestSolver solver, size_t checkpoints) {
    Options options = options_for(graph, solver, 1e9, 0.5);
    ck_assert_double_lt(constants_for(&options).floor, solver == SOLVER_PEELING ? 0.41 : 1.6);
    Outcome outcome = check_bound(graph, options, checkpoints);
    ck_assert_double_le(outcome.optimum, (solver == SOLVER_PEELING ? 2.5 : 1.5) * outcome.density);
    ck_assert_double_le(outcome.claimed, outcome.density);
    ck_assert_double_ge(outcome.claimed, outcome.optimum / 2.5);
    ck_assert_uint_lt(outcome.size, graph->vertices / 2);
    return outcome;
}

START_TEST(hold_on_real_graphs) {
    for (int i = 0; i < 6; i++) {
        TestGraph graph = {0};
        if (graph_read_real(&graph, REAL_GRAPHS[i])) {
            check_quiet(&graph, SOLVER_PEELING, 4);
            check_quiet(&graph, SOLVER_WEIGHTS, 4);
        }
        graph_free(&graph);
    }
}
END_TEST

START_TEST(hold_at_every_step_of_stars_forests_cliques_and_bipartite_graphs) {
    Random random = {1};
    TestGraph graphs[4] = {{.vertices = 400}, {.vertices = 400}, {0}, {0}};
    graph_add_star(&graphs[0], 7, 150);
    graph_add_tree(&graphs[1], 0, 100, &random);
    graph_add_tree(&graphs[1], 100, 60, &random);
    graph_add_clique(&graphs[2], 20, 30);
    graph_add_bipartite(&graphs[3], 20, 12, 40);
    graph_add_tree(&graphs[2], 0, 120, &random);
    graph_add_tree(&graphs[3], 0, 120, &random);
    for (int i = 0; i < 4; i++) {
        check_quiet(&graphs[i], SOLVER_PEELING, graphs[i].count);
        graph_shuffle(&graphs[i], &random);
        check_quiet(&graphs[i], SOLVER_WEIGHTS, graphs[i].count);
        graph_free(&graphs[i]);
    }
}
END_TEST

START_TEST(hold_where_noise_matters) {
    Random random = {2};
    TestGraph graph = {0};
    graph_add_clique(&graph, 100, 120);
    graph_add_uniform(&graph, 0, 300, 3000, &random);
    graph_shuffle(&graph, &random);
    for (DensestSolver solver = 0; solver < 2; solver++) {
        Options options = options_for(&graph, solver, solver == SOLVER_PEELING ? 1500 : 1e6, 1);
        double floor = constants_for(&options).floor;
        Outcome outcome = check_bound(&graph, options, 20);
        ck_assert(floor > 10 && floor < outcome.optimum * 0.75 && outcome.size < 150);
        ck_assert_uint_eq(check_bound(&graph, options_for(&graph, solver, 1, 1), 2).size, 0);
    }
    graph_free(&graph);
}
END_TEST

START_TEST(weights_finds_what_peeling_misses) {
    TestGraph graph = {0};
    for (uint32_t i = 0; i < 60; i++) {
        graph_add_clique(&graph, graph.vertices, 22);
    }
    graph_add_bipartite(&graph, graph.vertices, 20, 1000);
    Outcome peeled = check_bound(&graph, options_for(&graph, SOLVER_PEELING, 1e8, 0.5), 4);
    Outcome weighed = check_bound(&graph, options_for(&graph, SOLVER_WEIGHTS, 1e8, 0.5), 4);
    ck_assert_double_lt(peeled.density, 0.55 * peeled.optimum);
    ck_assert_double_gt(weighed.density, 0.8 * weighed.optimum);
    graph_free(&graph);
}
END_TEST

static void check_sample_size(const TestGraph *graph, const DensestConstants *constants) {
    MasterKey key;
    master_key_from_seed(&key, 1);
    Sampler sampler;
    sampler_start(&sampler, constants, &key);
    for (size_t i = 0; i < graph->count; i++) {
        REQUIRE(!sampler_step(&sampler, i + 1, &graph->edges[i], &(Pace){0}), "sampler");
        REQUIRE(sampler.count <= 1.01 * constants->first_edges, "%zu kept", sampler.count);
        REQUIRE(sampler.rate == 1 ||
                    sampler.rate * (double)(i + 1) >= graph->vertices * constants->samples,
                "rate %g at edge %zu", sampler.rate, i);
    }
    ck_assert_double_lt(sampler.rate, 0.6);
    ck_assert_double_eq_tol((double)sampler.count / (double)graph->count, sampler.rate, 0.01);
    sampler_free(&sampler);
}

START_TEST(hold_where_edges_are_sampled) {
    Random random = {3};
    for (DensestSolver solver = 0; solver < 2; solver++) {
        TestGraph graph = {.vertices = 720};
        graph_add_clique(&graph, 10, solver == SOLVER_PEELING ? 700 : 640);
        graph_shuffle(&graph, &random);
        Options options = options_for(&graph, solver, 1e9, 1);
        DensestConstants constants = constants_for(&options);
        check_sample_size(&graph, &constants);
        Outcome outcome = check_bound(&graph, options, 8);
        ck_assert(outcome.size <= 700 && outcome.density > 0.8 * outcome.optimum);
        ck_assert(outcome.claimed > 0.6 * outcome.density &&
                  outcome.claimed < 1.02 * outcome.density);
        graph_free(&graph);
    }
}
END_TEST

START_TEST(each_solver_keeps_its_promise) {
    Random random = {4};
    for (int trial = 0; trial < 300; trial++) {
        TestGraph graph = {0};
        bool inside[64];
        graph_add_skewed(&graph, 0, 64, 1 + random_below(&random, 900), random_unit(&random) * 0.7,
                         &random);
        Options options = options_for(&graph, trial % 2, 1e9, trial % 2 ? 0.3 : 1);
        DensestConstants constants = constants_for(&options);
        MasterKey key;
        master_key_from_seed(&key, trial);
        Adjacency lists;
        REQUIRE(!adjacency_build(&lists, 64, graph.edges, graph.count, NULL), "adjacency");
        SolverTask task = {&constants.solver, &key, &lists, optimum_of(&graph, graph.count),
                           &(Pace){0}};
        REQUIRE(!(trial % 2 ? solve_by_weights : solve_by_peeling)(&task, inside), "solver");
        REQUIRE(density_within(&graph, graph.count, inside) >=
                    task.promised / constants.solver.factor - constants.solver.additive,
                "trial %d", trial);
        adjacency_free(&lists);
        graph_free(&graph);
    }
}
END_TEST

START_TEST(an_orientation_fits_just_when_the_density_does) {
    Random random = {5};
    int fitted = 0;
    for (int trial = 0; trial < 150; trial++) {
        TestGraph graph = {0};
        graph_add_skewed(&graph, 0, 20 + random_below(&random, 60), 150, 0.5, &random);
        Orientation orientation = {0};
        uint64_t ceiling = 0;
        for (size_t count = 1; count <= graph.count; count += 1 + random_below(&random, 2)) {
            double units = optimum_of(&graph, count) * UNITS_PER_EDGE;
            if (!orientation.fits || random_below(&random, 20) == 0) {
                ceiling =
                    (uint64_t)units + (random_bits(&random) >> (34 + random_below(&random, 30)));
            }
            REQUIRE(!orientation_fit(&orientation, graph.vertices, graph.edges, count, ceiling,
                                     &(Pace){0}) &&
                        orientation.fits == (units <= (double)ceiling),
                    "trial %d, %zu edges", trial, count);
            fitted += orientation.fits;
        }
        orientation_clear(&orientation);
        graph_free(&graph);
    }
    ck_assert(fitted > 3000 && fitted < 14000);
}
END_TEST

TEST_SUITE("reference densest bounds", hold_on_real_graphs,
           hold_at_every_step_of_stars_forests_cliques_and_bipartite_graphs,
           hold_where_noise_matters, weights_finds_what_peeling_misses,
           hold_where_edges_are_sampled, each_solver_keeps_its_promise,
           an_orientation_fits_just_when_the_density_does)
