/* Window frames. Edges are never taken back, so a frame may only grow. */
#ifndef DPGRAPH_SQLITE_FRAMES_H
#define DPGRAPH_SQLITE_FRAMES_H

#include "store/host.h"

/* The xInverse of every aggregate. */
void refuse_shrinking_frame(sqlite3_context *context, int argc, sqlite3_value **argv);

/* Under an EXCLUDE clause SQLite runs the aggregate afresh for every row, which would spend epsilon
 * every time. The calls look just like a GROUP BY, so the running statements' text is searched. */
Status refuse_exclude_clause(sqlite3 *db, Problem *problem);

#endif
