#include "sqlite/companion_table.h"

#include <string.h>

#include "sqlite/companion_cursor.h"
#include "sqlite/values.h"

#define MODULE_NAME "dpgraph_companion"

Status companions_create(Shadow *shadow) {
    for (int i = 0; i < COMPANION_COUNT; i++) {
        RETURN_IF_FAILED(shadow_run(shadow, "CREATE VIRTUAL TABLE \"%w\".\"%w_%s\" USING %s",
                                    shadow->schema, shadow->name, COMPANIONS[i].suffix,
                                    MODULE_NAME));
    }
    return STATUS_OK;
}

static Status companion_exists(Shadow *shadow, const char *suffix, bool *exists) {
    sqlite3_stmt *query = NULL;
    RETURN_IF_FAILED(shadow_prepare(shadow, &query,
                                    "SELECT 1 FROM \"%w\".sqlite_master "
                                    "WHERE name = '%q_%s' COLLATE NOCASE AND type = 'table' "
                                    "AND rootpage = 0 AND instr(lower(sql), '%s')",
                                    shadow->schema, shadow->name, suffix, MODULE_NAME));
    int code = sqlite3_step(query);
    Status status = shadow_status(shadow, code);
    *exists = code == SQLITE_ROW;
    sqlite3_finalize(query);
    return status;
}

/* Renames each companion, or with no new name drops it. */
static Status alter_companions(Shadow *shadow, const char *new_name) {
    for (int i = 0; i < COMPANION_COUNT; i++) {
        const char *suffix = COMPANIONS[i].suffix;
        bool exists = false;
        RETURN_IF_FAILED(companion_exists(shadow, suffix, &exists));
        if (exists) {
            RETURN_IF_FAILED(shadow_run(shadow,
                                        new_name
                                            ? "ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\""
                                            : "DROP TABLE \"%w\".\"%w_%s\"",
                                        shadow->schema, shadow->name, suffix, new_name, suffix));
        }
    }
    return STATUS_OK;
}

Status companions_drop(Shadow *shadow) {
    return alter_companions(shadow, NULL);
}

Status companions_rename(Shadow *shadow, const char *new_name) {
    return alter_companions(shadow, new_name);
}

static const Companion *companion_with_suffix(const char *suffix) {
    for (int i = 0; i < COMPANION_COUNT; i++) {
        if (sqlite3_stricmp(suffix, COMPANIONS[i].suffix) == 0) {
            return &COMPANIONS[i];
        }
    }
    return NULL;
}

static int companion_connect(sqlite3 *db, void *registry, int argc, const char *const *argv,
                             sqlite3_vtab **vtab, char **error) {
    const char *name = argv[2];
    const char *underscore = strrchr(name, '_');
    const Companion *companion = underscore ? companion_with_suffix(underscore + 1) : NULL;
    if (!companion || argc > 3) {
        *error = sqlite3_mprintf("dpgraph: '%s' cannot be a companion; a companion takes no "
                                 "arguments and is named after its graph, as in g_cores",
                                 name);
        return SQLITE_ERROR;
    }
    char *graph_name = sqlite3_mprintf("%.*s", (int)(underscore - name), name);
    GraphTable *table = NULL;
    int code = graph_name
                   ? graph_table_connect(registry, db, argv[1], graph_name, companion->declaration,
                                         sizeof(CompanionTable), &table)
                   : SQLITE_NOMEM;
    sqlite3_free(graph_name);
    if (table) {
        ((CompanionTable *)table)->companion = companion;
        *vtab = &table->base;
    }
    return code;
}

/* Distinct from xConnect, or SQLite would also offer the module as a table in its own right. */
static int companion_create(sqlite3 *db, void *registry, int argc, const char *const *argv,
                            sqlite3_vtab **vtab, char **error) {
    int code = companion_connect(db, registry, argc, argv, vtab, error);
    if (code == SQLITE_OK && !((GraphTable *)*vtab)->graph->store.replica.stream) {
        const Shadow *shadow = &((GraphTable *)*vtab)->graph->store.shadow;
        char *head = sqlite3_mprintf("SELECT 1 FROM \"%w\".\"%w_%s\"", shadow->schema, shadow->name,
                                     SHADOW_SUFFIXES[SHADOW_HEAD]);
        code = head ? sqlite3_exec(db, head, NULL, NULL, NULL) : SQLITE_NOMEM;
        sqlite3_free(head);
        if (code == SQLITE_ERROR) {
            *error = sqlite3_mprintf("dpgraph: there is no graph '%s'; create it USING dpgraph, "
                                     "which makes its companions too",
                                     shadow->name);
        }
        if (code != SQLITE_OK) {
            graph_table_disconnect(*vtab);
        }
    }
    return code;
}

static int companion_destroy(sqlite3_vtab *vtab) {
    GraphTable *table = (GraphTable *)vtab;
    int code = graph_table_report(table, store_quiesce(&table->graph->store), SQLITE_ERROR);
    return code == SQLITE_OK ? graph_table_disconnect(vtab) : code;
}

static int companion_rename(sqlite3_vtab *vtab, const char *new_name) {
    GraphTable *table = (GraphTable *)vtab;
    if (table->graph->renaming) {
        return SQLITE_OK;
    }
    return graph_table_error(table,
                             "a companion cannot be renamed to '%s' by itself; rename '%s', and "
                             "its companions follow, or make a view",
                             new_name, table->graph->store.shadow.name);
}

static Status insert_vertex(GraphTable *table, sqlite3_value **argv, int64_t *rowid) {
    Store *store = &table->graph->store;
    const VertexSet *vertices = NULL;
    Label label = {0};
    if (sqlite3_value_type(argv[1]) != SQLITE_NULL) {
        return refuse(&store->shadow.problem, "a vertex's rowid cannot be set; give only `vertex`");
    }
    RETURN_IF_FAILED(graph_table_begin_row(table, &vertices));
    RETURN_IF_FAILED(label_of_value(argv[2], &label, &store->shadow.problem));
    return label_is_blank(label) ? STATUS_OK : store_add_vertex(store, label, rowid);
}

static int companion_update(sqlite3_vtab *vtab, int argc, sqlite3_value **argv,
                            sqlite3_int64 *rowid) {
    GraphTable *table = (GraphTable *)vtab;
    const Companion *companion = ((CompanionTable *)vtab)->companion;
    const char *name = table->graph->store.shadow.name;
    if (companion != &COMPANIONS[COMPANION_VERTICES]) {
        return graph_table_error(table, "%s_%s is read-only; insert edges into %s", name,
                                 companion->suffix, name);
    }
    if (argc == 1 || sqlite3_value_type(argv[0]) != SQLITE_NULL) {
        return graph_table_error(table,
                                 "%s_vertices takes only INSERT, since answers already given rest "
                                 "on its rows; filter or rename vertices when you read them",
                                 name);
    }
    int64_t position = 0;
    Status status = insert_vertex(table, argv, &position);
    *rowid = position;
    return graph_table_report(table, status, SQLITE_CONSTRAINT_VTAB);
}

static const sqlite3_module MODULE = {.iVersion = 2,
                                      .xCreate = companion_create,
                                      .xConnect = companion_connect,
                                      .xDestroy = companion_destroy,
                                      .xRename = companion_rename,
                                      .xUpdate = companion_update,
                                      .xBestIndex = companion_best_index,
                                      .xOpen = companion_open,
                                      .xClose = companion_close,
                                      .xFilter = companion_filter,
                                      .xNext = companion_next,
                                      .xEof = companion_eof,
                                      .xColumn = companion_column,
                                      .xRowid = companion_rowid,
                                      GRAPH_TABLE_METHODS};

int register_companion_table(sqlite3 *db, Registry *registry) {
    return sqlite3_create_module_v2(db, MODULE_NAME, &MODULE, registry_retain(registry),
                                    registry_release);
}
