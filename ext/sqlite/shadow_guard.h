/* Makes defensive mode protect the shadow tables of graphs that are already in the schema. */
#ifndef DPGRAPH_SQLITE_SHADOW_GUARD_H
#define DPGRAPH_SQLITE_SHADOW_GUARD_H

#include "store/host.h"

/* Call it after the modules are registered. */
int guard_shadow_tables(sqlite3 *db);

#endif
