/* Ranks the pairs of a table's columns as the ends of its edges. */
#ifndef DPGRAPH_READ_PAIRS_H
#define DPGRAPH_READ_PAIRS_H

#include "read/layout.h"
#include "read/survey.h"

enum {
    ROWS_TO_TRUST_A_PATTERN = 20,
    SHARED_TO_TRUST = 4
};

typedef struct {
    size_t of[2]; /* indices of candidates */
    Pairing pairing;
    bool named; /* id1 and id2 */
} Pair;

typedef struct {
    Layout *layout;
    Sample *sample;
    const Candidates *candidates;
    bool named_otherwise[MAX_CANDIDATES]; /* time, msg_id */
    Field names[MAX_CANDIDATES];
    Column columns[];
} Table;

/* Free it with memory_free. NULL if out of memory. */
Table *table_survey(Layout *layout, Sample *sample, const Candidates *candidates);

bool is_surely_no_end(const Table *table, size_t candidate);
bool is_row_number(const Table *table, size_t candidate);

Pair pair_of(const Table *table, size_t a, size_t b);
bool pair_has(const Pair *pair, size_t candidate);
bool pair_has_small_column(const Table *table, const Pair *pair);

/* What is left of a match once the usual accidents are taken off. */
Match believed_match(const Table *table, const Pair *pair);

/* Below 0 for a pair with a column that holds no ids. */
int pair_rank(const Table *table, const Pair *pair);

/* The leftmost, among equals. */
Pair best_pair(const Table *table);

/* Whether another pair fits as well, such as the ends' names beside their numbers. */
bool pair_has_rival(const Table *table, const Pair *best);

#endif
