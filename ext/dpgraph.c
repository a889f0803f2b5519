/* The entry point. It only registers. */
#if defined(_WIN32) && !defined(SQLITE_CORE)
#define DPGRAPH_API __declspec(dllexport)
#else
#define DPGRAPH_API __attribute__((visibility("default")))
#endif
#include "dpgraph.h"

#include <string.h>

#include "base/memory.h"
#include "sqlite/aggregates.h"
#include "sqlite/companion_table.h"
#include "sqlite/edge_table.h"
#include "sqlite/read_table.h"
#include "sqlite/scalar_functions.h"

SQLITE_EXTENSION_INIT1

static int look_for_module(void *found, int columns, char **values, char **names) {
    (void)names;
    *(bool *)found |= columns > 0 && values[0] && strcmp(values[0], "dpgraph") == 0;
    return SQLITE_OK;
}

/* The module `dpgraph` comes last, so that its presence stands for all the rest. */
static int register_all(sqlite3 *db, Registry *registry) {
    int rc = register_private_aggregates(db);
    rc = rc == SQLITE_OK ? register_exact_aggregates(db) : rc;
    rc = rc == SQLITE_OK ? register_read_table(db) : rc;
    rc = rc == SQLITE_OK ? register_scalar_functions(db, registry) : rc;
    rc = rc == SQLITE_OK ? register_companion_table(db, registry) : rc;
    return rc == SQLITE_OK ? register_edge_table(db, registry) : rc;
}

int sqlite3_dpgraph_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    SQLITE_EXTENSION_INIT2(api)
    if (sqlite3_libversion_number() < 3040000) {
        if (error) {
            *error = sqlite3_mprintf("dpgraph needs SQLite 3.40 or later, and this is %s",
                                     sqlite3_libversion());
        }
        return SQLITE_ERROR;
    }

    /* Registering twice would split a graph's open tables between two registries. */
    bool loaded = false;
    if (sqlite3_exec(db, "PRAGMA module_list", look_for_module, &loaded, NULL) == SQLITE_NOMEM) {
        return SQLITE_NOMEM;
    }
    if (loaded) {
        return SQLITE_OK;
    }
    Registry *registry = memory_zeroed(1, sizeof *registry);
    if (!registry) {
        return SQLITE_NOMEM;
    }
    int rc = register_all(db, registry_retain(registry));
    registry_release(registry);
    return rc;
}
