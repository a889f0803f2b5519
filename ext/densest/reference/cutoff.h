/* One vertex's private cut-off in a round of `weights`. A sparse vector test walks the public
 * positions 0, 1, ... and asks at each whether `quota` of the vertex's edges lie at or before it.
 * An edge moves each such count by at most 1. See docs/internals/reference-densest.md. */
#ifndef DPGRAPH_DENSEST_REFERENCE_CUTOFF_H
#define DPGRAPH_DENSEST_REFERENCE_CUTOFF_H

#include "noise/sparse_vector.h"

#define NO_CUTOFF UINT64_MAX

/* False if not even all `degree` edges would make the test above before `end`. */
bool cutoff_is_possible(const SparseVector *test, double quota, uint32_t degree, uint64_t end);

/* The first position before `end` that is above. `positions` are the edges', ascending. */
uint64_t cutoff_find(const SparseVector *test, double quota, const uint64_t *positions,
                     uint32_t degree, uint64_t end);

#endif
