/* Weighs the pairs of a table's columns as the ends of its edges, in points of evidence.
 * docs/internals/reading.md gives the reasons. */
#ifndef DPGRAPH_READ_PAIRS_H
#define DPGRAPH_READ_PAIRS_H

#include "read/layout.h"
#include "read/survey.h"

enum {
    STRONG_DOUBT = 9, /* as for Unix times */
    RULED_OUT = 32
};

typedef struct {
    size_t of[2]; /* indices of candidates */
    Pairing pairing;
    bool named;   /* id1 and id2 */
    double fit;   /* that the two draw on the same ids */
    double doubt; /* that one of them, taken alone, holds no ids */
    double score; /* the fit less the doubt, and points for the pair's place and names */
} Pair;

typedef struct {
    Layout *layout;
    Sample *sample;
    const Candidates *candidates;
    Field names[MAX_CANDIDATES];
    Column columns[];
} Table;

/* Free it with memory_free. NULL if out of memory. */
Table *table_survey(Layout *layout, Sample *sample, const Candidates *candidates);

Pair pair_of(const Table *table, size_t a, size_t b);

/* The best pair and the next; the leftmost among equals. With two candidates the next has the
 * score -INFINITY. */
void best_pairs(const Table *table, Pair best[2]);

#endif
