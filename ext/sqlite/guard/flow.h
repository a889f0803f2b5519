/* How control reaches a compiled call. */
#ifndef DPGRAPH_SQLITE_GUARD_FLOW_H
#define DPGRAPH_SQLITE_GUARD_FLOW_H

#include "sqlite/guard/program.h"

typedef enum {
    SITE_WHOLE, /* one run over all the rows */
    SITE_GROUPED,
    SITE_WINDOW,
    SITE_EXCLUDING /* a window with EXCLUDE, which runs afresh for every row */
} SiteKind;

SiteKind site_kind(const Program *program, const Site *site);

typedef struct {
    int levels; /* of the joins and correlated subqueries that run it again; 0 if it runs once */
    bool reentered; /* its correlated subquery is also called from a second place */
} Repetition;

Repetition site_repetition(const Program *program, const Site *site);

#endif
