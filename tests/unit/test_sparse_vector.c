#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "noise/sparse_vector.h"
#include "support/random.h"
#include "support/suite.h"

static const NoiseKey KEY = {{7}};
static const SparseVectorCost COST = {.epsilon = 2, .sensitivity = 1, .limit = 3};

static double random_laplace(Random *random, double scale) {
    double size = -scale * log(1 - random_unit(random));
    return random_below(random, 2) ? size : -size;
}

static double laplace_tail(double x) {
    return x > 0 ? exp(-x) / 2 : 1 - exp(x) / 2;
}

static void require_frequency(int hits, int trials, double chance, const char *what) {
    double spread = sqrt(trials * chance * (1 - chance));
    REQUIRE(fabs(hits - trials * chance) <= 4.5 * spread + 1, "%s: %d of %d, against %g", what,
            hits, trials, chance);
}

START_TEST(a_skip_lands_on_the_first_step_that_is_above) {
    Random random = {1};
    for (uint64_t instance = 0; instance < 1500; instance += COST.limit) {
        SparseVector test = sparse_vector_start(&KEY, instance, COST, 1 + instance);
        double threshold = 30 * random_unit(&random) - 6;
        uint64_t from = test.since + random_below(&random, 300);
        uint64_t next = sparse_vector_next_above(&test, 0, threshold, from);
        REQUIRE(next >= from, "went back");
        for (uint64_t step = from; step <= next; step++) {
            REQUIRE(sparse_vector_is_above(&test, 0, threshold, step) == (step == next), "skip");
        }
        REQUIRE(sparse_vector_next_above(&test, 1, threshold, from) <= next, "not monotone");
    }
}
END_TEST

START_TEST(waits_are_geometric_at_every_distance) {
    enum {
        TRIALS = 1500
    };
    const uint64_t starts[] = {1, 14, 1000003, MAX_STEPS / 2};
    const double gaps[] = {-1, 0.5, 3, 12, 35};
    uint64_t instance = 0;
    for (size_t row = 0; row < 20; row++) {
        uint64_t from = starts[row / 5];
        double gap = gaps[row % 5];
        double hazard = -log1p(-laplace_tail(gap));
        const double spans[] = {ceil(0.2 / hazard), ceil(2 / hazard)};
        int within[2] = {0};
        for (int trial = 0; trial < TRIALS; trial++, instance += COST.limit) {
            SparseVector test = sparse_vector_start(&KEY, instance, COST, 1);
            uint64_t next = sparse_vector_next_above(&test, test.threshold_noise, 6 * gap, from);
            within[0] += (double)(next - from) < spans[0];
            within[1] += (double)(next - from) < spans[1];
        }
        require_frequency(within[0], TRIALS, -expm1(-hazard * spans[0]), "short wait");
        require_frequency(within[1], TRIALS, -expm1(-hazard * spans[1]), "long wait");
    }
}
END_TEST

enum {
    QUERY_COUNT = 5
};
static const double QUERIES[QUERY_COUNT] = {-1, 0, 2, -2, 1};

/* The pseudocode, with its own noise. Bit t of the result is the answer to query t. */
static unsigned plain_answers(Random *random, SparseVectorCost cost) {
    double half = cost.epsilon / 2;
    double rho = random_laplace(random, cost.sensitivity / half);
    unsigned answers = 0;
    uint32_t count = 0;
    for (int t = 0; t < QUERY_COUNT && count < cost.limit; t++) {
        if (QUERIES[t] + random_laplace(random, 2 * cost.limit * cost.sensitivity / half) >= rho) {
            count++;
            answers |= 1U << t;
        }
    }
    return answers;
}

/* Queries come two to a step when the first is above, as in a loop that runs until "below". */
static unsigned keyed_answers(uint64_t instance, SparseVectorCost cost) {
    SparseVector test = sparse_vector_start(&KEY, instance, cost, 1);
    unsigned answers = 0;
    uint64_t step = 1;
    for (int t = 0; t < QUERY_COUNT; t++) {
        if (sparse_vector_is_above(&test, QUERIES[t], 0, step)) {
            sparse_vector_count_above(&test, step);
            answers |= 1U << t;
        } else {
            step++;
        }
    }
    return answers;
}

START_TEST(has_the_distribution_of_the_pseudocode) {
    enum {
        TRIALS = 100000
    };
    Random random = {2};
    SparseVectorCost cost = {.epsilon = 6, .sensitivity = 2, .limit = 1};
    for (; cost.limit <= 3; cost.limit++) {
        int plain[1 << QUERY_COUNT] = {0};
        int keyed[1 << QUERY_COUNT] = {0};
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            plain[plain_answers(&random, cost)]++;
            keyed[keyed_answers(trial * cost.limit, cost)]++;
        }
        for (int answers = 0; answers < 1 << QUERY_COUNT; answers++) {
            REQUIRE(fabs((double)plain[answers] - keyed[answers]) <=
                        4.5 * sqrt(plain[answers] + keyed[answers]),
                    "answers %d: %d against %d", answers, keyed[answers], plain[answers]);
        }
    }
}
END_TEST

START_TEST(the_error_bound_holds_and_is_not_idle) {
    double error = sparse_vector_error(COST, 1e6, 0.05);
    int beyond_bound = 0;
    int beyond_half = 0;
    for (uint64_t trial = 0; trial < 1000; trial++) {
        SparseVector test = sparse_vector_start(&KEY, trial * COST.limit, COST, 1);
        beyond_bound += sparse_vector_next_above(&test, 0, error, 1) <= 1000000;
        beyond_half += sparse_vector_next_above(&test, 0, error / 2, 1) <= 1000000;
    }
    ck_assert_int_le(beyond_bound, 25);
    ck_assert_int_ge(beyond_half, 900);
}
END_TEST

START_TEST(stops_at_its_limit_also_after_a_reload) {
    SparseVector test = sparse_vector_start(&KEY, 0, COST, 1);
    ck_assert(sparse_vector_next_above(&test, 0, INFINITY, 1) == UINT64_MAX);
    for (uint64_t step = 5; step < 5 + COST.limit; step++) {
        ck_assert(sparse_vector_next_above(&test, 1e9, 0, step) == step);
        sparse_vector_count_above(&test, step);
        uint64_t next = sparse_vector_next_above(&test, 0, 60, step);
        Writer writer = {0};
        sparse_vector_save(&test, &writer);
        Reader reader = reader_of(writer.data, writer.size);
        test = sparse_vector_start(&KEY, 0, COST, 1);
        sparse_vector_load(&test, &reader, step);
        memory_free(writer.data);
        ck_assert(sparse_vector_next_above(&test, 0, 60, step) == next);
    }
    ck_assert(sparse_vector_exhausted(&test));
    ck_assert(sparse_vector_next_above(&test, 1e9, 0, 9) == UINT64_MAX);
}
END_TEST

TEST_SUITE("sparse vector", a_skip_lands_on_the_first_step_that_is_above,
           waits_are_geometric_at_every_distance, has_the_distribution_of_the_pseudocode,
           the_error_bound_holds_and_is_not_idle, stops_at_its_limit_also_after_a_reload)
