/* The `vertex` column of the companions: its declared type, and look-ups that find just the rows
 * that SQLite's own comparison would. See docs/sql.md. */
#ifndef DPGRAPH_SQLITE_VERTEX_COLUMN_H
#define DPGRAPH_SQLITE_VERTEX_COLUMN_H

#include "store/view.h"

typedef enum {
    /* Numeric affinity, which alone makes the text '12' of another column equal the vertex 12. */
    VERTEX_NUMERIC,
    /* No affinity, where that would make two vertices equal. */
    VERTEX_UNTYPED,
    /* No affinity, but a look-up takes '12' for 12. CREATE TABLE ... AS would copy a numeric
     * affinity, and store the name '007' as 7. */
    VERTEX_COPIED
} VertexTyping;

VertexTyping vertex_typing_for(Spelling spelling, bool is_copied);

/* Whether one of the running statements is a CREATE TABLE ... AS. */
bool table_is_being_copied(sqlite3 *db);

/* Lists, in order, all vertices that may equal `value`, or one of its values if it is an IN list.
 * Sets `*all` instead if only a scan can tell. */
Status vertex_candidates(const View *view, VertexTyping typing, sqlite3_value *value, bool is_list,
                         VertexList *found, bool *all);

#endif
