/* Privacy rests on the call to `sampled_budget_spend` and on a rate that never rises. The constants
 * only shape the answers; see docs/internals/practical-densest.md for how they were fitted. */
#include "densest/practical/public/survey.h"

#include <math.h>

#include "base/limits.h"
#include "base/real.h"

/* Timing. A stall is a survey that comes by the step count, because the peak has not risen. */
#define FIRST_PEAK 2.0 /* times the ladder's resolution */
#define STRIDE 3.2     /* the peak's growth between surveys, over the root of their noise */
#define LONGEST_STRIDE 0.25
#define FIRST_STEP 0.6     /* times the vertices; no stall comes sooner */
#define FEWEST_STEPS 200.0 /* the same, times 1 / epsilon */
#define STALL_STRIDE 0.5   /* e-folds of the step count from one survey to a stall */
#define STALLS_TO_TIRE 4.0 /* so many in a row double the stride and halve the share */

/* Spending. Shares are of the budget left. */
#define DECAY 0.75 /* the budget left falls as this power of the peak */
#define FIRST_SHARE 0.08
#define STALL_SHARE 0.16
#define LARGEST_SHARE 0.4
#define FINEST_NOISE 0.001 /* relative; no survey pays for less */
#define FEWEST_EDGES 0.5   /* times peak^2: what a set worth releasing is taken to hold */
#define MOST_EDGES 10.0

/* Sampling. A large budget gains little from secret coins, so it keeps more edges. */
#define FULL_RATE_PEAK 3.2 /* over eta; the rate falls from about here */
#define AMPLE_EPSILON 0.15
#define AMPLEST 3.0

/* Slicing. */
#define SMALLEST_SLICE 0.7 /* times the peak */
#define CLEAR_OF_NOISE 9.0 /* and enough for this many noise scales of edges */
#define COARSENESS 4.5     /* a slice's growth, over the root of the relative noise */
#define FINEST_GROWTH 0.08
#define WIDEST_GROWTH 0.75

/* Choosing. */
#define CAUTION 1.4       /* standard errors taken off each candidate */
#define CLIFF_FAVOUR 1.05 /* for a candidate that the ranking itself sets apart */
#define LOYALTY 0.9       /* the held set stays if this part of its density beats the winner */
#define DOUBT 0.4         /* by this many standard errors */
#define EXPECTED_GAIN 0.05
#define GAIN_DOUBT 0.01 /* variance of the new density, over the square of the old */
#define SURPRISE 0.5    /* the same, over the square of the distance between them */
#define CURSE 0.15      /* standard errors by which a winner is lucky */

static uint64_t step_at_least(double step) {
    return step <= (double)MAX_STEPS ? (uint64_t)ceil(step) : UINT64_MAX;
}

Schedule schedule_start(double epsilon, double eta, const ReleasedCores *cores) {
    double first = real_clamp(ceil(FIRST_PEAK * cores->resolution), 1, UINT32_MAX);
    double ample = real_clamp(sqrt(epsilon / AMPLE_EPSILON), 1, AMPLEST);
    return (Schedule){.eta = eta,
                      .full_rate_peak = FULL_RATE_PEAK * ample / eta,
                      .budget = {epsilon, 0},
                      .due_peak = (uint32_t)first,
                      .due_step = step_at_least(FEWEST_STEPS / epsilon)};
}

/* The edges expected in a set worth releasing. */
static double edges_expected(Belief held, double peak) {
    return fmax(fmin(held.density * held.size, MOST_EDGES * peak * peak),
                FEWEST_EDGES * peak * peak + 1);
}

/* The rate falls faster than 1 / peak, so a graph that grows denser keeps fewer edges. */
static uint32_t halvings_at(const Schedule *schedule, double peak) {
    double excess = peak / schedule->full_rate_peak;
    int exponent = 0;
    frexp(excess * sqrt(excess), &exponent);
    return (uint32_t)real_clamp(exponent - 1, 0, MOST_HALVINGS);
}

/* The shares of a run of stalls have a finite sum, so that a long quiet leaves most of the budget.
 */
static double share_for(const Schedule *schedule, uint32_t peak) {
    if (peak < schedule->due_peak) {
        double tired = schedule->stalls / STALLS_TO_TIRE;
        return STALL_SHARE / (1 + tired * tired);
    }
    double share = 1 - real_pow((double)schedule->last_peak / peak, DECAY);
    return schedule->done > 0 ? fmin(share, LARGEST_SHARE) : FIRST_SHARE;
}

Survey survey_plan(Schedule *schedule, Belief held, const ReleasedCores *cores) {
    double peak = fmax(cores->peak, 1);
    uint32_t halvings = halvings_at(schedule, peak);
    halvings = halvings > schedule->halvings ? halvings : schedule->halvings;
    double rate = ldexp(1, -(int)halvings);
    double edges = edges_expected(held, peak);
    double epsilon = sampled_budget_spend(&schedule->budget, rate, share_for(schedule, cores->peak),
                                          1 / (FINEST_NOISE * edges * rate));
    double noise = 1 / (epsilon * rate);
    SliceShape shape = {
        fmax(SMALLEST_SLICE * peak, CLEAR_OF_NOISE * noise / fmax(held.density, peak / 4)),
        real_clamp(COARSENESS * sqrt(noise / edges), FINEST_GROWTH, WIDEST_GROWTH)};
    schedule->stalls = cores->peak < schedule->due_peak ? schedule->stalls + 1 : 0;
    schedule->halvings = halvings;
    schedule->last_peak = cores->peak;
    return (Survey){schedule->done++, halvings, epsilon, shape};
}

/* The variance is that of the discrete Laplace noise and of the sampling. */
static Belief measure(Survey survey, uint32_t size, double sampled_edges, uint32_t terms) {
    double rate = ldexp(1, -(int)survey.halvings);
    double spread = -real_expm1(-survey.epsilon);
    double variance = terms * 2 * (1 - spread) / (spread * spread);
    variance += fmax(sampled_edges, 0) * (1 - rate);
    double scale = 1 / (rate * size);
    return (Belief){size, sampled_edges * scale, variance * scale * scale};
}

static double possible(double density, uint32_t size) {
    return real_clamp(density, 0, (size - 1) / 2.0);
}

/* A new set is seldom far from the one it replaces, so that one's density is evidence too. */
static Belief weigh(Belief measured, Belief held) {
    measured.density -= CURSE * sqrt(measured.variance);
    if (held.size > 0) {
        double expected = held.density * (1 + EXPECTED_GAIN);
        double surprise = measured.density - expected;
        double doubt =
            held.variance + GAIN_DOUBT * expected * expected + SURPRISE * surprise * surprise;
        double gain = doubt > 0 ? doubt / (doubt + measured.variance) : 1;
        measured.density = expected + gain * surprise;
        measured.variance *= gain;
    }
    measured.density = possible(measured.density, measured.size);
    return measured;
}

bool survey_choose(Survey survey, const Slices *slices, const int64_t *noisy_counts, Belief *held,
                   uint32_t *last) {
    Belief best = {0};
    double best_bound = -INFINITY;
    double edges = 0;
    for (uint32_t slice = 0; slice < slices->count; slice++) {
        edges += (double)noisy_counts[slice];
        Belief candidate = measure(survey, slices->size[slice], edges, slice + 1);
        double favour = slices->ends_at_cliff[slice] ? CLIFF_FAVOUR : 1;
        double bound = favour * possible(candidate.density, candidate.size) -
                       CAUTION * sqrt(candidate.variance);
        if (bound >= best_bound) {
            best = candidate;
            best_bound = bound;
            *last = slice;
        }
    }
    double held_bound = LOYALTY * held->density - DOUBT * sqrt(held->variance + best.variance);
    if (best.size == 0 || (held->size > 0 && held_bound > best.density)) {
        return false;
    }
    *held = weigh(best, *held);
    return true;
}

/* Noisy surveys come seldom, so that each gets more. */
void schedule_next(Schedule *schedule, Belief held, uint64_t step) {
    double noise = 1 / (schedule->budget.unspent * edges_expected(held, schedule->last_peak));
    double stride = fmax(fmin(STRIDE * sqrt(noise), LONGEST_STRIDE), schedule->eta / 2);
    double due_peak = floor(schedule->last_peak * (1 + stride)) + 1;
    double wait = real_exp(STALL_STRIDE * (1 + schedule->stalls / STALLS_TO_TIRE));
    schedule->due_peak = (uint32_t)fmax(due_peak, schedule->due_peak);
    schedule->due_step = step_at_least((double)step * wait);
}

uint64_t schedule_due_step(const Schedule *schedule, uint32_t vertices) {
    uint64_t first = (uint64_t)(FIRST_STEP * vertices);
    return schedule->due_step > first ? schedule->due_step : first;
}

void schedule_save(const Schedule *schedule, Writer *writer) {
    write_f64(writer, schedule->budget.unspent);
    write_f64(writer, schedule->budget.discount);
    write_varint(writer, schedule->done);
    write_varint(writer, schedule->halvings);
    write_varint(writer, schedule->last_peak);
    write_varint(writer, schedule->due_peak);
    write_varint(writer, schedule->due_step);
    write_varint(writer, schedule->stalls);
}

void schedule_load(Schedule *schedule, Reader *reader, uint64_t step) {
    SampledBudget budget;
    budget.unspent = read_f64(reader);
    budget.discount = read_f64(reader);
    if (reader_require(reader, budget.unspent > 0 && budget.unspent <= schedule->budget.unspent &&
                                   budget.discount >= 0)) {
        schedule->budget = budget;
    }
    schedule->done = read_at_most(reader, step);
    schedule->halvings = (uint32_t)read_at_most(reader, MOST_HALVINGS);
    schedule->last_peak = (uint32_t)read_at_most(reader, MAX_VERTICES);
    schedule->due_peak = (uint32_t)read_at_most(reader, UINT32_MAX);
    reader_require(reader, schedule->due_peak > schedule->last_peak);
    schedule->due_step = read_varint(reader);
    schedule->stalls = (uint32_t)read_at_most(reader, UINT16_MAX);
}
