/* Reference matching size: the paper's sampled count of good edges, for each guess of the
 * arboricity.
 *
 * Sensitivity: given the public sampling rates, an edge changes the size of a guess's sample by at
 * most 2. Cost: the guesses split the share evenly, and each halves its part between two sparse
 * vectors, charged as "matching.estimate(arboricity=A)" and "matching.subsample(arboricity=A)".
 * docs/internals/reference-matching.md has the argument. */
#ifndef DPGRAPH_MATCHING_REFERENCE_REFERENCE_H
#define DPGRAPH_MATCHING_REFERENCE_REFERENCE_H

#include "mechanism/algorithm.h"

extern const Algorithm REFERENCE_MATCHING;

#endif
