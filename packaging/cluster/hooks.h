/* What the node needs of SQLite that Go cannot say. All but the first run on dqlite's thread. */
#ifndef DPGRAPH_NODE_HOOKS_H
#define DPGRAPH_NODE_HOOKS_H

#include <sqlite3.h>

/* Gives every later connection dpgraph and node_work(), whose statements are interrupted once a
 * call has had this much processor time. */
int hooks_install(double work_seconds);

/* Fails with SQLITE_AUTH for SQL that would end the transaction or escape replication. */
int prepare_vetted(sqlite3 *db, const char *sql, sqlite3_stmt **prepared, const char **rest);

/* Takes over text that came from malloc. */
int bind_owned_text(sqlite3_stmt *prepared, int place, char *text, int bytes);

int step_and_reset(sqlite3_stmt *prepared);

#endif
