/* SQLite does not tell a function which statement calls it, so all that have started are judged. */
#ifndef DPGRAPH_SQLITE_GUARD_RUNNING_H
#define DPGRAPH_SQLITE_GUARD_RUNNING_H

#include "sqlite/guard/review.h"

/* `verdict` starts as all zeros. */
Status review_running_statements(sqlite3 *db, Verdict *verdict);

#endif
