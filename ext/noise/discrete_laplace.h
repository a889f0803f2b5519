/* Exact discrete Laplace noise in integer arithmetic (Canonne, Kamath and Steinke, 2020). */
#ifndef DPGRAPH_NOISE_DISCRETE_LAPLACE_H
#define DPGRAPH_NOISE_DISCRETE_LAPLACE_H

#include "noise/key.h"

/* `count` + X, where P(X = x) is proportional to exp(-e |x|), and e is `epsilon` rounded down to
 * a fraction. For a count of sensitivity 1 it costs at most `epsilon`. An epsilon under 2^-52 has
 * no such fraction, so the result is then 0 whatever the count. |count| is below 2^61. */
int64_t noisy_count(const NoiseKey *key, uint64_t a, uint64_t b, int64_t count, double epsilon);

#endif
