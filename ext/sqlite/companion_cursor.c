#include "sqlite/companion_cursor.h"

#include <string.h>

#include "base/memory.h"
#include "sqlite/core_ranking.h"
#include "sqlite/values.h"

enum {
    PLAN_SCAN,
    PLAN_LOOKUP,
    PLAN_RANKED
};

enum {
    COLUMN_VERTEX,
    COLUMN_CORE
};

/* Which rows a scan visits is fixed when it starts. Rows inserted meanwhile may show in the values
 * it has yet to read, except that a densest set stays with its own density. */
typedef struct {
    sqlite3_vtab_cursor base;
    const Companion *companion;
    const Store *store;
    const Publication *publication;
    uint64_t epoch;
    size_t existing; /* rows from here on were rolled back */
    size_t at;
    size_t end;
    uint32_t *members; /* a copy of the densest set's, which `at` then indexes */
    CoreRanking ranking;
    bool has_density;
    double density;
} Cursor;

int companion_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info) {
    const Companion *companion = ((CompanionTable *)vtab)->companion;
    info->idxNum = PLAN_SCAN;
    info->estimatedRows = companion->by_vertex ? 100000 : 10;
    for (int i = 0; i < info->nConstraint && companion->by_vertex; i++) {
        const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
        if (constraint->usable && constraint->iColumn == COLUMN_VERTEX &&
            constraint->op == SQLITE_INDEX_CONSTRAINT_EQ &&
            sqlite3_stricmp(sqlite3_vtab_collation(info, i), "BINARY") == 0) {
            info->aConstraintUsage[i].argvIndex = 1;
            info->aConstraintUsage[i].omit = 1;
            info->idxNum = PLAN_LOOKUP;
            info->estimatedRows = 1;
            break;
        }
    }
    if (info->idxNum == PLAN_SCAN && companion->needs == ANSWER_CORES && info->nOrderBy == 1 &&
        info->aOrderBy[0].iColumn == COLUMN_CORE && info->aOrderBy[0].desc) {
        info->idxNum = PLAN_RANKED;
        info->orderByConsumed = 1;
    }
    info->estimatedCost = (double)info->estimatedRows;
    return SQLITE_OK;
}

int companion_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **base) {
    Cursor *cursor = memory_zeroed(1, sizeof *cursor);
    if (!cursor) {
        return SQLITE_NOMEM;
    }
    cursor->companion = ((CompanionTable *)vtab)->companion;
    cursor->store = &((GraphTable *)vtab)->graph->store;
    *base = &cursor->base;
    return SQLITE_OK;
}

static void end_scan(Cursor *cursor) {
    core_ranking_clear(&cursor->ranking);
    memory_free(cursor->members);
    cursor->members = NULL;
    cursor->at = cursor->end = 0;
}

int companion_close(sqlite3_vtab_cursor *base) {
    end_scan((Cursor *)base);
    memory_free(base);
    return SQLITE_OK;
}

static int acquire(Cursor *cursor) {
    GraphTable *table = (GraphTable *)cursor->base.pVtab;
    Store *store = &table->graph->store;
    Status status = store_read(store, &cursor->publication);
    if (status == STATUS_OK) {
        cursor->epoch = store->epoch;
        cursor->existing = cursor->companion->count(cursor->publication);
    }
    return graph_table_report(table, status, SQLITE_ERROR);
}

static int reacquire_if_stale(Cursor *cursor) {
    return cursor->epoch == cursor->store->epoch ? SQLITE_OK : acquire(cursor);
}

static bool is_member(const ReleasedDensest *densest, uint32_t vertex) {
    uint32_t low = 0;
    for (uint32_t high = densest->size; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (densest->members[middle] < vertex) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < densest->size && densest->members[low] == vertex;
}

/* A value that can be no vertex simply matches nothing. */
static int start_lookup(Cursor *cursor, sqlite3_value *value) {
    Label label = {0};
    Problem problem;
    Status status = label_of_value(value, &label, &problem);
    uint32_t vertex =
        status == STATUS_OK ? vertex_set_resolve(&cursor->publication->vertices, label) : NO_VERTEX;
    if (vertex != NO_VERTEX &&
        (!cursor->has_density || is_member(&cursor->publication->board.densest, vertex))) {
        cursor->at = vertex;
        cursor->end = cursor->at + 1;
    }
    return status == STATUS_NO_MEMORY ? SQLITE_NOMEM : SQLITE_OK;
}

static int start_scan(Cursor *cursor) {
    const ReleasedDensest *densest = &cursor->publication->board.densest;
    if (cursor->has_density) {
        cursor->members = memory_resize(NULL, densest->size, sizeof *cursor->members);
        if (!cursor->members) {
            return SQLITE_NOMEM;
        }
        memcpy(cursor->members, densest->members, densest->size * sizeof *cursor->members);
    }
    cursor->end = cursor->has_density ? densest->size : cursor->existing;
    return SQLITE_OK;
}

int companion_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                     sqlite3_value **argv) {
    (void)plan_name;
    (void)argc;
    Cursor *cursor = (Cursor *)base;
    Answer needs = cursor->companion->needs;
    end_scan(cursor);
    int code = acquire(cursor);
    if (code != SQLITE_OK) {
        return code;
    }
    if (needs != ANSWER_COUNT && !cursor->publication->options.enabled[needs]) {
        return graph_table_error((GraphTable *)base->pVtab,
                                 "the algorithm '%s' is off in '%s'; to have it, create a table "
                                 "whose option algorithms lists it, as in algorithms='%s'",
                                 ANSWER_NAMES[needs], cursor->store->shadow.name,
                                 ANSWER_NAMES[needs]);
    }
    cursor->has_density = needs == ANSWER_DENSEST && cursor->publication->board.densest.members;
    cursor->density = published_density(cursor->publication);
    if (plan == PLAN_RANKED && core_ranking_build(&cursor->ranking, cursor->publication)) {
        return SQLITE_NOMEM;
    }
    return plan == PLAN_LOOKUP ? start_lookup(cursor, argv[0]) : start_scan(cursor);
}

static size_t current_row(const Cursor *cursor) {
    if (cursor->ranking.heap) {
        return cursor->ranking.heap[0].vertex;
    }
    return cursor->members ? cursor->members[cursor->at] : cursor->at;
}

int companion_next(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    cursor->at++;
    if (cursor->ranking.count > 0) {
        core_ranking_drop_best(&cursor->ranking);
    }
    return cursor->at < cursor->end ? reacquire_if_stale(cursor) : SQLITE_OK;
}

int companion_eof(sqlite3_vtab_cursor *base) {
    const Cursor *cursor = (const Cursor *)base;
    return cursor->at >= cursor->end || current_row(cursor) >= cursor->existing;
}

int companion_column(sqlite3_vtab_cursor *base, sqlite3_context *result, int column) {
    Cursor *cursor = (Cursor *)base;
    int code = reacquire_if_stale(cursor);
    if (code != SQLITE_OK || companion_eof(base)) {
        return code;
    }
    if (cursor->companion->needs != ANSWER_DENSEST || column == COLUMN_VERTEX) {
        cursor->companion->column(cursor->publication, current_row(cursor), column, result);
    } else if (cursor->has_density) {
        sqlite3_result_double(result, cursor->density);
    }
    return SQLITE_OK;
}

int companion_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    *rowid = (sqlite3_int64)current_row((const Cursor *)base) + 1;
    return SQLITE_OK;
}
