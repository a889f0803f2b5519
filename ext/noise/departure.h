/* A departure: one threshold test on a private degree that only falls, scheduled ahead so that
 * idle sweeps cost nothing.
 *
 * Sweeps are numbered by all the integers. With h = SWEEP_LENGTH, sweep t adds
 * (1 - e^-h) e^(h t - a d) to a sum, where d is the degree. The vertex departs in the first sweep
 * that brings the sum to a threshold Z, which is drawn once. Only that sweep may be released.
 *
 * Cost: one more neighbour for two vertices, until the first of them departs, changes the chance
 * of any two sweeps by a factor within e^(+-epsilon), rounding included.
 * docs/internals/once.md has the argument. */
#ifndef DPGRAPH_NOISE_DEPARTURE_H
#define DPGRAPH_NOISE_DEPARTURE_H

#include "noise/key.h"

#define SWEEP_LENGTH 0x1p-20

/* Z has a density in proportion to z^m below 1, and to z^-(1 + m) above. This is m. */
#define DEPARTURE_TAIL 2.25

/* No vertex departs this soon. */
#define SWEEP_BEFORE_ALL (-(INT64_C(1) << 30))

/* Public. */
typedef struct {
    int64_t sweeps; /* a / h: how much longer each neighbour keeps a vertex. It may be 0 */
    double loss;    /* 1 - e^-a */
} DepartureRate;

/* Private. After sweep t the sum is e^(h t - a d) - missed. */
typedef struct {
    double threshold;
    double missed; /* what neighbours that have since departed kept out of the sum */
    uint32_t degree;
} Departure;

/* The largest a that `epsilon` pays for, up to one at which noise no longer matters. */
DepartureRate departure_rate(double epsilon);

/* Z. The label `vertex` must be new under this key. */
double departure_threshold(const NoiseKey *key, uint32_t vertex);

/* These two give the sweep in which the vertex departs unless it loses more neighbours, which is
 * private until it comes. A sweep given earlier still stands if it is sooner. */
int64_t departure_start(Departure *departure, DepartureRate rate, double threshold,
                        uint32_t degree);

/* Takes 1 off the degree for all sweeps after `last`, in which the vertex did not depart. */
int64_t departure_lose_neighbour(Departure *departure, DepartureRate rate, int64_t last);

#endif
