#include "stream/plan.h"

#include "cores/practical/ladder.h"
#include "cores/reference/reference.h"
#include "densest/practical/practical.h"
#include "densest/reference/reference.h"
#include "matching/practical/practical.h"
#include "matching/reference/reference.h"

/* Each enabled answer's part of epsilon, by the user's weights or else by `usual`. */
static void split(const Options *options, const double usual[ANSWER_COUNT], Plan *plan) {
    double weight[ANSWER_COUNT] = {0};
    double sum = 0;
    for (int answer = 0; answer < ANSWER_COUNT; answer++) {
        if (options->enabled[answer]) {
            weight[answer] = options->weight[answer] > 0 ? options->weight[answer] : usual[answer];
            sum += weight[answer];
        }
    }
    for (int answer = 0; answer < ANSWER_COUNT; answer++) {
        plan->epsilon[answer] = options->epsilon * (weight[answer] / sum);
    }
}

/* With `cores` off, an answer that leans on them gives the cores algorithm part of its share. */
static void fund_cores(const Options *options, Answer from, double part, Plan *plan) {
    if (!options->enabled[ANSWER_CORES]) {
        plan->epsilon[ANSWER_CORES] = plan->epsilon[from] * part;
        plan->epsilon[from] -= plan->epsilon[ANSWER_CORES];
    }
}

static Plan practical_plan(const Options *options) {
    Plan plan = {0};
    plan.algorithm[ANSWER_CORES] = &LADDER_CORES;

    plan.algorithm[ANSWER_DENSEST] = &PRACTICAL_DENSEST;

    plan.algorithm[ANSWER_MATCHING] = &PRACTICAL_MATCHING;

    double usual[ANSWER_COUNT] = {0.70, 0.09, 0.21};
    if (!options->enabled[ANSWER_CORES]) {
        usual[ANSWER_DENSEST] += usual[ANSWER_CORES];
    }
    split(options, usual, &plan);
    fund_cores(options, ANSWER_DENSEST, 0.85, &plan);
    return plan;
}

static Plan reference_plan(const Options *options) {
    Plan plan = {0};
    plan.algorithm[ANSWER_CORES] = &REFERENCE_CORES;

    plan.algorithm[ANSWER_DENSEST] = &REFERENCE_DENSEST;

    plan.algorithm[ANSWER_MATCHING] = &REFERENCE_MATCHING;

    split(options, (const double[ANSWER_COUNT]){1, 1, 1}, &plan);
    if (options->arboricity == 0) {
        fund_cores(options, ANSWER_MATCHING, 0.5, &plan);
    }
    return plan;
}

Plan plan_for(const Options *options) {
    Plan plan =
        options->method == METHOD_PRACTICAL ? practical_plan(options) : reference_plan(options);
    for (int answer = 0; answer < ANSWER_COUNT; answer++) {
        if (plan.epsilon[answer] < MIN_USEFUL_EPSILON) {
            plan.algorithm[answer] = NULL;
        }
    }
    return plan;
}
