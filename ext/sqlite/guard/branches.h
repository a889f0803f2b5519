/* Compiled calls of which only one can run. */
#ifndef DPGRAPH_SQLITE_GUARD_BRANCHES_H
#define DPGRAPH_SQLITE_GUARD_BRANCHES_H

#include "sqlite/guard/program.h"

/* Whether the two lie in different branches, as of a CASE. This can err either way. */
Status sites_are_alternatives(const Program *program, const Site *first, const Site *second,
                              bool *alternatives);

#endif
