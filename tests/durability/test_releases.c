/* What a release leaves on disk, and what a connection must read of it. */
#include <string.h>

#include "support/numbered_rows.h"
#include "support/suite.h"

enum {
    VERTICES = 2000,
    ROWS = 30000
};

/* In many commits, so that the log has many parts and the head a tail. */
static sqlite3 *open_with_rows(const char *options, int rows) {
    sqlite3 *db = sql_open(":memory:");
    sql_run(db,
            "PRAGMA secure_delete = ON; "
            "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, seed=1, vertices=%d, %s)",
            VERTICES, options);
    for (int first = 0; first < rows; first += 1000) {
        sql_run(
            db,
            "WITH RECURSIVE row(i) AS (VALUES (%d) UNION ALL SELECT i + 1 FROM row LIMIT 1000) "
            "INSERT INTO g(u, v, time) SELECT i * 7919 %% %d, i / 20, 0x0101010101010101 FROM row",
            first, VERTICES);
    }
    sql_run(db, "INSERT INTO g(u, v, time) VALUES (1, 2, 0x0101010101010101)");
    return db;
}

/* Every row has that time, which is logged as these bytes. */
static bool file_holds_a_row(sqlite3 *db) {
    static const uint8_t TIME[] = {0x82, 0x84, 0x88, 0x90, 0xa0, 0xc0, 0x80, 0x81, 0x02};
    sqlite3_int64 size = 0;
    unsigned char *file = sqlite3_serialize(db, "main", &size, 0);
    bool found = memmem(file, (size_t)size, TIME, sizeof TIME) != NULL;
    sqlite3_free(file);
    return found;
}

START_TEST(released_rows_leave_the_disk) {
    static const char *const OPTIONS[] = {"release=batch", "release=batch, duplicates=trust",
                                          "release=once"};
    for (int i = 0; i < 3; i++) {
        sqlite3 *db = open_with_rows(OPTIONS[i], ROWS);
        ck_assert(file_holds_a_row(db));
        sql_run(db, "INSERT INTO g_releases DEFAULT VALUES");
        ck_assert(!file_holds_a_row(db));
        ck_assert_int_eq(sql_integer(db, "SELECT count(*) FROM g_dplog"), 0);
        ck_assert_int_eq(sql_integer(db, "SELECT count(*) > 2 FROM g_dpseen"), i == 0);
        sql_close(db);
    }
}
END_TEST

/* Its history has at most four entries, and all else is of one size whatever the edges. */
START_TEST(once_keeps_no_edge_and_no_row_that_it_did_not_take) {
    int64_t sizes[3];
    for (int i = 0; i < 3; i++) {
        sqlite3 *db = open_with_rows("release=once", i == 0 ? 0 : ROWS);
        sql_run(db, "INSERT INTO g_releases(time) VALUES (%s)", i == 2 ? "5" : "NULL");
        ck_assert(!file_holds_a_row(db));
        sizes[i] = sql_integer(
            db, "SELECT sum(length(data)) - 10 * (SELECT count(*) FROM g_history) FROM ("
                "SELECT * FROM g_dpstate UNION ALL SELECT * FROM g_dplog "
                "UNION ALL SELECT * FROM g_dpseen)");
        sql_close(db);
    }
    ck_assert(sizes[0] == sizes[1] && sizes[0] == sizes[2]);
    ck_assert_int_lt(sizes[0], 300);
}
END_TEST

/* A table that was dropped hears of no commit, even if the drop is undone. */
START_TEST(a_release_that_missed_its_commit_shows_and_is_stored_later) {
    sqlite3 *clean = open_with_rows("release=batch", 3000);
    sqlite3 *db = open_with_rows("release=batch", 3000);
    sql_run(clean, "INSERT INTO g_releases DEFAULT VALUES");
    sql_run(db, "BEGIN; INSERT INTO g_releases DEFAULT VALUES; SAVEPOINT s; DROP TABLE g;"
                "ROLLBACK TO s; COMMIT; SELECT dpgraph_check('g')");
    for (int written = 0; written < 2; written++) {
        ck_assert(sql_digest(db, "main", "g") == sql_digest(clean, "main", "g"));
        sql_run(db, "INSERT INTO g VALUES (1, 2)");
    }
    ck_assert(!file_holds_a_row(db));
    sql_close(db);
    sql_close(clean);
}
END_TEST

static int deny_engine(void *unused, int action, const char *table, const char *column,
                       const char *schema, const char *trigger) {
    (void)unused, (void)column, (void)schema, (void)trigger;
    bool engine =
        action == SQLITE_READ && (!strcmp(table, "g_dpstate") || !strcmp(table, "g_dpseen"));
    return engine ? SQLITE_DENY : SQLITE_OK;
}

/* There are enough names that a new connection finds each on disk, and later loads them all. */
START_TEST(readers_and_inserts_need_no_engine) {
    const char *path = scratch_path(0);
    sqlite3 *db = sql_open(path);
    sql_run(db, "PRAGMA synchronous = OFF;"
                "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1e6, seed=1, release=batch);"
                "WITH RECURSIVE row(i) AS (VALUES (0) UNION ALL SELECT i + 1 FROM row LIMIT 70000) "
                "INSERT INTO g_vertices SELECT iif(i %% 2, 'user ' || i, i * 1000) FROM row;"
                "INSERT INTO g_releases DEFAULT VALUES");
    sql_close(db);
    db = sql_open(path);
    sqlite3_set_authorizer(db, deny_engine, NULL);
    sql_run(db, "PRAGMA synchronous = OFF; BEGIN");
    for (int i = 1; i < 70000; i += 46) {
        sql_run(db,
                "INSERT INTO g VALUES ('user %d', '%d'); INSERT INTO g_vertices VALUES ('User %d')",
                i, (i - 1) * 1000, i);
        REQUIRE(sql_integer(db, "SELECT sum(rowid) FROM g_cores WHERE vertex = 'user %d'", i) ==
                    i + 1,
                "user %d", i);
    }
    sql_run(db, "COMMIT");
    sql_digest(db, "main", "g");
    ck_assert_int_eq(sql_try(db, "INSERT INTO g_releases DEFAULT VALUES"), SQLITE_AUTH);
    sqlite3_set_authorizer(db, NULL, NULL);
    sql_run(db, "INSERT INTO g_releases DEFAULT VALUES; SELECT dpgraph_check('g')");
    ck_assert_str_eq(sql_text(db, "SELECT vertices, max(edges) FROM g_status, g_releases"),
                     "71522|1522");
    sql_close(db);
}
END_TEST

TEST_SUITE("releases", released_rows_leave_the_disk,
           once_keeps_no_edge_and_no_row_that_it_did_not_take,
           a_release_that_missed_its_commit_shows_and_is_stored_later,
           readers_and_inserts_need_no_engine)
