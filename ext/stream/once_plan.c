#include "stream/plan.h"

Plan once_plan(const Options *options) {
    Plan plan = {0};
    plan_split(options, (const double[ANSWER_COUNT]){1, 1, 1}, &plan);
    return plan;
}
