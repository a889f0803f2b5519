/* The densest subgraph under method=reference: sample the edges, test the sample's density against
 * a rising threshold, and run a static private solver whenever the test is above. Each release
 * carries a count of the set's sampled edges, of sensitivity 1, with discrete Laplace noise.
 * See docs/internals/reference-densest.md. */
#ifndef DPGRAPH_DENSEST_REFERENCE_REFERENCE_H
#define DPGRAPH_DENSEST_REFERENCE_REFERENCE_H

#include "mechanism/algorithm.h"

extern const Algorithm REFERENCE_DENSEST;

#endif
