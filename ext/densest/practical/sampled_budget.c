#include "densest/practical/sampled_budget.h"

#include <math.h>

#include "base/real.h"

/* Counts are all but exact here, and e^epsilon is far from overflow. */
#define LARGEST_EPSILON 30.0

double sampled_budget_spend(SampledBudget *budget, double rate, double share, double wanted) {
    double exposed = fmin(rate * real_exp(budget->discount), 1);
    double affordable = real_log1p(real_expm1(share * budget->unspent) / exposed);
    double epsilon = fmin(fmin(wanted, affordable), LARGEST_EPSILON);
    double charge = real_log1p(exposed * real_expm1(epsilon));
    budget->unspent -= charge;
    budget->discount += fmax(epsilon - charge, 0);
    return epsilon;
}
