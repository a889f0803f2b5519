/* The k-core and matching theorems, with the true constants, against exact answers. */
#include <math.h>
#include <stdlib.h>

#include "cores/reference/groups.h"
#include "graph/exact_cores.h"
#include "graph/exact_matching.h"
#include "matching/reference/guess.h"
#include "mechanism/chernoff.h"
#include "support/graphs.h"
#include "support/streams.h"
#include "support/suite.h"

enum {
    CHECKPOINTS = 6
};

typedef struct {
    double degeneracy_low;
    double matching_low;
    bool matching_under_half; /* at some checkpoint, the size was above 1 and below n / 2 */
} Outcome;

static Options options_for(const TestGraph *graph, double epsilon, double eta,
                           uint32_t arboricity) {
    Options options = seeded_options(METHOD_REFERENCE, ANSWER_COUNT, epsilon, graph->vertices, 1);
    options.enabled[ANSWER_DENSEST] = false;
    options.eta = eta;
    options.arboricity = arboricity;
    return options;
}

static uint32_t check_cores(const Publication *publication, const Edge *edges, size_t count) {
    uint32_t vertices = publication->vertices.count;
    double eta = publication->options.eta;
    double factor = (2 + eta) * pow(1 + eta, 3);
    bool as_planned = vertices <= publication->options.max_vertices;
    uint32_t *core = calloc(vertices, sizeof *core);
    uint32_t degeneracy = 0;
    ck_assert(exact_cores(vertices, edges, count, NULL, core) == STATUS_OK);
    for (uint32_t v = 0; v < vertices; v++) {
        Estimate got = published_core(publication, v);
        REQUIRE(got.low <= core[v] && core[v] <= got.high, "core %u outside %g..%g", core[v],
                got.low, got.high);
        REQUIRE(got.low <= got.value && got.value <= got.high, "value outside its range");
        bool resolved = core[v] >= publication->board.cores.resolution;
        REQUIRE(!as_planned || (got.value <= fmax(1, factor * core[v]) &&
                                (!resolved || (got.value >= core[v] && got.low > 0))),
                "core %u reported as %g", core[v], got.value);
        degeneracy = core[v] > degeneracy ? core[v] : degeneracy;
    }
    free(core);
    Estimate got = publication->board.cores.degeneracy;
    ck_assert(got.low <= degeneracy && degeneracy <= got.high);
    return degeneracy;
}

static void check_matching(const Publication *publication, const Edge *edges, size_t count,
                           uint32_t degeneracy) {
    const Options *options = &publication->options;
    uint32_t truth = 0;
    ck_assert(exact_matching(publication->vertices.count, edges, count, NULL, &truth) == STATUS_OK);
    Estimate got = published_matching(publication);
    ck_assert_msg(got.low <= truth && truth <= got.high, "%u outside %g..%g", truth, got.low,
                  got.high);
    ck_assert(got.low <= got.value && got.value <= got.high);
    ck_assert_int_eq(publication->board.matching.state, MATCHING_OK);

    Guess widest;
    uint32_t guesses = guess_count(options);
    ck_assert(guess_for(options, guesses - 1, options->epsilon / 4 / guesses, &widest) ==
              STATUS_OK);
    double growth = 1 + options->eta;
    double guessed =
        2 * fmax((1 + growth) * pow(growth, 3) * degeneracy, publication->board.cores.resolution);
    double arboricity = options->arboricity ? options->arboricity : guessed;
    ck_assert(got.value >= truth / growth - widest.error);
    ck_assert(got.value <= growth * growth * (arboricity + 2) * truth + growth * widest.error + 1);
}

/* Checkpoints are at 1/243, 1/81, ... of the stream. Frees the graph. */
static Outcome check_stream(TestGraph *graph, Options options) {
    Outcome outcome = {0};
    Stream *stream = open_stream(&options);
    const Publication *publication = stream_publication(stream);
    if (options.range_size == 0) {
        feed_vertices(stream, graph->vertices);
    }
    size_t done = 0;
    for (int left = CHECKPOINTS - 1; left >= 0; left--) {
        size_t next = (size_t)ceil((double)graph->count / pow(3, left));
        feed_edges(stream, graph->edges + done, next - done);
        done = next;
        uint32_t degeneracy = check_cores(publication, graph->edges, done);
        if (options.enabled[ANSWER_MATCHING]) {
            check_matching(publication, graph->edges, done, degeneracy);
        }
        double size = published_matching(publication).value;
        outcome.matching_under_half |= size > 1 && 2 * size + 1 < graph->vertices;
    }
    outcome.degeneracy_low = publication->board.cores.degeneracy.low;
    outcome.matching_low = published_matching(publication).low;
    stream_destroy(stream);
    graph_free(graph);
    return outcome;
}

START_TEST(hold_on_real_graphs) {
    for (int i = 0; i < 6; i++) {
        TestGraph graph = {0};
        if (graph_read_real(&graph, REAL_GRAPHS[i])) {
            Outcome outcome = check_stream(&graph, options_for(&graph, 1e8, 0.9, 0));
            ck_assert_msg(outcome.degeneracy_low > 4 && outcome.matching_low > 100 &&
                              outcome.matching_under_half,
                          "trivial answers on %s", REAL_GRAPHS[i]);
        }
    }
}
END_TEST

START_TEST(hold_on_stars_and_forests) {
    Random random = {1};
    for (uint32_t arboricity = 0; arboricity <= 1; arboricity++) {
        TestGraph stars = {0};
        for (uint32_t hub = 0; hub < 2000; hub += 100) {
            graph_add_star(&stars, hub, 99);
        }
        Outcome outcome = check_stream(&stars, options_for(&stars, 1e8, 0.5, arboricity));
        ck_assert(outcome.degeneracy_low == 1 && outcome.matching_low >= 7);
        ck_assert(outcome.matching_under_half);

        TestGraph forest = {0};
        graph_add_tree(&forest, 0, 1000, &random);
        graph_add_tree(&forest, 1000, 500, &random);
        graph_shuffle(&forest, &random);
        outcome = check_stream(&forest, options_for(&forest, 1e8, 0.5, arboricity));
        ck_assert(outcome.matching_low > 200 && outcome.matching_under_half);
    }
}
END_TEST

/* From 1e3 to 1e5 the floor lies among the cores of this graph. */
START_TEST(hold_on_cliques_and_bipartite_graphs_at_any_epsilon) {
    const double epsilons[] = {1, 1e3, 1e4, 1e5, 1e9};
    Random random = {2};
    for (int i = 0; i < 5; i++) {
        TestGraph graph = {0};
        graph_add_clique(&graph, 0, 150);
        graph_add_clique(&graph, 150, 12);
        graph_add_bipartite(&graph, 200, 20, 300);
        graph_shuffle(&graph, &random);
        Outcome outcome = check_stream(&graph, options_for(&graph, epsilons[i], 0.5, 0));
        ck_assert(epsilons[i] < 1e4 || (outcome.degeneracy_low > 25 && outcome.matching_low > 10));
    }
}
END_TEST

/* Nearly every degree is twice the core, and stays so through all levels: the worst case. */
START_TEST(hold_on_a_power_of_a_path) {
    TestGraph graph = {0};
    for (uint32_t arc = 0; arc < 6 * 1000; arc++) {
        graph_add(&graph, arc / 6, arc / 6 + arc % 6 + 1);
    }
    Outcome outcome = check_stream(&graph, options_for(&graph, 1e9, 0.5, 6));
    ck_assert_double_eq(outcome.degeneracy_low, 6);
}
END_TEST

START_TEST(hold_where_cores_are_sampled) {
    Random random = {3};
    TestGraph graph = {0};
    graph_add_clique(&graph, 0, 620);
    graph_shuffle(&graph, &random);
    Options options = options_for(&graph, 1e8, 1, 0);
    options.enabled[ANSWER_MATCHING] = false;
    Groups groups = groups_for(&options, options.epsilon);
    Group last = group_at(&groups, groups.count - 1);
    ck_assert(last.rate < 0.3);
    ck_assert(check_stream(&graph, options).degeneracy_low > last.at_least / 2.5);
}
END_TEST

START_TEST(hold_where_the_matching_is_sampled) {
    Random random = {4};
    TestGraph graph = {0};
    graph_add_tree(&graph, 0, 30000, &random);
    graph_shuffle(&graph, &random);
    Options options = seeded_options(METHOD_REFERENCE, ANSWER_MATCHING, 1e4, 200000, 1);
    options.arboricity = 1;
    Guess guess;
    ck_assert(guess_for(&options, 0, options.epsilon / 2, &guess) == STATUS_OK);
    Stream *stream = open_stream(&options);
    for (size_t done = 0; done + 2999 <= graph.count; done += 2999) {
        feed_edges(stream, graph.edges + done, 2999);
        check_matching(stream_publication(stream), graph.edges, done + 2999, 1);
    }
    Estimate got = published_matching(stream_publication(stream));
    ck_assert(got.value > 8 * guess.capacity && got.high < 8 * got.low);
    stream_destroy(stream);
    graph_free(&graph);
}
END_TEST

/* Every edge is good and matched, so `high` has nothing to spare but its allowance for error. */
START_TEST(hold_at_every_step_of_a_perfect_matching) {
    for (int seed = 0; seed < 20; seed++) {
        Options options =
            seeded_options(METHOD_REFERENCE, ANSWER_MATCHING, seed % 2 ? 30 : 1e6, 100000, seed);
        options.arboricity = 1;
        Stream *stream = open_stream(&options);
        for (uint32_t pairs = 1; pairs <= 20000; pairs++) {
            feed_edges(stream, &(Edge){2 * pairs - 2, 2 * pairs - 1}, 1);
            Estimate got = published_matching(stream_publication(stream));
            REQUIRE(got.low <= pairs && pairs <= got.high, "%u outside %g..%g", pairs, got.low,
                    got.high);
        }
        ck_assert(published_matching(stream_publication(stream)).high < 45000);
        stream_destroy(stream);
    }
}
END_TEST

START_TEST(core_ranges_hold_past_max_vertices_and_steps) {
    TestGraph graph = {0};
    graph_add_clique(&graph, 0, 100);
    graph_add_bipartite(&graph, 100, 3, 200);
    Options options = options_for(&graph, 1e8, 0.5, 0);
    options.enabled[ANSWER_MATCHING] = false;
    options.range_size = 0;
    options.max_vertices = 20;
    options.steps = 100;
    ck_assert(check_stream(&graph, options).degeneracy_low > 5);
}
END_TEST

static double binomial_mass(int trials, double rate, double from, double to) {
    double mass = 0;
    for (int k = (int)fmax(0, ceil(from)); k <= fmin(to, trials); k++) {
        mass += exp(lgamma(trials + 1) - lgamma(k + 1) - lgamma(trials - k + 1) + k * log(rate) +
                    (trials - k) * log1p(-rate));
    }
    return mass;
}

START_TEST(chernoff_bounds_cover_exact_binomial_tails) {
    const double log_odds = 20;
    for (int trials = 1000; trials <= 100000; trials *= 10) {
        double mean = trials * 0.05;
        double most = chernoff_count_at_most(mean, log_odds);
        double least = mean - sqrt(2 * mean * log_odds);
        ck_assert(binomial_mass(trials, 0.05, most, trials) < exp(-log_odds));
        ck_assert(binomial_mass(trials, 0.05, 0, least) < exp(-log_odds));
        ck_assert_double_eq_tol(chernoff_mean_at_least(most, log_odds), mean, 1e-6);
        ck_assert_double_eq_tol(chernoff_mean_at_most(least, log_odds), mean, 1e-6);
    }
    double needed = chernoff_mean_needed(0.25, 7, log_odds);
    ck_assert_double_eq_tol(chernoff_count_at_most(needed, log_odds) + 7, 1.25 * needed, 1e-6);
}
END_TEST

START_TEST(a_sampled_group_tells_its_two_degrees_apart) {
    Options options = seeded_options(METHOD_REFERENCE, ANSWER_CORES, 1e4, 20000, 1);
    Groups groups = groups_for(&options, options.epsilon);
    Group group = group_at(&groups, groups.count - 1);
    double allowed = options.beta / 12 / (20000.0 * groups.count * groups.top);
    ck_assert(group.rate < 0.1 && groups.error > 10);
    ck_assert(binomial_mass((int)group.at_least, group.rate, group.threshold - groups.error,
                            INFINITY) < allowed);
    ck_assert(binomial_mass((int)group.at_most + 1, group.rate, 0, group.threshold + groups.error) <
              allowed);
}
END_TEST

TEST_SUITE("reference bounds", hold_on_real_graphs, hold_on_stars_and_forests,
           hold_on_cliques_and_bipartite_graphs_at_any_epsilon, hold_on_a_power_of_a_path,
           hold_where_cores_are_sampled, hold_where_the_matching_is_sampled,
           hold_at_every_step_of_a_perfect_matching, a_sampled_group_tells_its_two_degrees_apart,
           core_ranges_hold_past_max_vertices_and_steps, chernoff_bounds_cover_exact_binomial_tails)
