#include "base/real.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#if FLT_EVAL_METHOD != 0 || defined(__FAST_MATH__)
#error "dpgraph needs plain IEEE doubles: drop -ffast-math; on 32-bit x86 add -msse2 -mfpmath=sse"
#endif

/* ln 2, split so that a multiple of the first part by any exponent is exact. */
#define LN2_HEAD 0x1.62e42fep-1
#define LN2_TAIL 0x1.f473de6af278fp-30
#define HALF_SQRT2_BITS UINT64_C(0x3fe6a09e667f3bcd)

/* ln(1 + x) = 2 atanh(x / (2 + x)), for 1 + x within a factor sqrt(2) of 1. */
static double log1p_near_zero(double x) {
    double s = x / (2 + x);
    double z = s * s;
    double z2 = z * z;
    double z4 = z2 * z2;
    double low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
    double middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
    double high = 2.0 / 19 + z * (2.0 / 21);
    return x - s * (x - z * (low + z4 * (middle + z4 * high)));
}

double real_log(double x) {
    if (!(x > 0 && x < INFINITY)) {
        return x == 0 ? -INFINITY : x > 0 ? x : NAN;
    }
    int exponent = 0;
    if (x < DBL_MIN) {
        x *= 0x1p54;
        exponent = -54;
    }
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    uint64_t biased = (bits + (UINT64_C(1023) << 52) - HALF_SQRT2_BITS) >> 52;
    exponent += (int)biased - 1023;
    bits -= (biased - 1023) << 52;
    memcpy(&x, &bits, sizeof x);
    return exponent * LN2_HEAD + (log1p_near_zero(x - 1) + exponent * LN2_TAIL);
}

double real_log1p(double x) {
    return x > -0.29 && x < 0.41 ? log1p_near_zero(x) : real_log(1 + x);
}

/* The Taylor series of e^x - 1, for |x| <= 0.35. */
static double expm1_near_zero(double x) {
    double x2 = x * x;
    double x4 = x2 * x2;
    double low = (1.0 / 2 + x * (1.0 / 6)) + x2 * (1.0 / 24 + x * (1.0 / 120));
    double middle = (1.0 / 720 + x * (1.0 / 5040)) + x2 * (1.0 / 40320 + x * (1.0 / 362880));
    double high =
        (1.0 / 3628800 + x * (1.0 / 39916800)) + x2 * (1.0 / 479001600 + x * (1.0 / 6227020800));
    return x + x2 * (low + x4 * (middle + x4 * high));
}

double real_exp(double x) {
    if (!(x > -746 && x < 710)) {
        return x < 0 ? 0 : x > 0 ? INFINITY : x;
    }
    int exponent = (int)(x * (1 / (LN2_HEAD + LN2_TAIL)) + (x < 0 ? -0.5 : 0.5));
    double mantissa = 1 + expm1_near_zero((x - exponent * LN2_HEAD) - exponent * LN2_TAIL);
    if (exponent < -1000 || exponent > 1000) {
        return ldexp(mantissa, exponent);
    }
    uint64_t bits = (uint64_t)(exponent + 1023) << 52;
    double scale = 0;
    memcpy(&scale, &bits, sizeof scale);
    return mantissa * scale;
}

double real_expm1(double x) {
    return fabs(x) <= 0.35 ? expm1_near_zero(x) : real_exp(x) - 1;
}

double real_pow(double base, double exponent) {
    return real_exp(exponent * real_log(base));
}
