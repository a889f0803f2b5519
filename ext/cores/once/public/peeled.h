/* All that the peeling releases, with its public settings. */
#ifndef DPGRAPH_CORES_ONCE_PUBLIC_PEELED_H
#define DPGRAPH_CORES_ONCE_PUBLIC_PEELED_H

#include <stdint.h>

typedef struct {
    uint32_t vertices;
    const uint32_t *order;   /* the vertices as they departed */
    const int64_t *sweeps;   /* by place in `order`, and so never falling */
    double sweeps_per_level; /* 0 if the budget was too small to look at the edges */
    double sweeps_per_noise; /* those of 1 / epsilon levels, the unit of noise */
    double most_above;       /* the proved bounds on a sweep's distance from the true core's */
    double most_below;
    double edges; /* the release's noisy count */
} Peeled;

static inline double peeled_level(const Peeled *peeled, uint32_t place) {
    return (double)peeled->sweeps[place] / peeled->sweeps_per_level;
}

#endif
