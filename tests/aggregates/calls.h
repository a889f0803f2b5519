/* A small table of calls, and a count of the runs that a statement makes. For a suite that wraps
 * stream_create. */
#ifndef DPGRAPH_TESTS_AGGREGATES_CALLS_H
#define DPGRAPH_TESTS_AGGREGATES_CALLS_H

#include <string.h>

#include "stream/stream.h"
#include "support/intercept.h"
#include "support/sql.h"
#include "support/suite.h"

#define MATCHING "dpgraph_matching(u, v, 'epsilon=1, vertices=8')"

static int runs;
static Options last_options;

// NOLINTBEGIN(bugprone-reserved-identifier)
INTERCEPT(stream_create);

Status __wrap_stream_create(const Options *options, Interrupt interrupt, Stream **stream,
                            Problem *problem) {
    runs++;
    last_options = *options;
    return __real_stream_create(options, interrupt, stream, problem);
}
// NOLINTEND(bugprone-reserved-identifier)

static sqlite3 *open_calls(const char *path) {
    sqlite3 *db = sql_open(path);
    sql_run(db, "CREATE TABLE calls(id INTEGER PRIMARY KEY, region, u, v);"
                "INSERT INTO calls(region, u, v) VALUES (0, 0, 1), (1, 2, 3), (2, 4, 5), (0, 6, 7);"
                "CREATE TABLE one(x); INSERT INTO one VALUES (1); CREATE TABLE answers(a, b);"
                "CREATE VIEW pair(a, b) AS SELECT (SELECT " MATCHING " FROM calls), "
                "(SELECT " MATCHING " FROM calls) FROM one");
    return db;
}

/* `refusal` is a part of the error, or NULL for success. */
static void expect(sqlite3 *db, const char *sql, int expected_runs, const char *refusal) {
    runs = 0;
    int code = sql_try(db, "%s", sql);
    ck_assert_msg(refusal ? code != SQLITE_OK && strstr(sqlite3_errmsg(db), refusal)
                          : code == SQLITE_OK,
                  "%s: %s", sql, sqlite3_errmsg(db));
    ck_assert_msg(runs == expected_runs, "%s: %d runs", sql, runs);
}

enum {
    EVERY_ACTION = -2
};

static int deny_if(void *denied, int action, const char *first, const char *second,
                   const char *schema, const char *inner) {
    (void)first;
    (void)second;
    (void)schema;
    (void)inner;
    return action == *(int *)denied || *(int *)denied == EVERY_ACTION ? SQLITE_DENY : SQLITE_OK;
}

#endif
