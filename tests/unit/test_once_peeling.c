// wrap: departure_threshold noise_block noise_exponential
/* The peeling's exact distribution. The thresholds that lead to a history form a box. Bisection on
 * the shipped code finds its sides, and their masses multiply to the history's probability. */
#include <math.h>
#include <string.h>

#include "cores/once/peeling.h"
#include "noise/draw.h"
#include "support/graphs.h"
#include "support/intercept.h"
#include "support/suite.h"

enum {
    TINY = 4,
    PAIRS = TINY * (TINY - 1) / 2,
    HISTORIES = 10,
    STAR = 2000
};

#define GAMMA 0x1p-15 /* the proved bound on the relative error of one side's mass */
static const long double M = DEPARTURE_TAIL;
static const long double H = SWEEP_LENGTH;
static const NoiseKey KEY = {{11}};

static const double *dictated_thresholds;
static const uint64_t *dictated_side;
static double dictated_exponential;

// NOLINTBEGIN(bugprone-reserved-identifier)
INTERCEPT(departure_threshold);
INTERCEPT(noise_block);
INTERCEPT(noise_exponential);

double __wrap_departure_threshold(const NoiseKey *key, uint32_t vertex) {
    return dictated_thresholds ? dictated_thresholds[vertex]
                               : __real_departure_threshold(key, vertex);
}

void __wrap_noise_block(const NoiseKey *key, uint64_t a, uint64_t b, uint32_t block,
                        uint64_t out[2]) {
    __real_noise_block(key, a, b, block, out);
    out[0] = dictated_side ? *dictated_side : out[0];
}

double __wrap_noise_exponential(const NoiseKey *key, uint64_t a, uint64_t b) {
    return dictated_side ? dictated_exponential : __real_noise_exponential(key, a, b);
}
// NOLINTEND(bugprone-reserved-identifier)

typedef struct {
    long double low;
    long double high;
} Side;

static long double chance_below(long double z) {
    return z <= 1 ? M / (1 + 2 * M) * powl(z, 1 + M) : 1 - (1 + M) / (1 + 2 * M) * powl(z, -M);
}

/* Both tails are worked out without a difference from 1. */
static long double mass_of(Side side) {
    return side.low >= 1 ? (1 + M) / (1 + 2 * M) * (powl(side.low, -M) - powl(side.high, -M))
                         : chance_below(side.high) - chance_below(side.low);
}

typedef struct {
    Adjacency graph;
    DepartureRate rate;
    const int64_t *history; /* the sweep of each vertex */
    Side defined[STAR];
    double thresholds[STAR];
} Case;

static int degree_at(const Case *c, uint32_t v, int64_t sweep) {
    int degree = 0;
    for (uint32_t arc = c->graph.first[v]; arc < c->graph.first[v + 1]; arc++) {
        uint32_t other = c->graph.head[arc];
        degree += c->history[other] > sweep || (c->history[other] == sweep && other > v);
    }
    return degree;
}

/* The definition, summed backwards over the runs of sweeps in which the degree cannot change. */
static long double sum_after(const Case *c, uint32_t v, int64_t sweep) {
    long double sum = 0;
    while (sweep > INT64_MIN) {
        int64_t before = INT64_MIN;
        for (uint32_t arc = c->graph.first[v]; arc < c->graph.first[v + 1]; arc++) {
            int64_t left = c->history[c->graph.head[arc]];
            left -= left == sweep;
            before = left < sweep && left > before ? left : before;
        }
        long double exponent = H * (sweep - degree_at(c, v, sweep) * c->rate.sweeps);
        sum -= expl(exponent) * (before == INT64_MIN ? -1 : expm1l(H * (before - sweep)));
        sweep = before;
    }
    return sum;
}

static double within(Side side, long double share) {
    return (double)(side.low + share * (side.high - side.low));
}

static bool history_comes_about(const Case *c) {
    static uint32_t order[STAR];
    static int64_t sweeps[STAR];
    dictated_thresholds = c->thresholds;
    REQUIRE(peel_privately(&c->graph, c->rate, &KEY, NULL, order, sweeps) == STATUS_OK, "failed");
    dictated_thresholds = NULL;
    bool same = true;
    for (uint32_t place = 0; place < c->graph.vertices; place++) {
        same &= sweeps[place] == c->history[order[place]];
        REQUIRE(place == 0 || sweeps[place - 1] < sweeps[place] ||
                    (sweeps[place - 1] == sweeps[place] && order[place - 1] < order[place]),
                "the order is not that of the visits");
    }
    return same;
}

static double bisect(Case *c, uint32_t v, double outside) {
    double kept = c->thresholds[v];
    double inside = kept;
    c->thresholds[v] = outside;
    REQUIRE(!history_comes_about(c), "the side of vertex %u is too long", v);
    while (nextafter(inside, outside) != outside) {
        c->thresholds[v] = inside + (outside - inside) / 2;
        *(history_comes_about(c) ? &inside : &outside) = c->thresholds[v];
    }
    c->thresholds[v] = kept;
    return inside;
}

/* The log of the code's probability, as far as the first `checked` vertices decide it. */
static long double log_chance(const TestGraph *graph, double epsilon, const int64_t *history,
                              uint32_t checked) {
    static Case c;
    c.rate = departure_rate(epsilon);
    c.history = history;
    REQUIRE(!adjacency_build(&c.graph, graph->vertices, graph->edges, graph->count, NULL),
            "memory");
    for (uint32_t v = 0; v < graph->vertices; v++) {
        c.defined[v] = (Side){sum_after(&c, v, history[v] - 1), sum_after(&c, v, history[v])};
        c.thresholds[v] = within(c.defined[v], 0.5);
    }
    REQUIRE(history_comes_about(&c), "the middle of the box gives another history");
    long double sum = 0;
    for (uint32_t v = 0; v < checked; v++) {
        Side side = c.defined[v];
        long double mass =
            mass_of((Side){bisect(&c, v, within(side, -0.01)), bisect(&c, v, within(side, 1.01))});
        REQUIRE(fabsl(mass / mass_of(side) - 1) < GAMMA / 64, "off by %Lg",
                mass / mass_of(side) - 1);
        sum += logl(mass);
    }
    for (uint32_t corner = 0; corner < 1U << checked; corner++) {
        for (uint32_t v = 0; v < checked; v++) {
            c.thresholds[v] = within(c.defined[v], corner >> v & 1 ? 1 - GAMMA : GAMMA);
        }
        REQUIRE(history_comes_about(&c), "a corner of the box gives another history");
    }
    adjacency_free(&c.graph);
    return sum;
}

/* The first two are the worst: all depart together, early or late. The others mix departures that
 * are far apart with ones in the same sweep or the next. */
static void pick_history(int index, DepartureRate rate, Random *random, int64_t history[TINY]) {
    int64_t first = -(int64_t)(2 / SWEEP_LENGTH);
    int64_t span = TINY * rate.sweeps - 2 * first;
    for (uint32_t v = 0; v < TINY; v++) {
        if (index < 2) {
            history[v] = first + index * span;
        } else if (v > 0 && random_below(random, 2)) {
            history[v] = history[random_below(random, v)] - 1;
            history[v] += random_below(random, 3);
        } else {
            history[v] = first + random_below(random, (uint32_t)span);
        }
    }
}

static TestGraph tiny_graph(unsigned pairs) {
    TestGraph graph = {.vertices = TINY};
    for (uint32_t v = 1; v < TINY; v++) {
        for (uint32_t u = 0; u < v; u++, pairs >>= 1) {
            if (pairs & 1) {
                graph_add(&graph, u, v);
            }
        }
    }
    return graph;
}

START_TEST(every_graph_on_four_vertices_is_within_epsilon_of_its_neighbours) {
    static const double EPSILONS[] = {0x1p-10, 0.1, 1, 8};
    Random random = {1};
    for (int i = 0; i < 4; i++) {
        double epsilon = EPSILONS[i];
        long double least = 0;
        long double most = 0;
        for (int index = 0; index < HISTORIES; index++) {
            int64_t history[TINY];
            long double chance[1 << PAIRS];
            pick_history(index, departure_rate(epsilon), &random, history);
            for (unsigned pairs = 0; pairs < 1U << PAIRS; pairs++) {
                TestGraph graph = tiny_graph(pairs);
                chance[pairs] = log_chance(&graph, epsilon, history, TINY);
                for (int pair = 0; pair < PAIRS; pair++) {
                    least = fminl(least, chance[pairs] - chance[pairs & ~(1U << pair)]);
                    most = fmaxl(most, chance[pairs] - chance[pairs & ~(1U << pair)]);
                }
                graph_free(&graph);
            }
        }
        ck_assert_msg(most <= epsilon && -least <= epsilon, "%Lg, %Lg at %g", least, most, epsilon);
        ck_assert_msg(fminl(most, -least) > epsilon - 0x1p-11, "%Lg, %Lg at %g", least, most,
                      epsilon);
    }
}
END_TEST

/* The hub loses its leaves one by one, so its rounding errors have the most room to add up. */
START_TEST(rounding_does_not_grow_with_the_degree) {
    static int64_t history[STAR];
    TestGraph graph = {0};
    graph_add_star(&graph, 0, STAR - 1);
    for (int small = 0; small < 2; small++) {
        double epsilon = small ? 0x1p-10 : 1;
        for (uint32_t v = 0; v < STAR; v++) {
            history[v] = INT64_C(3) * (v ? v : STAR);
        }
        ck_assert(isfinite(log_chance(&graph, epsilon, history, 2)));
    }
    graph_free(&graph);
}
END_TEST

START_TEST(the_threshold_is_an_exponential_on_a_side_picked_with_the_right_odds) {
    uint64_t side = 0;
    uint64_t above = UINT64_MAX;
    dictated_side = &side;
    dictated_exponential = 1;
    for (uint64_t below = 0; above - below > 1;) {
        side = below + (above - below) / 2;
        *(departure_threshold(&KEY, 0) < 1 ? &below : &above) = side;
    }
    ck_assert(fabsl(ldexpl(above, -64) - chance_below(1)) < 0x1p-52);
    for (int halvings = 0; halvings < 60; halvings++) {
        dictated_exponential = ldexp(45, -halvings);
        side = 0;
        long double low = logl(departure_threshold(&KEY, 0));
        side = UINT64_MAX;
        long double high = logl(departure_threshold(&KEY, 0));
        ck_assert(fabsl(low + dictated_exponential / (1 + M)) < 0x1p-47);
        ck_assert(fabsl(high - dictated_exponential / M) < 0x1p-47);
    }
    dictated_side = NULL;
}
END_TEST

/* With nothing dictated: the side and the size must be independent, and new for each vertex. */
START_TEST(drawn_thresholds_have_the_defined_distribution) {
    enum {
        DRAWS = 400000,
        CELLS = 40
    };
    double counts[CELLS] = {0};
    for (uint32_t v = 0; v < DRAWS; v++) {
        counts[(int)(CELLS * chance_below(departure_threshold(&KEY, v)))]++;
    }
    double chi_square = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        chi_square += pow(counts[cell] * CELLS / DRAWS - 1, 2) * DRAWS / CELLS;
    }
    ck_assert_double_lt(chi_square, 80);
}
END_TEST

START_TEST(the_rate_leaves_enough_for_rounding_at_every_epsilon) {
    for (int step = -1300; step <= 900; step++) {
        double epsilon = pow(10, step / 100.0);
        long double a = H * departure_rate(epsilon).sweeps;
        REQUIRE(a == 0 || ((1 + 2 * M) * a + 5 * GAMMA <= epsilon && a > 1.32e-4), "%g", epsilon);
        REQUIRE(a == 256 || (1 + 2 * M) * a > epsilon - 0x1p-10, "%g is not used up", epsilon);
    }
}
END_TEST

TEST_SUITE("once peeling", every_graph_on_four_vertices_is_within_epsilon_of_its_neighbours,
           rounding_does_not_grow_with_the_degree,
           the_threshold_is_an_exponential_on_a_side_picked_with_the_right_odds,
           drawn_thresholds_have_the_defined_distribution,
           the_rate_leaves_enough_for_rounding_at_every_epsilon)
