#include "stream/inner_steps.h"

#include <math.h>

#define FEWEST_STEPS 4.0
#define LEAST_GAIN 0.03

/* The algorithms expect about one edge a step, so the steps follow the noisy total. They follow a
 * surprise at once if it stands clear of the noise, and otherwise keep near their mean pace: bursts
 * of steps that are only noise would read as changes in the edges' pace. */
uint64_t inner_steps(NoisyTotal total, uint64_t release, uint64_t done) {
    double edges = fmax(total.edges, fmin(total.error, 100));
    double pace = edges / (double)release;
    double surprise = edges - (double)done - pace;
    double square = surprise * surprise;
    double gain = square > 0 ? square / (square + 4 * total.error * total.error) : 1;
    return (uint64_t)fmax(FEWEST_STEPS, round(pace + fmax(gain, LEAST_GAIN) * surprise));
}
