/* The public constants of the level structure, worked out in docs/internals/reference-cores.md.
 * Group 0 is the lowest that noise does not drown. */
#ifndef DPGRAPH_CORES_REFERENCE_GROUPS_H
#define DPGRAPH_CORES_REFERENCE_GROUPS_H

#include "mechanism/options.h"
#include "noise/sparse_vector.h"

typedef struct {
    uint32_t count;        /* 0 when even the densest graph would be drowned */
    uint32_t top;          /* the highest level, F - 1 */
    SparseVectorCost cost; /* of one vertex at one level of one group */
    double error;          /* the bound on a test's noise */
    double sample;         /* a group with a larger degree samples down to this */
    double eta;
    double first_exponent;
    double resolution;
} Groups;

typedef struct {
    double rate;
    double threshold; /* for the sampled degree */
    double at_least;  /* a vertex that moves up has this many neighbours at its level or above */
    double at_most;   /* no vertex below the top has a larger core */
} Group;

Groups groups_for(const Options *options, double epsilon);

/* `index` may be `count`: the group that would come next. */
Group group_at(const Groups *groups, uint32_t index);

#endif
