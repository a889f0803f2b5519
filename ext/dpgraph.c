/* The entry point. It only registers. */
#if defined(SQLITE_CORE)
#define DPGRAPH_API __attribute__((visibility("default")))
#elif defined(_WIN32)
#define DPGRAPH_API __declspec(dllexport)
#else
#define DPGRAPH_API __attribute__((visibility("default")))
#endif
#include "dpgraph.h"

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT1

int sqlite3_dpgraph_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    SQLITE_EXTENSION_INIT2(api)
    (void)db;
    (void)error;
    int rc = SQLITE_OK;
    return rc;
}
