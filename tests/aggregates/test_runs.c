/* Which kind of release a call makes, when it spends, and the limit on that. */
// wrap: stream_create
#include <string.h>

#include "dpgraph.h"
#include "stream/stream.h"
#include "support/faults.h"
#include "support/intercept.h"
#include "support/sql.h"
#include "support/suite.h"

#define MATCHING "dpgraph_matching(u, v, 'epsilon=1, vertices=8')"

extern const sqlite3_api_routines *sqlite3_api; /* as the first load left it */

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

START_TEST(the_default_release) {
    static const struct {
        const char *options;
        const char *window;
        ReleaseKind release;
        uint32_t revision;
    } CASES[] = {{"", "", RELEASE_ONCE, NEWEST_REVISION},
                 {"algorithms=matching, revision=2", "", RELEASE_ONCE, 2},
                 {"", "OVER ()", RELEASE_ROW, NEWEST_REVISION},
                 {"", "OVER (ORDER BY id)", RELEASE_ROW, NEWEST_REVISION},
                 {"release=once", "OVER ()", RELEASE_ONCE, NEWEST_REVISION},
                 {"release=row", "", RELEASE_ROW, NEWEST_REVISION},
                 {"seed=1", "", RELEASE_ROW, 1},
                 {"seed=1, release=once", "", RELEASE_ONCE, NEWEST_REVISION},
                 {"method=practical", "", RELEASE_ROW, NEWEST_REVISION},
                 {"eta=0.1", "", RELEASE_ROW, NEWEST_REVISION},
                 {"duplicates=ignore", "", RELEASE_ROW, NEWEST_REVISION},
                 {"revision=1", "", RELEASE_ROW, 1}};
    sqlite3 *db = open_calls(":memory:");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        runs = 0;
        sql_run(db, "SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=8, %s') %s FROM calls",
                CASES[i].options, CASES[i].window);
        ck_assert_msg(runs == 1 && last_options.release == CASES[i].release &&
                          last_options.revision == CASES[i].revision,
                      "%s %s", CASES[i].options, CASES[i].window);
    }
    sql_close(db);
}
END_TEST

START_TEST(json_nests) {
    static const char *const CALLS[] = {"dpgraph_exact_cores(u, v)", "dpgraph_exact_densest(u, v)",
                                        "dpgraph_cores(u, v, 'epsilon=1, vertices=8')",
                                        "dpgraph_densest(u, v, 'epsilon=1, vertices=8')"};
    sqlite3 *db = open_calls(":memory:");
    for (int i = 0; i < 8; i++) {
        ck_assert_int_eq(
            sql_integer(db,
                        "SELECT json_type(json_object('a', %s %s), '$.a') = 'object' FROM calls",
                        CALLS[i / 2], i % 2 ? "OVER (ORDER BY id)" : ""),
            1);
    }
    sql_close(db);
}
END_TEST

START_TEST(copies_are_refused_before_any_run_and_the_cure_works) {
    sqlite3 *db = open_calls(":memory:");
    expect(db, "SELECT " MATCHING " OVER (ORDER BY id) m FROM calls ORDER BY round(m)", 0,
           "AS MATERIALIZED");
    expect(db,
           "WITH answer AS MATERIALIZED (SELECT " MATCHING " OVER (ORDER BY id) m FROM calls) "
           "SELECT m, m * 2 FROM answer WHERE m >= 0 ORDER BY round(m)",
           1, NULL);
    expect(db, "SELECT a, b FROM pair", 2, NULL);
    expect(db, "SELECT a, a * 2 FROM pair", 0, "AS MATERIALIZED");
    expect(db, "SELECT a FROM pair WHERE a > 1000", 0, "AS MATERIALIZED");
    expect(db, "WITH answer AS MATERIALIZED (SELECT a FROM pair) SELECT a, a * 2 FROM answer", 1,
           NULL);
    expect(db, "SELECT " MATCHING ", " MATCHING ", a, a FROM calls, pair", 0, "AS MATERIALIZED");
    expect(db, "SELECT iif(id = 1, a, -a) FROM pair, calls WHERE id = 1", 1, NULL);
    expect(db, "SELECT iif(id = 1, a, -a) FROM pair, calls", 1, "AS MATERIALIZED");
    sql_close(db);
}
END_TEST

START_TEST(repeats_that_are_written_out_run) {
    sqlite3 *db = open_calls(":memory:");
    expect(db, "SELECT (SELECT " MATCHING " FROM calls WHERE region = c.region) FROM calls c", 4,
           NULL);
    expect(db,
           "SELECT a.m / b.m FROM (SELECT " MATCHING " m FROM calls GROUP BY region) a, "
           "(SELECT " MATCHING " m FROM calls) b",
           4, NULL);
    sql_run(db, "CREATE VIEW by_id AS SELECT id, (SELECT " MATCHING
                " FROM calls WHERE region = c.id) m FROM calls c");
    expect(db, "SELECT u, m FROM calls LEFT JOIN by_id USING (id)", 2, NULL);
    expect(db, "SELECT u, m FROM calls LEFT JOIN by_id ON by_id.id = region", 0, "AS MATERIALIZED");
    sql_run(db, "CREATE TRIGGER t AFTER UPDATE OF region, id ON calls WHEN new.id > 0 BEGIN "
                "INSERT INTO answers SELECT a, b FROM pair; "
                "INSERT INTO answers SELECT " MATCHING ", old.id FROM calls; END");
    expect(db, "UPDATE calls SET region = 0 WHERE id < 3", 6, NULL);
    sql_run(db, "ATTACH ':memory:' AS other; CREATE TABLE other.more AS SELECT * FROM calls;"
                "CREATE VIEW other.pair AS SELECT " MATCHING " c FROM more;"
                "CREATE TEMP VIEW both AS SELECT a, c FROM pair, other.pair");
    expect(db, "SELECT * FROM both", 2, NULL);
    if (sqlite3_libversion_number() >= 3044000) {
        expect(db,
               "SELECT dpgraph_matching(u, v, 'epsilon=1, vertices=8' ORDER BY id) FILTER (WHERE "
               "id > 1), " MATCHING " FROM calls GROUP BY region",
               4, NULL);
    }
    sql_close(db);
}
END_TEST

START_TEST(exclude_is_refused_wherever_it_is_written) {
    sqlite3 *db = open_calls(":memory:");
    sql_run(db, "CREATE VIEW v AS SELECT " MATCHING " OVER w m FROM calls WINDOW w AS "
                "(ORDER BY id ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW);"
                "CREATE TRIGGER t AFTER INSERT ON one BEGIN INSERT INTO answers SELECT 0, " MATCHING
                " OVER (ORDER BY id GROUPS UNBOUNDED PRECEDING EXCLUDE TIES) FROM calls; END");
    expect(db, "SELECT * FROM v", 0, "EXCLUDE");
    expect(db, "INSERT INTO one VALUES (2)", 0, "EXCLUDE");
    expect(db,
           "SELECT " MATCHING " OVER (), sum(u) OVER (ROWS 1 PRECEDING EXCLUDE TIES) FROM calls", 1,
           NULL);
    sql_close(db);
}
END_TEST

START_TEST(each_execution_is_judged_afresh) {
    sqlite3 *db = open_calls(":memory:");
    sqlite3_stmt *paused = sql_prepare(db, "SELECT " MATCHING " FROM calls GROUP BY region");
    sqlite3_stmt *again = sql_prepare(db, "SELECT coalesce(a, a) FROM pair");
    ck_assert_int_eq(sqlite3_step(paused), SQLITE_ROW);
    expect(db, "SELECT a, b FROM pair", 2, NULL);
    expect(db, "SELECT a, a FROM pair", 0, "AS MATERIALIZED");
    ck_assert_int_eq(sqlite3_step(paused), SQLITE_ROW);
    sqlite3_finalize(paused);
    for (int i = 0; i < 3; i++) {
        ck_assert_int_eq(sqlite3_step(again), SQLITE_ROW);
        sqlite3_reset(again);
    }
    ck_assert_int_eq(runs, 4);
    sqlite3_finalize(again);
    sql_close(db);
}
END_TEST

static int deny_if(void *denied, int action, const char *first, const char *second,
                   const char *schema, const char *inner) {
    (void)first;
    (void)second;
    (void)schema;
    (void)inner;
    return action == *(int *)denied ? SQLITE_DENY : SQLITE_OK;
}

START_TEST(a_statement_that_cannot_be_examined_gets_one_run) {
    sqlite3 *db = open_calls(":memory:");
    int denied = -1;
    sqlite3_set_authorizer(db, deny_if, &denied);
    sqlite3_stmt *query = sql_prepare(db, "SELECT " MATCHING " FROM calls GROUP BY region");
    denied = SQLITE_FUNCTION;
    ck_assert_int_eq(sqlite3_step(query), SQLITE_ROW);
    ck_assert_int_eq(sqlite3_step(query), SQLITE_ERROR);
    ck_assert_ptr_nonnull(strstr(sqlite3_errmsg(db), "cannot tell"));
    sqlite3_finalize(query);
    sql_close(db);
}
END_TEST

static void interrupt(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    sqlite3_interrupt(sqlite3_context_db_handle(context));
    sqlite3_result_value(context, argv[0]);
}

START_TEST(a_failed_statement_spends_nothing) {
    sqlite3 *db = open_calls(":memory:");
    sqlite3_create_function(db, "interrupt", 1, SQLITE_UTF8, NULL, interrupt, NULL, NULL);
    expect(db, "SELECT " MATCHING ", dpgraph_cores(u, v, 'epsilon=1, vertices=7') FROM calls", 0,
           "unknown vertex 7");
    expect(db, "SELECT " MATCHING " FROM calls WHERE id < 3 OR interrupt(id)", 0, "interrupted");
    expect(db, "SELECT " MATCHING " FROM calls WHERE id < 3 OR dpgraph_limit(id / 8.0)", 0,
           "lowered");
    expect(db,
           "SELECT dpgraph_cores(u, v, 'epsilon=0.3, vertices=8') FROM calls "
           "WHERE id < 4 OR dpgraph_limit(0.25)",
           0, "would pass");
    expect(db, "SELECT dpgraph_cores(u, v, 'epsilon=0.25, vertices=8') FROM calls", 1, NULL);
    sql_close(db);
}
END_TEST

START_TEST(loading_again_keeps_the_limit) {
    sqlite3 *db = open_calls(":memory:");
    int denied = SQLITE_PRAGMA;
    sql_run(db, "SELECT dpgraph_limit(0)");
    sqlite3_set_authorizer(db, deny_if, &denied);
    sqlite3_drop_modules(db, NULL);
    ck_assert_int_eq(sqlite3_dpgraph_init(db, NULL, sqlite3_api), SQLITE_OK);
    ck_assert_int_eq(sqlite3_errcode(db), SQLITE_OK);
    expect(db, "SELECT " MATCHING " FROM calls", 0, "would pass");
    sql_close(db);
}
END_TEST

START_TEST(loading_does_not_read_the_file) {
    const char *path = scratch_path(0);
    sqlite3 *writer = open_calls(path);
    sql_run(writer, "BEGIN EXCLUSIVE");
    sqlite3 *db = NULL;
    ck_assert_int_eq(sqlite3_open(path, &db), SQLITE_OK);
    sql_close(writer);
    expect(db, "SELECT " MATCHING " FROM calls", 1, NULL);
    sql_close(db);
}
END_TEST

static int stop_once_running(void *unused) {
    (void)unused;
    return runs > 0;
}

START_TEST(a_progress_handler_stops_long_work) {
    sqlite3 *db = open_calls(":memory:");
    sqlite3_progress_handler(db, 1000, stop_once_running, NULL);
    expect(db, "SELECT dpgraph_cores(u, v, 'epsilon=1, vertices=1000000') FROM calls", 1,
           "interrupted");
    sql_close(db);
}
END_TEST

START_TEST(a_stored_schema_cannot_set_the_limit) {
    static const char *const SCHEMAS[] = {
        "CREATE TABLE t(x CHECK (abs(0) = 0))",
        "CREATE TABLE t(x DEFAULT (abs(0)))",
        "CREATE TABLE t(x, y AS (abs(0)))",
        "CREATE TABLE t(x); CREATE INDEX i ON t(abs(0))",
        "CREATE TABLE t(x); CREATE TRIGGER r AFTER INSERT ON t BEGIN SELECT abs(0); END",
        "CREATE TABLE t(x); CREATE VIEW v AS SELECT abs(0)"};
    for (size_t i = 0; i < sizeof SCHEMAS / sizeof *SCHEMAS; i++) {
        const char *path = scratch_path(0);
        sqlite3 *db = sql_open(path);
        sql_run(db,
                "%s; PRAGMA writable_schema = ON;"
                "UPDATE sqlite_master SET sql = replace(sql, 'abs', 'dpgraph_limit')",
                SCHEMAS[i]);
        sql_close(db);
        db = sql_open(path);
        sql_try(db, "INSERT INTO t DEFAULT VALUES; SELECT * FROM v");
        ck_assert_msg(strstr(sqlite3_errmsg(db), "unsafe use of dpgraph_limit"), "%s: %s",
                      SCHEMAS[i], sqlite3_errmsg(db));
        ck_assert_int_eq(sql_integer(db, "SELECT dpgraph_limit(5)"), 5);
        sql_close(db);
    }
}
END_TEST

START_TEST(no_failed_allocation_lets_a_copy_run) {
    static const char *const STATEMENTS[] = {"SELECT a, a, b FROM pair",
                                             "SELECT m FROM (SELECT (SELECT " MATCHING
                                             " FROM calls WHERE id = x) m FROM one), calls"};
    faults_install();
    int64_t blocks = faults_live_blocks();
    sqlite3 *db = open_calls(":memory:");
    for (int i = 0; i < 2; i++) {
        bool failed = true;
        for (int64_t point = 0; failed; point++) {
            runs = 0;
            faults_arm(FAULT_MEMORY, point, false);
            int code = sqlite3_exec(db, STATEMENTS[i], NULL, NULL, NULL);
            failed = faults_disarm();
            REQUIRE(code != SQLITE_OK && runs <= 1, "statement %d, point %d", i, (int)point);
        }
    }
    sql_close(db);
    ck_assert_int_eq(faults_live_blocks(), blocks);
}
END_TEST

TEST_SUITE("runs", the_default_release, json_nests,
           copies_are_refused_before_any_run_and_the_cure_works, repeats_that_are_written_out_run,
           exclude_is_refused_wherever_it_is_written, each_execution_is_judged_afresh,
           a_statement_that_cannot_be_examined_gets_one_run, a_failed_statement_spends_nothing,
           loading_again_keeps_the_limit, loading_does_not_read_the_file,
           a_progress_handler_stops_long_work, a_stored_schema_cannot_set_the_limit,
           no_failed_allocation_lets_a_copy_run)
