/* The public side of one guess of the arboricity: its constants, and the answer that follows from
 * the outcomes of its tests. See docs/internals/reference-matching.md. */
#ifndef DPGRAPH_MATCHING_REFERENCE_GUESS_H
#define DPGRAPH_MATCHING_REFERENCE_GUESS_H

#include "mechanism/board.h"
#include "mechanism/options.h"
#include "noise/sparse_vector.h"

enum {
    MAX_GUESSES = 25,       /* the powers of 2 up to the first above MAX_VERTICES / 2 */
    MAX_ESTIMATES = 1 << 20 /* a single step may have to test them all */
};

typedef struct {
    uint32_t arboricity;
    double eta;
    SparseVectorCost estimate;
    SparseVectorCost subsample;
    double error;    /* the bound on the noise of an estimate test */
    double log_odds; /* against any one sample's straying beyond its bound */
    double capacity; /* the sample size at which the rate halves */
} Guess;

/* One for a given arboricity. For `auto`, guess i is 2^i. */
uint32_t guess_count(const Options *options);
uint32_t guess_arboricity(const Options *options, uint32_t index);

/* Each of the two tests costs `epsilon`. Refuses when eta is too small for MAX_ESTIMATES. */
Status guess_for(const Options *options, uint32_t index, double epsilon, Guess *guess);

/* (1 + eta)^rises. */
double guess_size(const Guess *guess, uint32_t rises);

/* `high` holds if the guess is at least the arboricity; `low` holds in any case. */
Estimate guess_answer(const Guess *guess, uint32_t rises, double rate);

#endif
