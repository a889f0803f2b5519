#include <math.h>

#include "support/binomial.h"
#include "support/suite.h"

START_TEST(matches_closed_forms) {
    ck_assert_double_eq(chance_at_least(0, 1000, 1e-4), 0);
    ck_assert_double_eq(chance_at_most(0, 0, 1e-4), 1);
    ck_assert_double_eq_tol(chance_at_most(0, 1000, 1e-4), 1 - pow(1e-4, 1e-3), 1e-10);
    ck_assert_double_eq_tol(chance_at_least(1, 1000, 0.05), 1 - pow(0.95, 1e-3), 1e-12);
    ck_assert_double_eq_tol(chance_at_least(500000, 1000000, 0.025), 0.5 - 1.96 * 0.0005, 2e-6);
}
END_TEST

/* Sums the exact chance of every count whose bound would be wrong. */
START_TEST(is_wrong_no_more_often_than_allowed_and_nearly_that_often) {
    const size_t runs = 200;
    double worst = 0;
    for (int percent = 1; percent < 100; percent += 2) {
        double chance = percent / 100.0;
        double weight = pow(1 - chance, (double)runs / 2);
        double wrong = 0;
        for (size_t hits = 0; hits <= runs; hits++) {
            wrong += chance_at_least(hits, runs, 0.01) > chance ? weight : 0;
            weight *= (double)(runs - hits) / (double)(hits + 1) * chance / (1 - chance);
        }
        worst = fmax(worst, wrong * pow(1 - chance, (double)runs / 2));
    }
    ck_assert(worst > 0.009 && worst <= 0.01);
}
END_TEST

TEST_SUITE("binomial", matches_closed_forms,
           is_wrong_no_more_often_than_allowed_and_nearly_that_often)
