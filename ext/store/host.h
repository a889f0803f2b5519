/* The SQLite API, for the two layers that know it. */
#ifndef DPGRAPH_STORE_HOST_H
#define DPGRAPH_STORE_HOST_H

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT3

#include "base/status.h"

/* Stops long work when sqlite3_interrupt or a progress handler asks. */
Interrupt host_interrupt(sqlite3 *db);

#endif
