/* The module behind every companion. A companion's name says which one it is and of which graph,
 * so nothing else has to change when the graph is renamed. */
#ifndef DPGRAPH_SQLITE_COMPANION_TABLE_H
#define DPGRAPH_SQLITE_COMPANION_TABLE_H

#include "sqlite/companion_rows.h"
#include "sqlite/graph_table.h"
#include "sqlite/vertex_column.h"

typedef struct {
    GraphTable graph_table;
    const Companion *companion;
    VertexTyping typing;
} CompanionTable;

int register_companion_table(sqlite3 *db, Registry *registry);

/* For the start of a scan. If the `vertex` column was declared for another spelling or statement,
 * it gives SQLITE_SCHEMA, on which SQLite prepares the statement again. */
int companion_check_typing(CompanionTable *table, Spelling spelling);

#endif
