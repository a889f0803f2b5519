/* The public half of the practical densest set: when to survey the candidates, at what rate and
 * cost, and what the noisy counts say. It never sees an edge. */
#ifndef DPGRAPH_DENSEST_PRACTICAL_PUBLIC_SURVEY_H
#define DPGRAPH_DENSEST_PRACTICAL_PUBLIC_SURVEY_H

#include "base/codec.h"
#include "densest/practical/public/slices.h"
#include "densest/practical/sampled_budget.h"

/* What is believed of a vertex set. */
typedef struct {
    uint32_t size; /* 0 before the first survey */
    double density;
    double variance;
} Belief;

typedef struct {
    double eta;
    double full_rate_peak;
    SampledBudget budget;
    uint64_t done;
    uint32_t halvings;
    uint32_t last_peak;
    uint32_t due_peak; /* the next survey comes when the ladder's peak reaches this */
    uint64_t due_step; /* or else at this step */
    uint32_t stalls;   /* surveys in a row that were due to the step alone */
} Schedule;

typedef struct {
    uint64_t index;
    uint32_t halvings; /* of the sampling rate; never fewer than in the survey before */
    double epsilon;    /* for each slice's count, already paid for */
    SliceShape shape;
} Survey;

Schedule schedule_start(double epsilon, double eta, const ReleasedCores *cores);

Survey survey_plan(Schedule *schedule, Belief held, const ReleasedCores *cores);

/* Picks the candidate that ends with slice `*last`. False if the held set is still better. */
bool survey_choose(Survey survey, const Slices *slices, const int64_t *noisy_counts, Belief *held,
                   uint32_t *last);

/* Follows each survey. */
void schedule_next(Schedule *schedule, Belief held, uint64_t step);

/* The step at which a survey comes although the peak has not risen. */
uint64_t schedule_due_step(const Schedule *schedule, uint32_t vertices);

void schedule_save(const Schedule *schedule, Writer *writer);

/* Follows `schedule_start`. */
void schedule_load(Schedule *schedule, Reader *reader, uint64_t step);

#endif
