#include "noise/departure.h"

#include <math.h>

#include "base/real.h"
#include "noise/draw.h"

#define ROUNDING_EPSILON 0x1p-12 /* set aside to pay for floating point */
#define LEAST_EPSILON 0x1p-10    /* with less, rounding could cost more than that */
#define LARGEST_A 256.0
#define SURE_EXPONENT 64.0 /* a sweep with such an h t - a d adds more than any threshold */

DepartureRate departure_rate(double epsilon) {
    double a =
        epsilon < LEAST_EPSILON ? 0 : (epsilon - ROUNDING_EPSILON) / (1 + 2 * DEPARTURE_TAIL);
    double sweeps = floor(fmin(a, LARGEST_A) / SWEEP_LENGTH);
    return (DepartureRate){(int64_t)sweeps, -real_expm1(-sweeps * SWEEP_LENGTH)};
}

/* ln Z is exponential on each side of 0. */
double departure_threshold(const NoiseKey *key, uint32_t vertex) {
    const double m = DEPARTURE_TAIL;
    uint64_t side[2];
    noise_block(key, vertex, 1, 0, side);
    bool below = (double)(int64_t)(side[0] >> 11) * 0x1p-53 < m / (1 + 2 * m);
    return real_exp(noise_exponential(key, vertex, 0) / (below ? -(1 + m) : m));
}

static int64_t due_sweep(const Departure *departure, DepartureRate rate) {
    double sweeps = real_log(departure->threshold + departure->missed) / SWEEP_LENGTH;
    return departure->degree * rate.sweeps + (int64_t)ceil(sweeps);
}

int64_t departure_start(Departure *departure, DepartureRate rate, double threshold,
                        uint32_t degree) {
    *departure = (Departure){threshold, 0, degree};
    return due_sweep(departure, rate);
}

int64_t departure_lose_neighbour(Departure *departure, DepartureRate rate, int64_t last) {
    departure->degree--;
    double exponent = (double)(last - departure->degree * rate.sweeps) * SWEEP_LENGTH;
    if (exponent >= SURE_EXPONENT) {
        return last + 1;
    }
    departure->missed += rate.loss * real_exp(exponent);
    int64_t due = due_sweep(departure, rate);
    return due > last ? due : last + 1;
}
