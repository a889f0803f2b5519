/* The module behind every companion. A companion's name says which one it is and of which graph,
 * so nothing else has to change when the graph is renamed. */
#ifndef DPGRAPH_SQLITE_COMPANION_TABLE_H
#define DPGRAPH_SQLITE_COMPANION_TABLE_H

#include "sqlite/graph_table.h"

int register_companion_table(sqlite3 *db, Registry *registry);

/* The last two pass over a companion that was dropped, and any other table that has its name. */
Status companions_create(Shadow *shadow);
Status companions_drop(Shadow *shadow);
Status companions_rename(Shadow *shadow, const char *new_name);

#endif
