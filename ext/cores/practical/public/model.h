/* The calibrated map from a vertex's evidence to its core number: a sum of ramps. */
#ifndef DPGRAPH_CORES_PRACTICAL_PUBLIC_MODEL_H
#define DPGRAPH_CORES_PRACTICAL_PUBLIC_MODEL_H

#include "cores/practical/public/evidence.h"

enum {
    MODEL_RAMPS = 32,
    MODEL_OUTPUTS = 3 /* the value, the low end and the high end */
};

/* Output k is ln((core / scale + 1) / (level / scale + 1)), as
 * output_bias[k] + sum over r of output[k][r] * max(0, ramp_bias[r] + clues . ramp[][r]). */
typedef struct {
    float ramp[CLUE_COUNT][MODEL_RAMPS];
    float ramp_bias[MODEL_RAMPS];
    float output[MODEL_OUTPUTS][MODEL_RAMPS];
    float output_bias[MODEL_OUTPUTS];
} Model;

extern const Model LADDER_MODEL;

#endif
