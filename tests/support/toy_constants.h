/* Constants with which the reference method samples, and feels its noise, on a graph of a few
 * vertices. The true ones need thousands. A test gets them by wrapping groups_for and guess_for. */
#ifndef DPGRAPH_TESTS_TOY_CONSTANTS_H
#define DPGRAPH_TESTS_TOY_CONSTANTS_H

#include "mechanism/options.h"

/* Reference options, seeded, at an epsilon that keeps every group. */
Options toy_options(Answer only, uint32_t vertices, int64_t seed);

/* Replaces the noise scale of every level test and estimate test, unless it is 0. */
extern double toy_noise;

#endif
