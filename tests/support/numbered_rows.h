/* One fixed, endless stream of rows, so that "the first k rows" names a state. Tests that
 * interrupt a writer compare what survives with a clean run of just that many rows. */
#ifndef DPGRAPH_TESTS_NUMBERED_ROWS_H
#define DPGRAPH_TESTS_NUMBERED_ROWS_H

#include "support/sql.h"

#define PRACTICAL_OPTIONS "epsilon=4, seed=7, vertices=300"
#define REFERENCE_OPTIONS "epsilon=1e7, seed=7, vertices=300, method=reference, eta=1"

/* Inserts into `g` the `count` rows that follow its current step, in one statement. They hold
 * repeats, reversed pairs and self-loops. */
int insert_next_rows(sqlite3 *db, int64_t count);

int64_t current_step(sqlite3 *db);

/* The digest of a new table after its first `count` rows. */
uint64_t clean_digest(const char *options, int64_t count);

/* Aborts unless `g` is sound and equals a clean run, now and after some further rows, which the
 * check rolls back. Gives the step. */
int64_t require_clean_prefix(sqlite3 *db, const char *options);

#endif
