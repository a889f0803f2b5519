/* Interrupts, locks, other threads and processes, and cursors left open. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/faults.h"
#include "support/numbered_rows.h"
#include "support/suite.h"

enum {
    KIND_COUNT = 4
};

static const char *const KINDS[KIND_COUNT] = {PRACTICAL_OPTIONS, REFERENCE_OPTIONS, BATCH_OPTIONS,
                                              ONCE_OPTIONS};

static sqlite3 *open_patient(const char *path) {
    sqlite3 *db = sql_open(path);
    sqlite3_busy_timeout(db, 300000);
    sql_run(db, "PRAGMA synchronous = OFF");
    return db;
}

static sqlite3 *create_graph(const char *path, const char *journal_mode, const char *options) {
    sqlite3 *db = open_patient(path);
    sql_run(db, "PRAGMA journal_mode = %s", journal_mode);
    create_numbered(db, options);
    return db;
}

typedef struct {
    sqlite3 *db;
    int countdown;
} Interrupter;

static int interrupt_at_countdown(unsigned event, void *context, void *statement, void *sql) {
    (void)event;
    Interrupter *interrupter = context;
    bool in_trigger =
        strncmp(sqlite3_sql(statement), "WITH", 4) == 0 && strncmp(sql, "WITH", 4) != 0;
    if (!in_trigger && --interrupter->countdown == 0) {
        sqlite3_interrupt(interrupter->db);
    }
    return 0;
}

/* The engine's polls are statements too, so this interrupts it at each of them in turn. */
START_TEST(an_interrupt_at_any_statement_loses_only_its_transaction) {
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        sqlite3 *db = create_graph(":memory:", "MEMORY", KINDS[kind]);
        Interrupter interrupter = {db, 0};
        int moment = 0;
        sqlite3_trace_v2(db, SQLITE_TRACE_STMT, interrupt_at_countdown, &interrupter);
        ck_assert_int_eq(insert_next_rows(db, 100), SQLITE_OK);
        for (int code = SQLITE_INTERRUPT; code != SQLITE_OK; moment += kind == 0 ? 1 : 4) {
            ck_assert_int_eq(code, SQLITE_INTERRUPT);
            ck_assert_int_eq(current_step(db), 100);
            interrupter.countdown = moment + 1;
            code = insert_next_rows(db, 9000);
            ck_assert_int_ge(interrupter.countdown, -1); /* it stopped at once */
            interrupter.countdown = 0;
        }
        ck_assert_int_gt(moment, 10);
        ck_assert_int_eq(require_clean_prefix(db, KINDS[kind]), 9100);
        sql_close(db);
    }
}
END_TEST

/* Left alone, each of these would run for many seconds without returning to SQLite. */
START_TEST(one_long_row_can_be_interrupted) {
    static const char *const OPTIONS[] = {"epsilon=1, seed=1, vertices=200000",
                                          "epsilon=1, seed=1, vertices=5000, method=reference"};
    for (int method = 0; method < 2; method++) {
        sqlite3 *db = create_graph(":memory:", "MEMORY", OPTIONS[method]);
        Interrupter interrupter = {db, 0};
        sql_run(db, "BEGIN; INSERT INTO g(empty_steps) VALUES (1e18)");
        sqlite3_trace_v2(db, SQLITE_TRACE_STMT, interrupt_at_countdown, &interrupter);
        interrupter.countdown = 2;
        int code = sql_try(db, "COMMIT");
        ck_assert_int_eq(code, SQLITE_INTERRUPT);
        ck_assert_int_eq(current_step(db), 0);
        sql_close(db);
    }
}
END_TEST

START_TEST(a_busy_commit_can_be_retried) {
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        const char *path = scratch_path(0);
        sqlite3 *writer = create_graph(path, "DELETE", KINDS[kind]);
        sqlite3 *reader = open_patient(path);
        sqlite3_busy_timeout(writer, 0);
        sql_run(reader, "BEGIN; SELECT * FROM g_status");
        ck_assert_int_eq(insert_next_rows(writer, 50), SQLITE_BUSY);
        sql_run(writer, "BEGIN");
        for (int attempt = 0; attempt < 3; attempt++) {
            ck_assert_int_eq(insert_next_rows(writer, 4000), SQLITE_OK);
            ck_assert_int_eq(sql_try(writer, "COMMIT"), SQLITE_BUSY);
        }
        ck_assert_int_eq(current_step(reader), 0);
        sql_run(reader, "COMMIT");
        sql_run(writer, "COMMIT");
        ck_assert_int_eq(require_clean_prefix(reader, KINDS[kind]), 12000);
        sql_close(reader);
        sql_close(writer);
    }
}
END_TEST

enum {
    TURNS = 12,
    ROWS_PER_TURN = 170,
    PROCESSES = 2,
    THREADS = 3 /* one of them reads */
};

typedef struct {
    const char *path;
    const char *options;
    bool reads;
} Worker;

static void *work(void *context) {
    const Worker *worker = context;
    sqlite3 *db = open_patient(worker->path);
    for (int turn = 0; turn < TURNS; turn++) {
        sql_run(db, worker->reads ? "BEGIN" : "BEGIN IMMEDIATE");
        int64_t step = current_step(db);
        if (worker->reads ? sql_digest(db, "main", "g") != clean_digest(worker->options, step)
                          : insert_next_rows(db, ROWS_PER_TURN) != SQLITE_OK) {
            abort();
        }
        sql_run(db, "COMMIT");
        usleep(500);
    }
    sql_close(db);
    return NULL;
}

static void run_threads(const char *path, const char *options) {
    pthread_t threads[THREADS];
    Worker workers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        workers[i] = (Worker){path, options, i == 0};
        if (pthread_create(&threads[i], NULL, work, &workers[i]) != 0) {
            abort();
        }
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
    }
}

START_TEST(processes_and_threads_take_turns) {
    for (int run = 0; run < 2 * KIND_COUNT; run++) {
        const char *path = scratch_path(0);
        const char *options = KINDS[run / 2];
        sql_close(create_graph(path, run % 2 ? "WAL" : "DELETE", options));
        for (int i = 0; i < PROCESSES; i++) {
            if (fork() == 0) {
                run_threads(path, options);
                _exit(0);
            }
        }
        for (int i = 0, status = 0; i < PROCESSES; i++) {
            ck_assert(wait(&status) > 0 && status == 0);
        }
        sqlite3 *db = open_patient(path);
        ck_assert_int_eq(require_clean_prefix(db, options),
                         PROCESSES * (THREADS - 1) * TURNS * ROWS_PER_TURN);
        sql_close(db);
    }
}
END_TEST

START_TEST(inserts_go_on_under_open_cursors) {
    static const char *const COMPANIONS[] = {"cores", "densest", "history", "vertices"};
    for (int run = 0; run < 4 * KIND_COUNT; run++) {
        const char *options = KINDS[run / 4];
        sqlite3 *db = create_graph(":memory:", "MEMORY", options);
        ck_assert_int_eq(insert_next_rows(db, 3000), SQLITE_OK);
        int64_t expected = sql_integer(db, "SELECT count(*) FROM g_%s", COMPANIONS[run % 4]);
        sqlite3_stmt *cursor = sql_prepare(db, "SELECT * FROM g_%s", COMPANIONS[run % 4]);
        int64_t rows = 0;
        for (; sqlite3_step(cursor) == SQLITE_ROW; rows++) {
            if (rows < 6) {
                sql_run(db, "SAVEPOINT s");
                ck_assert_int_eq(insert_next_rows(db, 2000), SQLITE_OK);
                current_step(db);
                sql_run(db, rows % 2 ? "ROLLBACK TO s; RELEASE s" : "RELEASE s");
            }
        }
        ck_assert_int_eq(sqlite3_finalize(cursor), SQLITE_OK);
        ck_assert_int_eq(rows, expected);
        ck_assert_int_eq(require_clean_prefix(db, options), rows == 0 ? 3000 : 9000);
        sql_close(db);
    }
}
END_TEST

START_TEST(a_cursor_ends_where_its_rows_were_rolled_back) {
    for (int batch = 0; batch < 2; batch++) {
        sqlite3 *db =
            create_graph(":memory:", "MEMORY", batch ? "epsilon=1, release=batch" : "epsilon=1");
        sql_run(db, "INSERT INTO g_vertices VALUES ('kept'); BEGIN;"
                    "INSERT INTO g_vertices VALUES ('a'), ('b')");
        sqlite3_stmt *cursor = sql_prepare(db, "SELECT * FROM g_cores");
        ck_assert_int_eq(sqlite3_step(cursor), SQLITE_ROW);
        sql_run(db, "ROLLBACK");
        ck_assert_int_eq(sqlite3_step(cursor), SQLITE_DONE);
        sqlite3_finalize(cursor);
        sql_close(db);
    }
}
END_TEST

START_TEST(a_read_only_connection_reads_and_cannot_write) {
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        const char *path = scratch_path(0);
        sqlite3 *db = create_graph(path, "DELETE", KINDS[kind]);
        ck_assert_int_eq(insert_next_rows(db, 9000), SQLITE_OK);
        sql_close(db);
        ck_assert_int_eq(sqlite3_open_v2(path, &db, SQLITE_OPEN_READONLY, NULL), SQLITE_OK);
        ck_assert_int_eq(insert_next_rows(db, 1), SQLITE_READONLY);
        ck_assert(sql_digest(db, "main", "g") == clean_digest(KINDS[kind], 9000));
        sql_run(db, "SELECT dpgraph_check('g')");
        sql_close(db);
    }
}
END_TEST

/* Enough commits to include folds, whose cost they must share. */
START_TEST(a_one_row_commit_writes_about_a_page_whatever_the_graph) {
    enum {
        COMMITS = 12000,
        PAGE = 4096
    };
    faults_install();
    for (int run = 0; run < 3; run++) {
        int vertices = run == 0 ? 1000 : 100000;
        sqlite3 *db = open_patient(scratch_path(0));
        sql_run(db,
                "PRAGMA journal_mode = WAL; CREATE VIRTUAL TABLE g USING dpgraph("
                "epsilon=1, seed=1, vertices=%d%s)",
                vertices, run == 2 ? ", release=batch" : "");
        sqlite3_stmt *insert = sql_prepare(
            db, "INSERT INTO g VALUES (?1 * 7919 %% %d, ?1 * ?1 / 7 %% %d)", vertices, vertices);
        int64_t before = faults_bytes_written();
        for (int i = 0; i < COMMITS; i++) {
            sqlite3_bind_int(insert, 1, i);
            REQUIRE(sqlite3_step(insert) == SQLITE_DONE, "%s", sqlite3_errmsg(db));
            sqlite3_reset(insert);
        }
        ck_assert_int_lt((faults_bytes_written() - before) / COMMITS, PAGE * 3 / 2);
        sqlite3_finalize(insert);
        sql_close(db);
    }
}
END_TEST

TEST_SUITE("concurrency", an_interrupt_at_any_statement_loses_only_its_transaction,
           one_long_row_can_be_interrupted, a_busy_commit_can_be_retried,
           processes_and_threads_take_turns, inserts_go_on_under_open_cursors,
           a_cursor_ends_where_its_rows_were_rolled_back,
           a_read_only_connection_reads_and_cannot_write,
           a_one_row_commit_writes_about_a_page_whatever_the_graph)
