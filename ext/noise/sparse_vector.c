#include "noise/sparse_vector.h"

#include <math.h>

#include "base/limits.h"
#include "base/real.h"
#include "noise/draw.h"

/* Each step has an independent Exp(1) mark, and its noise is the Laplace value that is exceeded
 * with probability 1 - exp(-mark). Marks are drawn from the top of a tree of spans of steps, each
 * with the least mark in it, so a span in which no test can be above is passed over whole. */

#define NO_STEP UINT64_MAX
#define ALL_STEPS (MAX_STEPS + 2)
#define LN2 0.6931471805599453

/* A draw is at most 45.1, and a mark is a sum of draws over span lengths 1, 2, 3, 5, 9 and so on.
 */
#define ABOVE_EVERY_MARK 128

enum {
    THRESHOLD_LABEL,
    ROOT_LABEL,
    SPAN_GROWTH = 16
};

/* Steps `first` to `end - 1`, counted from the test's `since`. */
typedef struct {
    uint64_t first;
    uint64_t end;
    double least_mark;
} Span;

typedef struct {
    const NoiseKey *key;
    uint64_t label;
    double hazard; /* a step is above when its mark is below this */
    uint64_t first;
    uint64_t end;
} Search;

static double threshold_scale(SparseVectorCost cost) {
    return cost.sensitivity / (cost.epsilon / 2);
}

static double step_scale(SparseVectorCost cost) {
    return 2.0 * cost.limit * cost.sensitivity / (cost.epsilon / 2);
}

SparseVector sparse_vector_start(const NoiseKey *key, uint64_t instance, SparseVectorCost cost,
                                 uint64_t first_step) {
    double noise = threshold_scale(cost) * noise_laplace(key, instance, THRESHOLD_LABEL);
    return (SparseVector){.key = key,
                          .instance = instance,
                          .threshold_noise = noise,
                          .step_scale = step_scale(cost),
                          .limit = cost.limit,
                          .since = first_step};
}

/* -ln P(Laplace(1) < gap). */
static double hazard_at(double gap) {
    return gap > 0 ? -real_log1p(-0.5 * real_exp(-gap)) : LN2 - gap;
}

/* Exponentials have no memory: one part inherits the least mark, and the other's exceeds it as in
 * a fresh race between the two. The endless span sheds short heads, so near steps lie shallow. */
static void divide(const Search *search, Span span, Span *head, Span *tail) {
    uint64_t cut = span.first + (span.end - span.first) / 2;
    if (span.end == ALL_STEPS && span.first < cut / SPAN_GROWTH) {
        cut = span.first == 0 ? 1 : span.first * SPAN_GROWTH;
    }
    double in_head = noise_exponential(search->key, search->label, 2 * cut);
    double in_tail = noise_exponential(search->key, search->label, 2 * cut + 1);
    double lead = in_head / (double)(cut - span.first) - in_tail / (double)(span.end - cut);
    *head = (Span){span.first, cut, span.least_mark + (lead > 0 ? lead : 0)};
    *tail = (Span){cut, span.end, span.least_mark + (lead > 0 ? 0 : -lead)};
}

/* Recurses into heads only, which halve: at most 60 deep. */
static uint64_t first_above_in(const Search *search, Span span) {
    while (span.least_mark < search->hazard && span.first < search->end) {
        if (span.end - span.first == 1) {
            return span.first;
        }
        Span head;
        divide(search, span, &head, &span);
        uint64_t found = head.end > search->first ? first_above_in(search, head) : NO_STEP;
        if (found != NO_STEP) {
            return found;
        }
    }
    return NO_STEP;
}

static uint64_t first_above(const SparseVector *test, double query, double threshold,
                            uint64_t first, uint64_t last) {
    first = first > test->since ? first : test->since;
    if (sparse_vector_exhausted(test) || first > last || last > MAX_STEPS) {
        return NO_STEP;
    }
    double gap = ((threshold - query) + test->threshold_noise) / test->step_scale;
    Search search = {test->key, test->instance + test->aboves, hazard_at(gap), first - test->since,
                     last - test->since + 1};
    if (search.hazard == 0) {
        return NO_STEP;
    }
    if (search.hazard > ABOVE_EVERY_MARK) {
        return first;
    }
    double least = noise_exponential(search.key, search.label, ROOT_LABEL) / (double)ALL_STEPS;
    uint64_t found = first_above_in(&search, (Span){0, ALL_STEPS, least});
    return found == NO_STEP ? NO_STEP : test->since + found;
}

uint64_t sparse_vector_next_above(const SparseVector *test, double query, double threshold,
                                  uint64_t from) {
    return first_above(test, query, threshold, from, MAX_STEPS);
}

uint64_t sparse_vector_above_between(const SparseVector *test, double query, double threshold,
                                     uint64_t from, uint64_t last) {
    return first_above(test, query, threshold, from, last);
}

bool sparse_vector_is_above(const SparseVector *test, double query, double threshold,
                            uint64_t step) {
    return first_above(test, query, threshold, step, step) != NO_STEP;
}

/* A query 45 scales short is above at some step with probability 1.4%. One that is nearer gets two
 * scales of room, which brings e^2 visits for each true above. */
double sparse_vector_ceiling(const SparseVector *test, double query, double threshold) {
    double quiet = threshold + test->threshold_noise - 45 * test->step_scale;
    return fmax(quiet, query + 2 * test->step_scale);
}

void sparse_vector_count_above(SparseVector *test, uint64_t step) {
    test->aboves++;
    test->since = step;
}

bool sparse_vector_exhausted(const SparseVector *test) {
    return test->aboves >= test->limit;
}

double sparse_vector_error(SparseVectorCost cost, double tests, double beta) {
    double log_odds = LN2 - real_log(beta);
    return threshold_scale(cost) * log_odds + step_scale(cost) * (log_odds + real_log(tests));
}

void sparse_vector_save(const SparseVector *test, Writer *writer) {
    write_varint(writer, test->aboves);
    write_varint(writer, test->since);
}

void sparse_vector_load(SparseVector *test, Reader *reader, uint64_t step) {
    test->aboves = (uint32_t)read_at_most(reader, test->limit);
    test->since = read_at_most(reader, step + 1);
}
