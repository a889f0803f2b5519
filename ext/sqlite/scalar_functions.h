/* dpgraph_version() and dpgraph_check(). */
#ifndef DPGRAPH_SQLITE_SCALAR_FUNCTIONS_H
#define DPGRAPH_SQLITE_SCALAR_FUNCTIONS_H

#include "sqlite/graph_table.h"

int register_scalar_functions(sqlite3 *db, Registry *registry);

#endif
