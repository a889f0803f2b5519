/* Logarithms and exponentials built from IEEE 754 arithmetic alone. Two libms can differ in the
 * last bit, and a replay that differed would spend the budget again. Each result is within 4 ulp
 * (real_pow: times the size of its exponent's product). From <math.h>, the engine may use only
 * what is exact: sqrt, floor, ceil, round, fabs, fmin, fmax, ldexp, frexp. */
#ifndef DPGRAPH_BASE_REAL_H
#define DPGRAPH_BASE_REAL_H

double real_log(double x);
double real_log1p(double x);
double real_exp(double x);
double real_expm1(double x);
double real_pow(double base, double exponent); /* base > 0 */

/* NaN gives `low`. */
static inline double real_clamp(double x, double low, double high) {
    return x > high ? high : x > low ? x : low;
}

#endif
