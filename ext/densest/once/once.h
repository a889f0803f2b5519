/* The densest set under release=once: noisy counts of the edges in slices of a public ranking.
 *
 * Sensitivity: an edge counts in one slice, that of its lower-ranked end. See
 * docs/internals/once.md. */
#ifndef DPGRAPH_DENSEST_ONCE_ONCE_H
#define DPGRAPH_DENSEST_ONCE_ONCE_H

#include "mechanism/algorithm.h"

extern const Algorithm ONCE_DENSEST;

#endif
