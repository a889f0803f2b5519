/* Which algorithms a method runs for a set of options, in what order and on what budget. */
#ifndef DPGRAPH_STREAM_PLAN_H
#define DPGRAPH_STREAM_PLAN_H

#include "mechanism/algorithm.h"

/* An answer's algorithm is left NULL when it does not run. They run in the order of Answer. The
 * cores algorithm may run for the sake of another answer although `cores` is off. */
typedef struct {
    const Algorithm *algorithm[ANSWER_COUNT];
    double epsilon[ANSWER_COUNT];
    double count_epsilon; /* for the number of edges, unless release=row */
} Plan;

Plan plan_for(const Options *options);

/* For the files that make plans. Those leave the count of edges to `plan_for`. */
Plan once_plan(const Options *options);

/* Gives each enabled answer its part of epsilon, by the user's weights or else by `usual`. */
void plan_split(const Options *options, const double usual[ANSWER_COUNT], Plan *plan);

/* With `cores` off, an answer that leans on them gives the cores algorithm part of its share. */
void plan_fund_cores(const Options *options, Answer from, double part, Plan *plan);

#endif
