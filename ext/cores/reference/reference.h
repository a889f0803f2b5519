/* Reference core numbers: the paper's sparse level structure.
 *
 * Sensitivity: given the public levels, an edge adds at most 1 to the queries of its two ends, and
 * to no others. Cost: each end has one sparse vector per group and level below the top, and these
 * split the share evenly; it is charged as "cores.level_tests". docs/internals/reference-cores.md
 * has the argument. */
#ifndef DPGRAPH_CORES_REFERENCE_REFERENCE_H
#define DPGRAPH_CORES_REFERENCE_REFERENCE_H

#include "mechanism/algorithm.h"

extern const Algorithm REFERENCE_CORES;

#endif
