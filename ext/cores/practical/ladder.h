/* Practical core numbers: the count-once ladder.
 *
 * Sensitivity: given the public levels, an edge adds 1 to the count of at most one rung at each
 * of its ends. Cost: each of the two rungs takes half the share, charged as "cores.ladder".
 * docs/internals/practical-cores.md has the argument. */
#ifndef DPGRAPH_CORES_PRACTICAL_LADDER_H
#define DPGRAPH_CORES_PRACTICAL_LADDER_H

#include "mechanism/algorithm.h"

extern const Algorithm LADDER_CORES;

#endif
