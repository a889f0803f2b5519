#include <float.h>
#include <math.h>

#include "base/real.h"
#include "support/random.h"
#include "support/suite.h"

static void require_close(const char *name, double x, double ours, long double exact) {
    REQUIRE(fabsl(ours - exact) <= 4 * DBL_EPSILON * fabsl(exact), "%s(%a) = %a", name, x, ours);
}

START_TEST(agrees_with_extended_precision) {
    Random random = {1};
    for (int i = 0; i < 200000; i++) {
        double wide = ldexp(1 + random_unit(&random), (int)random_below(&random, 2090) - 1070);
        double small = ldexp(2 * random_unit(&random) - 1, -(int)random_below(&random, 60));
        double power = 1400 * random_unit(&random) - 700;
        require_close("log", wide, real_log(wide), logl(wide));
        require_close("log", 1 + small, real_log(1 + small), logl(1 + small));
        require_close("log1p", small, real_log1p(small), log1pl(small));
        require_close("exp", power, real_exp(power), expl(power));
        require_close("expm1", small, real_expm1(small), expm1l(small));
    }
}
END_TEST

START_TEST(handles_the_extremes) {
    ck_assert(real_log(0) == -INFINITY && real_log(INFINITY) == INFINITY && isnan(real_log(-1)));
    ck_assert(real_exp(-INFINITY) == 0 && real_exp(1e9) == INFINITY && real_exp(0) == 1);
    ck_assert(real_log(1) == 0 && real_log1p(-1) == -INFINITY && real_expm1(-1e9) == -1);
    ck_assert(real_clamp(NAN, 1, 2) == 1);
}
END_TEST

TEST_SUITE("real", agrees_with_extended_precision, handles_the_extremes)
