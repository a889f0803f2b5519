/* The calibrated map from a group's clues to its core number: two layers of ramps. */
#ifndef DPGRAPH_CORES_ONCE_PUBLIC_NETWORK_H
#define DPGRAPH_CORES_ONCE_PUBLIC_NETWORK_H

#include "cores/once/public/clues.h"
#include "mechanism/board.h"

enum {
    NETWORK_RAMPS = 32,
    NETWORK_OUTPUTS = 3 /* the value, the low end and the high end */
};

/* In each layer, a row holds the weights of one input, and the last row holds the biases. */
typedef struct {
    float first[PEELING_CLUES + 1][NETWORK_RAMPS];
    float second[NETWORK_RAMPS + 1][NETWORK_RAMPS];
    float last[NETWORK_RAMPS + 1][NETWORK_OUTPUTS];
} Network;

extern const Network PEELING_NETWORK;

/* Not rounded, and not always in order. */
Estimate network_estimate(const LevelGroup *group, double noise);

#endif
