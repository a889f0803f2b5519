/* Seeded randomness for test inputs. It has nothing to do with the product's noise. */
#ifndef DPGRAPH_TESTS_RANDOM_H
#define DPGRAPH_TESTS_RANDOM_H

#include <stdint.h>

#include "graph/edge_set.h"

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    random->state = scramble(random->state) + UINT64_C(0x2545f4914f6cdd1d);
    return scramble(random->state ^ UINT64_C(0x5851f42d4c957f2d));
}

static inline uint32_t random_below(Random *random, uint32_t bound) {
    return (uint32_t)(random_bits(random) % bound);
}

static inline double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

#endif
