/* dpgraph_read as SQL sees it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "support/faults.h"
#include "support/graphs.h"
#include "support/sql.h"
#include "support/suite.h"

/* A gzip file of `copies` times the text. */
static const char *file_of(int slot, const char *text, int copies) {
    const char *path = scratch_path(slot);
    gzFile file = gzopen(path, "wb1");
    while (copies-- > 0) {
        gzputs(file, text);
    }
    ck_assert_int_eq(gzclose(file), Z_OK);
    return path;
}

static void expect_error(sqlite3 *db, int code, const char *part) {
    ck_assert_int_eq(code, SQLITE_ERROR);
    ck_assert_msg(strstr(sqlite3_errmsg(db), part), "%s", sqlite3_errmsg(db));
}

START_TEST(gives_types_and_lines_and_takes_arguments_from_a_join) {
    sqlite3 *db = sql_open(":memory:");
    const char *path =
        file_of(0, "# top\nfrom,to,note\n1,ann,\"two\nlines\"\n\n2,007,\n3,bo,\n", 1);
    ck_assert(sql_integer(db,
                          "SELECT group_concat(quote(u) || quote(v) || line, ' ') = %Q "
                          "FROM dpgraph_read(%Q)",
                          "1'ann'3 2'007'6 3'bo'7", path));
    sql_run(db,
            "CREATE TABLE files(name, how); INSERT INTO files VALUES (%Q, NULL), (%Q, 'skip=1')",
            path, file_of(1, "10 20\n", 3));
    ck_assert_int_eq(sql_integer(db, "SELECT sum(u) FROM dpgraph_read(name, how), files"), 26);
    ck_assert_int_eq(sql_integer(db, "SELECT u FROM dpgraph_read(%Q) ORDER BY line DESC", path), 3);
    ck_assert_int_eq(
        sql_integer(db, "SELECT count(*) FROM dpgraph_read(%Q) WHERE u = 1 OR v = 'bo'", path), 2);
    sql_close(db);
}
END_TEST

START_TEST(says_what_is_wrong_and_inserts_nothing) {
    sqlite3 *db = sql_open(":memory:");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read"), "no path is given");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read(NULL)"), "no path is given");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read(x'3120320a')"), "must be a text");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read('a' || char(0))"), "zero byte");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read(%Q)", scratch_path(0)),
                 "0.db': cannot read the file (No such file");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read('.')"), "Is a directory");
    expect_error(db, sql_try(db, "SELECT * FROM dpgraph_read('.', 'x=1')"), "unknown option");

    sql_run(db, "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=5)");
    const char *cut = file_of(0, "1 2\n2 3\n3", 1);
    expect_error(db, sql_try(db, "INSERT INTO g SELECT u, v FROM dpgraph_read(%Q)", cut),
                 "0.db', line 3: '3' has no vertex");
    ck_assert_int_eq(sql_integer(db, "SELECT step FROM g_status"), 0);
    sql_close(db);
}
END_TEST

START_TEST(takes_a_files_name_as_a_hint_at_its_format) {
    static const char *const CASES[][3] = {
        {".graph", "3 2\n2\n1 3\n2\n", "12 23"},
        {".GRAPH.gz", "3 3\n2 3\n1 3\n1 2\n", "12 13 23"},
        {".graph", "3 2\n2 1\n", "32 21"},
        {".sif", "a pp b c\nd\n", "ab ac"},
        {".sif", "a b\nb c\n", "ab bc"},
        {".sif", "a b 0.5\nb c 1\n", "ab bc"},
        {".sif", "source type target\na pp b\n", "ab"},
        {".adjlist", "1 2 3\n", "12 13"},
        {".net", "1 2\n", "12"},
        {".lgl", "# a\nb 1\n", NULL},
    };
    sqlite3 *db = sql_open(":memory:");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const char *written = file_of(0, CASES[i][1], 1);
        char *path = sqlite3_mprintf("%s%s", written, CASES[i][0]);
        ck_assert_int_eq(rename(written, path), 0);
        int code =
            sql_try(db, "CREATE TABLE t AS SELECT u || v AS edge FROM dpgraph_read(%Q)", path);
        remove(path);
        sqlite3_free(path);
        if (!CASES[i][2]) {
            expect_error(db, code, "LGL");
            continue;
        }
        REQUIRE(code == SQLITE_OK &&
                    sql_integer(db, "SELECT group_concat(edge, ' ') = %Q FROM t", CASES[i][2]),
                "%s: %s", CASES[i][0], CASES[i][1]);
        sql_run(db, "DROP TABLE t");
    }
    sql_close(db);
}
END_TEST

START_TEST(is_out_of_a_schemas_reach) {
    sqlite3 *db = sql_open(":memory:");
    const char *path = file_of(0, "1 2\n", 1);
    sql_run(db,
            "PRAGMA trusted_schema = ON; CREATE TABLE t(a); "
            "CREATE VIEW seen AS SELECT * FROM dpgraph_read(%Q); "
            "CREATE TRIGGER copy AFTER INSERT ON t BEGIN SELECT u FROM dpgraph_read(%Q); END",
            path, path);
    expect_error(db, sql_try(db, "SELECT * FROM seen"), "unsafe use");
    expect_error(db, sql_try(db, "INSERT INTO t VALUES (1)"), "unsafe use");
    expect_error(db, sql_try(db, "CREATE VIRTUAL TABLE r USING dpgraph_read"), "no such module");
    sql_close(db);
}
END_TEST

START_TEST(holds_the_same_memory_for_any_size_of_file) {
    int64_t peaks[2];
    for (int large = 0; large < 2; large++) {
        int rows = large ? 400000 : 10;
        const char *path = file_of(0, "1234567 7654321\n", rows);
        sqlite3 *db = sql_open(":memory:");
        sqlite3_memory_highwater(1);
        ck_assert_int_eq(sql_integer(db, "SELECT count(*) FROM dpgraph_read(%Q)", path), rows);
        peaks[large] = sqlite3_memory_highwater(0);
        sql_close(db);
    }
    ck_assert_int_gt(peaks[0], 1 << 20);
    ck_assert_int_le(peaks[1], peaks[0] + 65536);
}
END_TEST

static int interrupt_at_second_poll(unsigned event, void *polls, void *statement, void *sql) {
    (void)event;
    (void)sql;
    if (strcmp(sqlite3_sql(statement), "SELECT 1") == 0 && ++*(int *)polls == 2) {
        sqlite3_interrupt(sqlite3_db_handle(statement));
    }
    return 0;
}

START_TEST(stops_amid_lines_that_give_no_row) {
    sqlite3 *db = sql_open(":memory:");
    const char *path = file_of(0, "1234567 7654321\n", 400000);
    int polls = 0;
    sqlite3_trace_v2(db, SQLITE_TRACE_STMT, interrupt_at_second_poll, &polls);
    ck_assert_int_eq(sql_try(db, "SELECT * FROM dpgraph_read(%Q, 'skip=1e9')", path),
                     SQLITE_INTERRUPT);
    ck_assert_int_le(polls, 3);
    sql_close(db);
}
END_TEST

/* Each file has a fault in its last line. */
START_TEST(survives_the_failure_of_every_allocation) {
    static const char *const CASES[][2] = {
        {"from,to\nann,bo\nbo\n", "header=yes"},
        {"ann knows bo\nbo knows cy\ncy knows #REF!\n", ""},
        {",a,b\na,0,1\nb,1\n", "format=matrix"},
        {"1 2\n2 3\n4\n", "format=two_rows"},
        {"*Vertices 1\n1 a\n*Matrix\n", "labels=yes"},
        {"dl n=2 labels: a b\ndata:\n0 1 1 0 0\n", ""},
    };
    faults_install();
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const char *path = file_of(0, CASES[i][0], 1);
        int64_t blocks = faults_live_blocks();
        bool failed = true;
        for (int64_t after = 0; failed; after++) {
            sqlite3 *db = sql_open(":memory:");
            char *sql = sqlite3_mprintf("SELECT *, dpgraph_key FROM dpgraph_read(%Q, %Q)", path,
                                        CASES[i][1]);
            faults_arm(FAULT_MEMORY, after, false);
            int code = sqlite3_exec(db, sql, NULL, NULL, NULL);
            failed = faults_disarm();
            REQUIRE(code != SQLITE_OK && (failed || strstr(sqlite3_errmsg(db), "line 3")), "%s: %s",
                    CASES[i][0], sqlite3_errmsg(db));
            sqlite3_free(sql);
            sql_close(db);
            ck_assert_int_eq(faults_live_blocks(), blocks);
        }
    }
}
END_TEST

/* The tests' own reader of these files shares no code with dpgraph_read. */
START_TEST(reads_the_real_graphs_as_they_are) {
    sqlite3 *db = sql_open(":memory:");
    for (size_t i = 0; i < sizeof REAL_GRAPHS / sizeof *REAL_GRAPHS; i++) {
        TestGraph graph = {0};
        if (graph_read_real(&graph, REAL_GRAPHS[i])) {
            ck_assert_int_eq(sql_integer(db,
                                         "SELECT count(DISTINCT min(u, v) << 32 | max(u, v)) "
                                         "FROM dpgraph_read('%q/%q') WHERE u <> v",
                                         getenv("DPGRAPH_GRAPHS"), REAL_GRAPHS[i]),
                             graph.count);
        }
        graph_free(&graph);
    }
    sql_close(db);
}
END_TEST

TEST_SUITE("read table", gives_types_and_lines_and_takes_arguments_from_a_join,
           says_what_is_wrong_and_inserts_nothing, takes_a_files_name_as_a_hint_at_its_format,
           is_out_of_a_schemas_reach, holds_the_same_memory_for_any_size_of_file,
           stops_amid_lines_that_give_no_row, survives_the_failure_of_every_allocation,
           reads_the_real_graphs_as_they_are)
