/* How many inner steps a release gets. It sees published counts only, so no constant here can cost
 * privacy. */
#ifndef DPGRAPH_STREAM_INNER_STEPS_H
#define DPGRAPH_STREAM_INNER_STEPS_H

#include "mechanism/edge_counter.h"

/* For release number `release`, from 1, after `done` inner steps. `total` is not negative. */
uint64_t inner_steps(NoisyTotal total, uint64_t release, uint64_t done);

#endif
