/* The public half of the practical densest set: when to survey the candidates, what rate and cost
 * to ask for, and what the noisy counts say. It never sees an edge. */
#ifndef DPGRAPH_DENSEST_PRACTICAL_PUBLIC_SURVEY_H
#define DPGRAPH_DENSEST_PRACTICAL_PUBLIC_SURVEY_H

#include "base/codec.h"
#include "densest/practical/public/constants.h"
#include "densest/practical/public/slices.h"
#include "densest/practical/sampled_budget.h"
#include "mechanism/options.h"

/* What is believed of a vertex set. */
typedef struct {
    uint32_t size; /* 0 before the first survey */
    double density;
    double variance;
} Belief;

typedef struct {
    const SurveyConstants *constants;
    bool in_batches; /* surveys wait for the end of a release */
    double eta;
    double full_rate_peak;
    uint32_t last_peak;
    uint32_t due_peak; /* the next survey comes when the ladder's peak reaches this */
    uint64_t due_step; /* or else at this step */
    uint32_t stalls;   /* surveys in a row that were due to the step alone */
} Schedule;

Schedule schedule_start(double epsilon, const Options *options, const ReleasedCores *cores);

SurveyRequest survey_request(const Schedule *schedule, const SampledBudget *budget, Belief held,
                             uint32_t peak);
SliceShape survey_shape(const Schedule *schedule, SurveyGrant grant, Belief held, uint32_t peak);

/* Picks the candidate that ends with slice `*last`. False if the held set is still better. */
bool survey_choose(const Schedule *schedule, SurveyGrant grant, const Slices *slices,
                   const int64_t *noisy_counts, Belief *held, uint32_t *last);

/* Follows each survey. */
void schedule_next(Schedule *schedule, const SampledBudget *budget, Belief held, uint32_t peak,
                   uint64_t step);

/* The step at which a survey comes although the peak has not risen. */
uint64_t schedule_due_step(const Schedule *schedule, uint32_t vertices);

void schedule_save(const Schedule *schedule, Writer *writer);

/* Follows `schedule_start`. */
void schedule_load(Schedule *schedule, Reader *reader);

#endif
