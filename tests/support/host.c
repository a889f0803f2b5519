#include "support/host.h"

#include <stddef.h>

#include "dpgraph.h"

void host_start(void) {
    sqlite3 *db = NULL;
    sqlite3_auto_extension((void (*)(void))sqlite3_dpgraph_init);
    sqlite3_open(":memory:", &db);
    sqlite3_close(db);
}
