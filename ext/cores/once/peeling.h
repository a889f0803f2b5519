/* Private peeling. Each sweep visits the remaining vertices by rising index, and one that departs
 * is gone before the next is visited. See docs/internals/once.md. */
#ifndef DPGRAPH_CORES_ONCE_PEELING_H
#define DPGRAPH_CORES_ONCE_PEELING_H

#include "cores/once/public/peeled.h"
#include "graph/adjacency.h"
#include "noise/departure.h"

/* Lists the vertices in `order` as they depart, and the sweep of each in the same place of
 * `sweeps`. Both may be released. */
Status peel_privately(const Adjacency *graph, DepartureRate rate, const NoiseKey *key,
                      const Interrupt *interrupt, uint32_t *order, int64_t *sweeps);

/* Puts the public settings beside the two lists. */
Peeled peeled_of(DepartureRate rate, uint32_t vertices, const uint32_t *order,
                 const int64_t *sweeps, double noisy_edges);

#endif
