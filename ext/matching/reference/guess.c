#include "matching/reference/guess.h"

#include <math.h>

#include "base/real.h"
#include "mechanism/chernoff.h"

#define SENSITIVITY 2

static double expected_vertices(const Options *options) {
    return fmax(2, fmax(options->max_vertices, options->range_size));
}

/* No graph on n vertices has an arboricity above ceil(n / 2). */
uint32_t guess_count(const Options *options) {
    uint32_t count = 1;
    while (options->arboricity == 0 && count < MAX_GUESSES &&
           2.0 * guess_arboricity(options, count - 1) < expected_vertices(options)) {
        count++;
    }
    return count;
}

uint32_t guess_arboricity(const Options *options, uint32_t index) {
    return options->arboricity ? options->arboricity : UINT32_C(1) << index;
}

/* The estimate may rise past every true count by the noise, and the noise grows with the number of
 * rises allowed. Finds the least number that covers itself. */
static Status allow_rises(Guess *guess, double most_good, double steps, double beta) {
    for (double needed = 1; needed > guess->estimate.limit;) {
        if (needed > MAX_ESTIMATES) {
            return STATUS_REFUSED;
        }
        guess->estimate.limit = (uint32_t)needed;
        guess->error = sparse_vector_error(guess->estimate, steps + needed, beta);
        double highest = (1 + guess->eta) * most_good + guess->error;
        needed = floor(real_log(highest) / real_log1p(guess->eta)) + 2;
    }
    return STATUS_OK;
}

Status guess_for(const Options *options, uint32_t index, double epsilon, Guess *guess) {
    double vertices = expected_vertices(options);
    double steps = (double)options->steps;
    uint32_t arboricity = guess_arboricity(options, index);
    double most_good = vertices * fmin(arboricity + 1.0, vertices - 1) / 2;
    int halvings = 0;
    frexp(most_good, &halvings);
    /* A guess's beta goes in thirds to its two tests and its coins. */
    double beta = options->beta / ANSWER_COUNT / guess_count(options) / 3;
    *guess = (Guess){.arboricity = arboricity,
                     .eta = options->eta,
                     .estimate = {epsilon, SENSITIVITY, 0},
                     .subsample = {epsilon, SENSITIVITY, (uint32_t)halvings},
                     .log_odds = real_log(2 * steps * halvings) - real_log(beta)};
    RETURN_IF_FAILED(allow_rises(guess, most_good, steps, beta));
    double slack = options->eta / (1 + options->eta);
    double enough = chernoff_mean_needed(slack, guess->error, guess->log_odds);
    guess->capacity = chernoff_count_at_most(2 * enough, guess->log_odds) +
                      sparse_vector_error(guess->subsample, steps, beta);
    return STATUS_OK;
}

double guess_size(const Guess *guess, uint32_t rises) {
    return real_exp(rises * real_log1p(guess->eta));
}

Estimate guess_answer(const Guess *guess, uint32_t rises, double rate) {
    double size = guess_size(guess, rises);
    double most = rate * size + guess->error;
    double least = rises > 0 ? fmax(0, rate * guess_size(guess, rises - 1) - guess->error) : 0;
    if (rate < 1) {
        most = chernoff_mean_at_most(most, guess->log_odds) / rate;
        least = chernoff_mean_at_least(least, guess->log_odds) / rate;
    }
    return (Estimate){size, ceil(least / (guess->arboricity + 2.0)), ceil(most)};
}
