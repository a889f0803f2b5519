#include "cores/once/public/network.h"

#include <math.h>
#include <string.h>

#include "base/real.h"

#define SCALE 3.0 /* of an output, in units of noise; as in tests/calibrate/once_fit.py */

static void apply_ramps(const float (*weights)[NETWORK_RAMPS], const float *inputs, int count,
                        float *ramps) {
    float sums[NETWORK_RAMPS];
    memcpy(sums, weights[count], sizeof sums);
    for (int input = 0; input < count; input++) {
        for (int ramp = 0; ramp < NETWORK_RAMPS; ramp++) {
            sums[ramp] += inputs[input] * weights[input][ramp];
        }
    }
    for (int ramp = 0; ramp < NETWORK_RAMPS; ramp++) {
        ramps[ramp] = sums[ramp] > 0 ? sums[ramp] : 0;
    }
}

/* An output shifts a level that is well above the noise, and scales one that is not. */
static double corrected(const float *ramps, int output, double level, double scale) {
    float shift = PEELING_NETWORK.last[NETWORK_RAMPS][output];
    for (int ramp = 0; ramp < NETWORK_RAMPS; ramp++) {
        shift += ramps[ramp] * PEELING_NETWORK.last[ramp][output];
    }
    double x = fmax(level, 0) / scale + shift;
    return scale * (fmax(x, 0) + real_log1p(real_exp(-fabs(x))));
}

Estimate network_estimate(const LevelGroup *group, double noise) {
    float ramps[NETWORK_RAMPS];
    apply_ramps(PEELING_NETWORK.first, group->clues, PEELING_CLUES, ramps);
    apply_ramps(PEELING_NETWORK.second, ramps, NETWORK_RAMPS, ramps);
    return (Estimate){corrected(ramps, 0, group->level, SCALE * noise),
                      corrected(ramps, 1, group->level, SCALE * noise),
                      corrected(ramps, 2, group->level, SCALE * noise)};
}
