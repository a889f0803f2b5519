/* What sets one revision of the practical densest set apart from another. None of it can cost
 * privacy. A stall is a survey that comes by the step count, because the peak has not risen. */
#ifndef DPGRAPH_DENSEST_PRACTICAL_PUBLIC_CONSTANTS_H
#define DPGRAPH_DENSEST_PRACTICAL_PUBLIC_CONSTANTS_H

#include <stdint.h>

typedef struct {
    /* Timing. */
    double first_peak; /* times the ladder's resolution */
    double stride;     /* the peak's growth between surveys, over the root of their noise */
    double longest_stride;
    double first_step;   /* times the vertices; no stall comes sooner */
    double stall_stride; /* e-folds of the step count from one survey to a stall */

    /* Spending. Shares are of the budget left. */
    double decay; /* the budget left falls as this power of the peak */
    double first_share;
    double stall_share;

    /* Slicing. */
    double smallest_slice; /* times the peak */
    double clear_of_noise; /* and enough for this many noise scales of edges */
    double coarseness;     /* a slice's growth, over the root of the relative noise */
    double widest_growth;

    /* Choosing. */
    double caution; /* standard errors taken off each candidate */
    double loyalty; /* the held set stays if this part of its density beats the winner */
    double doubt;   /* by this many standard errors */
    double expected_gain;
    double gain_doubt; /* variance of the new density, over the square of the old */
    double surprise;   /* the same, over the square of the distance between them */
    double curse;      /* standard errors by which a winner is lucky */

    /* Growth between surveys. */
    double growth_share; /* of the densest set's epsilon */
    double patience;
    double lead; /* of the steps so far */
} SurveyConstants;

extern const SurveyConstants SURVEY_CONSTANTS_2;

const SurveyConstants *survey_constants(uint32_t revision);

#endif
