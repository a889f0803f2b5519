/* Learns from examples which of two streams a view came from: boosted decision trees, whose sum
 * estimates the log of the likelihood ratio. A poor guesser weakens an audit but cannot mislead. */
#ifndef DPGRAPH_TESTS_AUDIT_GUESSER_H
#define DPGRAPH_TESTS_AUDIT_GUESSER_H

#include "audit/view.h"

enum {
    TREES = 24,
    TREE_DEPTH = 3
};

/* Every node of one depth asks the same question: is this note above this cut? */
typedef struct {
    unsigned note[TREE_DEPTH];
    float cut[TREE_DEPTH];
    double leaf[1 << TREE_DEPTH];
} Tree;

typedef struct {
    Tree trees[TREES];
} Guesser;

/* Views at odd places had the secret edge, and those at even places did not. */
Guesser guesser_fit(const View *views, size_t count);

/* Higher speaks for the edge. */
double guesser_score(const Guesser *guesser, const View *view);

/* Zeroed memory, or the end of the program. */
void *audit_allocate(size_t count, size_t size);

#endif
