/* Judges whether a statement runs each written call once. */
#ifndef DPGRAPH_SQLITE_GUARD_REVIEW_H
#define DPGRAPH_SQLITE_GUARD_REVIEW_H

#include "mechanism/options.h"
#include "store/host.h"

typedef enum {
    FAULT_NONE,
    FAULT_COPIED, /* compiled more than once */
    FAULT_RERUN,  /* compiled once, into a loop that it was not written in */
    FAULT_UNKNOWN
} Fault;

/* Why an aggregate may not run at all, or else why it may run only once. */
typedef struct {
    bool excludes;
    Fault of_first_run[ANSWER_COUNT];
    Fault of_second_run[ANSWER_COUNT];
} Verdict;

/* SQLite does not tell a function which statement calls it, so all that have started are judged.
 * `verdict` starts as all zeros. */
Status review_running_statements(sqlite3 *db, Verdict *verdict);

#endif
