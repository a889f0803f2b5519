/* The samplers against their exact distributions. */
#include <math.h>

#include "noise/discrete_laplace.h"
#include "noise/draw.h"
#include "support/suite.h"

enum {
    DRAWS = 200000,
    BINS = 40
};

static NoiseKey key_for(const char *purpose) {
    MasterKey master;
    NoiseKey key;
    master_key_from_seed(&master, 1);
    noise_key_derive(&key, &master, purpose);
    return key;
}

/* Chi-squared, in standard deviations above its mean. Bins too rare to judge are left out. */
static double misfit(const int counts[BINS], const double probability[BINS]) {
    double sum = 0;
    int judged = 0;
    for (int bin = 0; bin < BINS; bin++) {
        double expected = DRAWS * probability[bin];
        if (expected >= 10) {
            sum += (counts[bin] - expected) * (counts[bin] - expected) / expected;
            judged++;
        }
    }
    return (sum - judged) / sqrt(2.0 * judged);
}

static double uniform_misfit(double (*quantile_of_draw)(const NoiseKey *, uint32_t)) {
    NoiseKey key = key_for("continuous");
    int counts[BINS] = {0};
    double probability[BINS];
    for (uint32_t i = 0; i < DRAWS; i++) {
        counts[(int)(quantile_of_draw(&key, i) * BINS)]++;
        probability[i % BINS] = 1.0 / BINS;
    }
    return misfit(counts, probability);
}

static double coin(const NoiseKey *key, uint32_t i) {
    return noise_coin(key, (Edge){i % 100, 100 + i / 100});
}

static double exponential(const NoiseKey *key, uint32_t i) {
    return -expm1(-noise_exponential(key, i % 100, i / 100));
}

static double laplace_cdf(double x) {
    return x < 0 ? exp(x) / 2 : 1 - exp(-x) / 2;
}

static double laplace(const NoiseKey *key, uint32_t i) {
    return laplace_cdf(noise_laplace(key, i % 100, i / 100));
}

static double laplace_a_little_too_narrow(const NoiseKey *key, uint32_t i) {
    return laplace_cdf(0.97 * noise_laplace(key, i, 0));
}

START_TEST(continuous_draws_fit) {
    ck_assert_double_lt(uniform_misfit(coin), 4);
    ck_assert_double_lt(uniform_misfit(exponential), 4);
    ck_assert_double_lt(uniform_misfit(laplace), 4);
    ck_assert_double_gt(uniform_misfit(laplace_a_little_too_narrow), 4);
}
END_TEST

/* P(X < x) for the discrete Laplace distribution. */
static double below(double x, double epsilon) {
    double scale = 1 + exp(-epsilon);
    return x <= 0 ? exp(epsilon * (x - 1)) / scale : 1 - exp(-epsilon * x) / scale;
}

START_TEST(discrete_laplace_fits) {
    static const double EPSILONS[] = {4, 1, 0.3, 0.0123, 1e-9};
    NoiseKey key = key_for("discrete");
    for (uint64_t which = 0; which < sizeof EPSILONS / sizeof *EPSILONS; which++) {
        double epsilon = EPSILONS[which];
        double width = ceil(0.3 / epsilon);
        int counts[BINS] = {0};
        double probability[BINS];
        for (uint64_t i = 0; i < DRAWS; i++) {
            double noise = (double)(noisy_count(&key, which, i, 500, epsilon) - 500);
            double bin = floor(noise / width) + BINS / 2.0;
            if (bin >= 0 && bin < BINS) {
                counts[(int)bin]++;
            }
        }
        for (int bin = 0; bin < BINS; bin++) {
            double from = (bin - BINS / 2.0) * width;
            probability[bin] = below(from + width, epsilon) - below(from, epsilon);
        }
        ck_assert_double_lt(misfit(counts, probability), 4);
    }
}
END_TEST

START_TEST(extreme_epsilons_are_safe) {
    NoiseKey key = key_for("extreme");
    for (uint64_t i = 0; i < 100; i++) {
        ck_assert_int_eq(noisy_count(&key, i, 0, 77, 1e9), 77);
        ck_assert_int_eq(noisy_count(&key, i, 0, 77, 1e-20), noisy_count(&key, i, 0, 78, 1e-20));
        ck_assert_int_eq(noisy_count(&key, i, 0, 77, NAN), 0);
    }
}
END_TEST

START_TEST(a_draw_depends_on_its_key_and_label_alone) {
    NoiseKey key = key_for("one");
    NoiseKey same = key_for("one");
    NoiseKey other = key_for("two");
    ck_assert(noise_laplace(&key, 1, 2) == noise_laplace(&same, 1, 2));
    ck_assert(noise_laplace(&key, 1, 2) != noise_laplace(&other, 1, 2));
    ck_assert(noise_laplace(&key, 1, 2) != noise_laplace(&key, 2, 1));
}
END_TEST

TEST_SUITE("noise", continuous_draws_fit, discrete_laplace_fits, extreme_epsilons_are_safe,
           a_draw_depends_on_its_key_and_label_alone)
