/* The budget of a run of counts over one sample of the edges, whose rate never rises. An edge that
 * is probably not in the sample costs less, so a count may use a larger epsilon than it is charged.
 * That gain fades as earlier counts betray the edge's coin. See
 * docs/internals/practical-densest.md. */
#ifndef DPGRAPH_DENSEST_PRACTICAL_SAMPLED_BUDGET_H
#define DPGRAPH_DENSEST_PRACTICAL_SAMPLED_BUDGET_H

enum {
    MOST_HALVINGS = 31 /* of the rate */
};

/* Public. */
typedef struct {
    double unspent;
    double discount; /* the sum of the epsilons used, less the sum of the charges */
} SampledBudget;

/* The epsilon for counts of sensitivity 1 in the sample at `rate`: `wanted`, or less if that would
 * cost more than `share` of what is left. The share is below 1. */
double sampled_budget_spend(SampledBudget *budget, double rate, double share, double wanted);

#endif
