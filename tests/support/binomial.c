#include "support/binomial.h"

#include <math.h>

/* P(at least `hits`), for a chance under hits / runs, where the terms fall. */
static double upper_tail(size_t hits, size_t runs, double chance) {
    double n = (double)runs;
    double k = (double)hits;
    double term = exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) + k * log(chance) +
                      (n - k) * log1p(-chance));
    double sum = 0;
    for (size_t i = hits; i <= runs && term > sum * 1e-17; i++) {
        sum += term;
        term *= (double)(runs - i) / (double)(i + 1) * chance / (1 - chance);
    }
    return sum;
}

double chance_at_least(size_t hits, size_t runs, double risk) {
    double low = 0;
    double high = hits > 0 ? (double)hits / (double)runs : 0;
    while (high - low > high * 1e-12) {
        double middle = (low + high) / 2;
        *(upper_tail(hits, runs, middle) <= risk ? &low : &high) = middle;
    }
    return low;
}

double chance_at_most(size_t hits, size_t runs, double risk) {
    return 1 - chance_at_least(runs - hits, runs, risk);
}
