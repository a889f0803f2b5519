#include "sqlite/guard/running.h"

#include "sqlite/guard/tokens.h"

typedef struct {
    bool found[ANSWER_COUNT];
    bool any_unexamined;
} Findings;

/* Only to compile a PRAGMA can have effects, and EXPLAIN takes no second EXPLAIN. */
static const char *explainable(const char *sql) {
    const char *rest = sql;
    Span first = token_take(&rest);
    while (span_is_any(first, ";")) {
        first = token_take(&rest);
    }
    return span_is_any(first, "select with values insert replace update delete create drop")
               ? first.text
               : NULL;
}

static bool calls_changes(const char *sql) {
    Span before = {0};
    for (Span token = token_take(&sql); token.size > 0; token = token_take(&sql)) {
        if (span_is_any(before, "changes") && span_is_any(token, "(") &&
            span_is_any(token_take(&sql), ")")) {
            return true;
        }
        before = token;
    }
    return false;
}

/* SQLite plans a statement again if a bound value matters, as for LIKE or a partial index. Not
 * every value can be written in its parameter's place, so this text may fail to compile. */
static Status review_with_values(sqlite3_stmt *statement, Verdict *verdict, Findings *findings) {
    if (sqlite3_bind_parameter_count(statement) == 0 ||
        sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_REPREPARE, 0) == 0) {
        return STATUS_OK;
    }
    char *expanded = sqlite3_expanded_sql(statement);
    findings->any_unexamined |= !expanded;
    const char *sql = expanded ? explainable(expanded) : NULL;
    Status status =
        sql ? review_statement(sqlite3_db_handle(statement), sql, verdict, findings->found)
            : STATUS_OK;
    sqlite3_free(expanded);
    return status == STATUS_HOST ? STATUS_OK : status;
}

/* The EXPLAIN of a write sets changes() to 0, under the statement that is about to read it. */
static Status review_one(sqlite3_stmt *statement, Verdict *verdict, Findings *findings) {
    const char *sql = sqlite3_sql(statement);
    sql = sql ? explainable(sql) : NULL;
    if (!sql) {
        return STATUS_OK;
    }
    Status status =
        !sqlite3_stmt_readonly(statement) && calls_changes(sql)
            ? STATUS_HOST
            : review_statement(sqlite3_db_handle(statement), sql, verdict, findings->found);
    if (status == STATUS_HOST) {
        findings->any_unexamined = true;
        return STATUS_OK;
    }
    return status == STATUS_OK ? review_with_values(statement, verdict, findings) : status;
}

/* A statement that holds no row is at work. One that holds a row is an open cursor, or else is
 * working on its next row: it is taken for the caller only if no other has the call. */
Status review_running_statements(sqlite3 *db, Verdict *verdict) {
    Findings working = {0};
    Findings with_row = {0};
    for (sqlite3_stmt *at = sqlite3_next_stmt(db, NULL); at; at = sqlite3_next_stmt(db, at)) {
        if (sqlite3_stmt_busy(at)) {
            RETURN_IF_FAILED(
                review_one(at, verdict, sqlite3_data_count(at) > 0 ? &with_row : &working));
        }
    }
    for (Answer answer = 0; answer < ANSWER_COUNT; answer++) {
        bool has_caller =
            working.found[answer] || (with_row.found[answer] && !with_row.any_unexamined);
        if (!has_caller || working.any_unexamined) {
            verdict->of_second_run[answer] = FAULT_UNKNOWN;
        }
    }
    return STATUS_OK;
}
