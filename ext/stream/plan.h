/* Which algorithms a method runs for a set of options, in what order and on what budget. */
#ifndef DPGRAPH_STREAM_PLAN_H
#define DPGRAPH_STREAM_PLAN_H

#include "mechanism/algorithm.h"

/* An answer's algorithm is left NULL when it does not run. They run in the order of Answer. The
 * cores algorithm may run for the sake of another answer although `cores` is off. */
typedef struct {
    const Algorithm *algorithm[ANSWER_COUNT];
    double epsilon[ANSWER_COUNT];
} Plan;

Plan plan_for(const Options *options);

#endif
