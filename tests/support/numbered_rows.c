#include "support/numbered_rows.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    FURTHER_ROWS = 300
};

int insert_next_rows(sqlite3 *db, int64_t count) {
    return sql_try(db,
                   "WITH RECURSIVE row(i, left) AS (SELECT step + 1, %lld FROM g_status "
                   "UNION ALL SELECT i + 1, left - 1 FROM row WHERE left > 1) "
                   "INSERT INTO g(u, v) SELECT i * i %% 1000003 * 7919 %% 1000003 %% 300, "
                   "i * i %% 999983 * i %% 999983 %% (40 + i %% 260) FROM row WHERE left > 0",
                   (long long)count);
}

int64_t current_step(sqlite3 *db) {
    return sql_integer(db, "SELECT step FROM g_status");
}

static uint64_t digest_after(sqlite3 *db, int64_t count) {
    if (insert_next_rows(db, count) != SQLITE_OK) {
        fprintf(stderr, "inserting: %s\n", sqlite3_errmsg(db));
        abort();
    }
    return sql_digest(db, "main", "g");
}

static sqlite3 *open_clean(const char *options) {
    sqlite3 *db = sql_open(":memory:");
    sql_run(db, "CREATE VIRTUAL TABLE g USING dpgraph(%s)", options);
    return db;
}

uint64_t clean_digest(const char *options, int64_t count) {
    sqlite3 *db = open_clean(options);
    uint64_t digest = digest_after(db, count);
    sql_close(db);
    return digest;
}

int64_t require_clean_prefix(sqlite3 *db, const char *options) {
    int64_t step = current_step(db);
    sqlite3 *clean = open_clean(options);
    sql_run(db, "SELECT dpgraph_check('g'); SAVEPOINT further");
    if (sql_digest(db, "main", "g") != digest_after(clean, step) ||
        digest_after(db, FURTHER_ROWS) != digest_after(clean, FURTHER_ROWS)) {
        fprintf(stderr, "the stream at step %lld differs from a clean run\n", (long long)step);
        abort();
    }
    sql_run(db, "ROLLBACK TO further; RELEASE further");
    sql_close(clean);
    return step;
}
