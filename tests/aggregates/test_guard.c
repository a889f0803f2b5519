/* Statements that the guard must refuse, and ones that it must let run. */
// wrap: stream_create
#include "calls.h"
#include "support/faults.h"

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

static sqlite3 *open_users(void) {
    sqlite3 *db = open_calls(":memory:");
    sql_run(db, "CREATE TABLE regions(name INT PRIMARY KEY); INSERT INTO regions VALUES (0), (1);"
                "CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT, home INT);"
                "INSERT INTO users VALUES (1, 'a', 0), (2, 'b', 0), (3, 'c', 0), (4, 'd', 1);"
                "CREATE UNIQUE INDEX local ON users(name) WHERE home = 0;"
                "CREATE VIEW by_region AS SELECT name region, (SELECT " MATCHING
                " FROM calls WHERE region = r.name) m FROM regions r");
    return db;
}

START_TEST(a_join_repeats_a_call_however_it_finds_its_rows) {
    sqlite3 *db = open_users();
    expect(db, "SELECT m FROM users CROSS JOIN by_region WHERE id IN (1, 2)", 0, "each row");
    expect(db, "SELECT m FROM users CROSS JOIN by_region WHERE id = 1 OR (name = 'b' AND home = 0)",
           0, "each row");
    expect(db, "SELECT id, m FROM users JOIN by_region ON region = home GROUP BY id", 0,
           "each row");
    expect(db, "SELECT 1 FROM users CROSS JOIN by_region WHERE region = 1 AND m > -99", 0,
           "each row");
    expect(db, "SELECT 1 FROM by_region WHERE region = 1 AND m > -99", 1, NULL);
    expect(db, "SELECT m FROM by_region WHERE region IN (0, 1)", 2, NULL);
    expect(db, "SELECT m, count(*) FROM by_region JOIN users ON region = home GROUP BY region", 2,
           NULL);
    expect(db,
           "SELECT (SELECT " MATCHING
           " FROM calls WHERE region = u.id) FROM one RIGHT JOIN users u ON x = id",
           2, NULL);
    sql_close(db);
}
END_TEST

static int run_with(sqlite3 *db, const char *sql, int value) {
    sqlite3_stmt *query = sql_prepare(db, "%s", sql);
    sqlite3_bind_int(query, 1, value);
    runs = 0;
    while (sqlite3_step(query) == SQLITE_ROW) {
    }
    return sqlite3_finalize(query);
}

/* With the partial index, a recent SQLite runs the subquery for each user. */
START_TEST(the_plan_for_the_bound_values_is_judged) {
    sqlite3 *db = open_users();
    run_with(db,
             "SELECT m FROM (SELECT " MATCHING
             " m FROM calls), users WHERE home = ? AND name IN ('a', 'b')",
             0);
    ck_assert_int_eq(runs, 1);
    ck_assert_int_eq(run_with(db,
                              "SELECT " MATCHING
                              " FROM calls, users WHERE home = ? AND name = 'a' GROUP BY region",
                              0),
                     SQLITE_OK);
    ck_assert_int_eq(runs, 3);
    sql_close(db);
}
END_TEST

START_TEST(a_cursor_that_no_longer_compiles_stops_no_other_statement) {
    sqlite3 *db = open_users();
    sqlite3_stmt *cursor = sql_prepare(db, "SELECT * FROM users");
    ck_assert_int_eq(sqlite3_step(cursor), SQLITE_ROW);
    sql_run(db, "ALTER TABLE users RENAME TO people");
    expect(db, "SELECT " MATCHING " FROM calls GROUP BY region", 3, NULL);
    sqlite3_finalize(cursor);

    cursor = sql_prepare(db, "SELECT 0, 0 UNION ALL SELECT a, a FROM pair");
    ck_assert_int_eq(sqlite3_step(cursor), SQLITE_ROW);
    sql_run(db, "DROP VIEW pair");
    ck_assert_int_eq(sqlite3_step(cursor), SQLITE_ERROR);
    ck_assert_int_eq(runs, 4);
    sqlite3_finalize(cursor);
    sql_close(db);
}
END_TEST

START_TEST(a_write_still_reads_changes) {
    sqlite3 *db = open_users();
    sql_run(db, "UPDATE users SET id = id");
    expect(db,
           "INSERT INTO answers SELECT count(*) * changes(), " MATCHING
           " FROM calls WHERE changes() > 0",
           1, NULL);
    ck_assert_int_eq(sql_integer(db, "SELECT a FROM answers"), 16);
    expect(db, "INSERT INTO answers SELECT a + changes(), a FROM pair", 1, "changes()");
    sql_close(db);
}
END_TEST

START_TEST(a_trigger_is_not_judged_by_its_namesake) {
    sqlite3 *db = open_calls(":memory:");
    sql_run(db, "CREATE TEMP TRIGGER t AFTER DELETE ON one BEGIN SELECT a, b FROM pair; END;"
                "CREATE TRIGGER t AFTER INSERT ON one BEGIN SELECT a, a FROM pair; END");
    expect(db, "INSERT INTO one VALUES (2)", 1, "cannot tell");
    sql_close(db);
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

TEST_SUITE("guard", copies_are_refused_before_any_run_and_the_cure_works,
           repeats_that_are_written_out_run, exclude_is_refused_wherever_it_is_written,
           each_execution_is_judged_afresh, a_statement_that_cannot_be_examined_gets_one_run,
           a_join_repeats_a_call_however_it_finds_its_rows, the_plan_for_the_bound_values_is_judged,
           a_cursor_that_no_longer_compiles_stops_no_other_statement, a_write_still_reads_changes,
           a_trigger_is_not_judged_by_its_namesake, no_failed_allocation_lets_a_copy_run)
