/* What apps and drivers do around a transaction, for release=row and release=batch. */
#include <string.h>

#include "dpgraph.h"
#include "support/host.h"
#include "support/numbered_rows.h"
#include "support/suite.h"

static const char *const KINDS[] = {PRACTICAL_OPTIONS, BATCH_OPTIONS};

static sqlite3 *open_graph(const char *path, const char *options) {
    sqlite3 *db = sql_open(path);
    sql_run(db, "PRAGMA synchronous = OFF; CREATE TABLE app(u, v)");
    create_numbered(db, options);
    return db;
}

/* It leaves rows, and any release, in memory. */
static void begin_with_rows(sqlite3 *db, const char *options) {
    sql_run(db, "BEGIN; INSERT INTO app VALUES (1, 2); INSERT INTO g_vertices VALUES ('ann')");
    sqlite3_stmt *row = sql_prepare(db, "INSERT INTO g VALUES (?1 * 7919 %% 300, ?1 / 30)");
    for (int i = 0; i < 6000; i++) {
        sqlite3_bind_int(row, 1, i);
        REQUIRE(sqlite3_step(row) == SQLITE_DONE, "%s", sqlite3_errmsg(db));
        sqlite3_reset(row);
    }
    sqlite3_finalize(row);
    sql_run(db, strstr(options, "release") ? "INSERT INTO g_releases DEFAULT VALUES" : "");
}

static uint64_t undisturbed_digest(const char *options) {
    sqlite3 *db = open_graph(":memory:", options);
    begin_with_rows(db, options);
    sql_run(db, "COMMIT");
    uint64_t digest = sql_digest(db, "main", "g");
    sql_close(db);
    return digest;
}

static int stop_at_zero(void *countdown) {
    return --*(int *)countdown == 0;
}

static int interrupt_at_zero(unsigned event, void *countdown, void *statement, void *sql) {
    (void)event, (void)sql;
    if (stop_at_zero(countdown)) {
        sqlite3_interrupt(sqlite3_db_handle(statement));
    }
    return 0;
}

/* Each attempt is stopped a little later, until one gets through. */
START_TEST(an_interrupted_read_keeps_the_transaction) {
    for (int run = 0; run < 4; run++) {
        const char *options = KINDS[run % 2];
        sqlite3 *db = open_graph(":memory:", options);
        int countdown = 0;
        int attempts = 0;
        begin_with_rows(db, options);
        if (run < 2) {
            sqlite3_trace_v2(db, SQLITE_TRACE_STMT, interrupt_at_zero, &countdown);
        } else {
            sqlite3_progress_handler(db, 20, stop_at_zero, &countdown);
        }
        for (int code = SQLITE_INTERRUPT; code != SQLITE_OK; countdown = 0) {
            ck_assert(code == SQLITE_INTERRUPT && !sqlite3_get_autocommit(db));
            countdown = ++attempts;
            code = sql_try(db, "SELECT * FROM g_status");
        }
        ck_assert_int_gt(attempts, 4);
        sql_run(db, "COMMIT; SELECT dpgraph_check('g')");
        ck_assert_int_eq(sql_integer(db, "SELECT count(*) FROM app"), 1);
        ck_assert(sql_digest(db, "main", "g") == undisturbed_digest(options));
        sql_close(db);
    }
}
END_TEST

/* SQLite's own part of these statements is a few dozen instructions. */
START_TEST(a_progress_handler_can_stop_the_engine) {
    static const char *const WORK[] = {"INSERT INTO g(empty_steps) VALUES (1e18)",
                                       "INSERT INTO g_releases DEFAULT VALUES"};
    for (int batch = 0; batch < 2; batch++) {
        sqlite3 *db = sql_open(":memory:");
        int countdown = 2;
        sql_run(
            db,
            "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, seed=1, vertices=200000, release=%s)",
            batch ? "batch" : "row");
        sqlite3_progress_handler(db, 1000, stop_at_zero, &countdown);
        ck_assert_int_eq(sql_try(db, WORK[batch]), SQLITE_INTERRUPT);
        ck_assert_int_eq(current_step(db), 0);
        sql_close(db);
    }
}
END_TEST

START_TEST(a_shared_cache_reader_fails_the_row_and_not_the_commit) {
    for (int kind = 0; kind < 2; kind++) {
        sqlite3 *writer = open_graph("file:shared?mode=memory&cache=shared", KINDS[kind]);
        sqlite3 *reader = sql_open("file:shared?mode=memory&cache=shared");
        sqlite3_stmt *cursor = sql_prepare(reader, "SELECT * FROM g_cores");
        ck_assert_int_eq(sqlite3_step(cursor), SQLITE_ROW);
        sql_run(writer, "BEGIN; INSERT INTO app VALUES (0, 0)");
        ck_assert_int_eq(sql_try(writer, "INSERT INTO g VALUES (1, 2)"), SQLITE_LOCKED_SHAREDCACHE);
        sql_run(writer, "COMMIT");
        sqlite3_reset(cursor);

        begin_with_rows(writer, KINDS[kind]);
        ck_assert_int_eq(sqlite3_step(cursor), SQLITE_LOCKED_SHAREDCACHE);
        sql_run(writer, "COMMIT");
        sqlite3_finalize(cursor);
        ck_assert_int_eq(sql_integer(reader, "SELECT count(*) FROM app"), 2);
        ck_assert(sql_digest(reader, "main", "g") == undisturbed_digest(KINDS[kind]));
        sql_close(reader);
        sql_close(writer);
    }
}
END_TEST

START_TEST(a_read_leaves_the_counters_alone) {
    for (int kind = 0; kind < 2; kind++) {
        sqlite3 *db = open_graph(":memory:", KINDS[kind]);
        begin_with_rows(db, KINDS[kind]);
        sql_run(db, "INSERT INTO g VALUES (1, 2), (2, 3), (3, 4)");
        int64_t rowid = sqlite3_last_insert_rowid(db);
        int total = sqlite3_total_changes(db);
        sql_digest(db, "main", "g");
        ck_assert_int_eq(sqlite3_changes(db), 3);
        ck_assert_int_eq(sqlite3_total_changes(db), total);
        ck_assert_int_eq(sqlite3_last_insert_rowid(db), rowid);
        ck_assert_int_eq(rowid, kind == 0 ? 6003 : 0);
        sql_close(db);
    }
}
END_TEST

/* With so many rows the commit folds the log, or releases. */
START_TEST(changes_after_a_commit_tells_nothing) {
    for (int run = 0; run < 4; run++) {
        sqlite3 *db = open_graph(":memory:", KINDS[run % 2]);
        sql_run(db, "BEGIN");
        ck_assert_int_eq(insert_next_rows(db, run < 2 ? 5 : 9000), SQLITE_OK);
        sql_run(db, "SAVEPOINT s; INSERT INTO app VALUES (1, 1), (2, 2), (3, 3); COMMIT");
        ck_assert_int_eq(sqlite3_changes(db), 1);
        sql_close(db);
    }
}
END_TEST

static const sqlite3_api_routines *routines;

static int note_routines(sqlite3 *db, char **error, const sqlite3_api_routines *given) {
    (void)db, (void)error;
    routines = given;
    return SQLITE_OK;
}

START_TEST(loading_protects_a_schema_that_was_already_read) {
    for (int kind = 0; kind < 2; kind++) {
        const char *path = scratch_path(0);
        sql_close(open_graph(path, KINDS[kind]));
        sqlite3_reset_auto_extension();
        sqlite3_auto_extension((void (*)(void))note_routines);
        sqlite3 *db = sql_open(path);
        sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sql_run(db, "SELECT * FROM app");
        sqlite3_stmt *early = sql_prepare(db, "DELETE FROM g_dphead");
        ck_assert_int_eq(sqlite3_dpgraph_init(db, NULL, routines), SQLITE_OK);
        ck_assert_int_eq(sqlite3_step(early), SQLITE_ERROR);
        sqlite3_finalize(early);
        ck_assert_int_eq(sql_try(db, "DELETE FROM g_dphead"), SQLITE_ERROR);
        ck_assert_str_eq(sqlite3_errmsg(db), "table g_dphead may not be modified");
        sql_run(db, "SELECT dpgraph_check('g')");
        sql_close(db);
        host_start();
    }
}
END_TEST

/* As with FTS5, the trigger keeps the old name, and works once a table has that name again. */
START_TEST(a_fed_graph_can_be_renamed_in_legacy_mode) {
    for (int kind = 0; kind < 2; kind++) {
        sqlite3 *db = open_graph(":memory:", KINDS[kind]);
        sql_run(db, "CREATE TRIGGER t AFTER INSERT ON app BEGIN INSERT INTO g VALUES (0, 0); END;"
                    "PRAGMA legacy_alter_table = ON; ALTER TABLE g RENAME TO h;"
                    "SELECT dpgraph_check('h'), * FROM h_cores");
        ck_assert_int_eq(sql_integer(db, "PRAGMA legacy_alter_table"), 1);
        ck_assert_int_eq(sql_try(db, "INSERT INTO app VALUES (1, 2)"), SQLITE_ERROR);
        sql_run(db, "ALTER TABLE h RENAME TO g; INSERT INTO app VALUES (1, 2)");
        ck_assert_int_eq(current_step(db), kind == 0);
        sql_close(db);
    }
}
END_TEST

START_TEST(a_savepoint_lets_serialize_see_every_row) {
    for (int kind = 0; kind < 2; kind++) {
        sqlite3 *db = open_graph(":memory:", KINDS[kind]);
        sqlite3 *copy = sql_open(":memory:");
        sqlite3_int64 size = 0;
        begin_with_rows(db, KINDS[kind]);
        sql_run(db, "SAVEPOINT s; RELEASE s");
        unsigned char *bytes = sqlite3_serialize(db, "main", &size, 0);
        sqlite3_deserialize(copy, "main", bytes, size, size,
                            SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE);
        for (int written = 0; written < 2; written++) {
            ck_assert(sql_digest(copy, "main", "g") == undisturbed_digest(KINDS[kind]));
            sql_run(copy, "SELECT dpgraph_check('g'); INSERT INTO g_vertices VALUES ('ann')");
        }
        sql_close(copy);
        sql_close(db);
    }
}
END_TEST

START_TEST(a_backup_goes_on_as_the_original) {
    for (int kind = 0; kind < 2; kind++) {
        sqlite3 *db = open_graph(":memory:", KINDS[kind]);
        sqlite3 *copy = open_graph(":memory:", KINDS[!kind]);
        ck_assert_int_eq(insert_next_rows(db, 1234), SQLITE_OK);
        ck_assert_int_eq(insert_next_rows(copy, 300), SQLITE_OK);
        sqlite3_backup *backup = sqlite3_backup_init(copy, "main", db, "main");
        ck_assert_int_eq(sqlite3_backup_step(backup, -1), SQLITE_DONE);
        sqlite3_backup_finish(backup);
        ck_assert_int_eq(require_clean_prefix(copy, KINDS[kind]), 1234);
        sql_close(copy);
        sql_close(db);
    }
}
END_TEST

/* Defensive mode lets a dump restore every table but the virtual ones. */
START_TEST(restored_shadow_tables_are_adopted_and_then_protected) {
    for (int kind = 0; kind < 2; kind++) {
        const char *path = scratch_path(0);
        sqlite3 *db = open_graph(path, KINDS[kind]);
        ck_assert_int_eq(insert_next_rows(db, 1234), SQLITE_OK);
        sql_run(db, "PRAGMA writable_schema = ON; "
                    "DELETE FROM sqlite_master WHERE sql LIKE 'CREATE VIRTUAL%%'");
        sql_close(db);
        db = sql_open(path);
        sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sql_run(db, "CREATE VIRTUAL TABLE g USING dpgraph(%s)", KINDS[kind]);
        ck_assert_int_eq(sql_try(db, "DELETE FROM g_dphead"), SQLITE_ERROR);
        ck_assert_int_eq(require_clean_prefix(db, KINDS[kind]), 1234);
        sql_close(db);
    }
}
END_TEST

TEST_SUITE("hosts", an_interrupted_read_keeps_the_transaction,
           a_progress_handler_can_stop_the_engine,
           a_shared_cache_reader_fails_the_row_and_not_the_commit, a_read_leaves_the_counters_alone,
           changes_after_a_commit_tells_nothing, loading_protects_a_schema_that_was_already_read,
           a_fed_graph_can_be_renamed_in_legacy_mode, a_savepoint_lets_serialize_see_every_row,
           a_backup_goes_on_as_the_original, restored_shadow_tables_are_adopted_and_then_protected)
