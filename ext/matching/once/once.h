/* The matching under release=once: the exact maximum, plus discrete Laplace noise.
 *
 * Sensitivity: taking away one edge, or all the edges of one vertex, lowers the maximum by at most
 * 1. See docs/internals/once.md. */
#ifndef DPGRAPH_MATCHING_ONCE_ONCE_H
#define DPGRAPH_MATCHING_ONCE_ONCE_H

#include "mechanism/algorithm.h"

extern const Algorithm ONCE_MATCHING;

#endif
