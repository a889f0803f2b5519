#include "cores/reference/groups.h"

#include <math.h>

#include "base/real.h"
#include "mechanism/chernoff.h"

/* Counts are doubles here, because a tiny eta takes them past any integer type. */
typedef struct {
    const Options *options;
    double epsilon;
    double vertices;
    double top;
} Shape;

static SparseVectorCost test_cost(const Shape *shape, double groups) {
    return (SparseVectorCost){shape->epsilon / (2 * groups * shape->top), 1, 1};
}

/* Half of this answer's beta is for noise and half for sampling, spread over all sparse vectors. */
static double beta_each(const Shape *shape, double groups) {
    return shape->options->beta / ANSWER_COUNT / 2 / (shape->vertices * groups * shape->top);
}

static double test_error(const Shape *shape, double groups) {
    return sparse_vector_error(test_cost(shape, groups), (double)shape->options->steps,
                               beta_each(shape, groups));
}

/* The degree from which on noise moves a threshold by less than a factor 1 + eta. */
static double noise_floor(const Shape *shape, double groups) {
    double eta = shape->options->eta;
    return test_error(shape, groups) * (1 + eta) / eta;
}

static double degree_at(double eta, double exponent) {
    return real_exp(exponent * real_log1p(eta));
}

/* More groups reach lower, and leave each less budget. Finds the most that stay above the floor. */
static uint32_t affordable_groups(const Shape *shape, double exponents) {
    uint32_t count = 0;
    for (uint32_t more = UINT32_C(1) << 30; more > 0; more /= 2) {
        double tried = count + more;
        if (tried <= exponents && shape->top < UINT32_MAX &&
            degree_at(shape->options->eta, exponents - tried) >= noise_floor(shape, tried)) {
            count += more;
        }
    }
    return count;
}

Groups groups_for(const Options *options, double epsilon) {
    double eta = options->eta;
    double vertices = fmax(2, fmax(options->max_vertices, options->range_size));
    Shape shape = {options, epsilon, vertices,
                   fmax(1, ceil(2 * real_log(vertices) / real_log1p(eta)) - 1)};
    double exponents = floor(real_log(vertices - 1) / real_log1p(eta)) + 1;
    Groups groups = {.count = affordable_groups(&shape, exponents), .eta = eta};
    if (groups.count == 0) {
        groups.resolution = fmax(vertices, ceil(noise_floor(&shape, 1) + test_error(&shape, 1)));
        return groups;
    }
    double log_odds = -real_log(beta_each(&shape, groups.count) / 2);
    groups.top = (uint32_t)shape.top;
    groups.cost = test_cost(&shape, groups.count);
    groups.error = test_error(&shape, groups.count);
    groups.sample = (1 + eta) * chernoff_mean_needed(eta, groups.error, log_odds);
    groups.first_exponent = exponents - groups.count;
    groups.resolution = group_at(&groups, 0).at_most + 1;
    return groups;
}

Group group_at(const Groups *groups, uint32_t index) {
    double degree = degree_at(groups->eta, groups->first_exponent + index);
    if (degree <= groups->sample) {
        return (Group){1, degree, degree - groups->error, floor(degree + groups->error)};
    }
    double growth = 1 + groups->eta;
    return (Group){groups->sample / degree, groups->sample, degree / growth,
                   floor(degree * growth)};
}
