/* Databases of every released format still open, show what they showed, and go on as they would
 * have. A failure here means that users' tables would spend their budget again: see
 * docs/internals/storage.md. A fixture is never rewritten; WRITE_FIXTURES=1 adds those of a new
 * format. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#define SQLITE_CORE /* this file calls the library itself */
#include "store/head.h"
#include "support/numbered_rows.h"
#include "support/suite.h"

#define FOLDER "tests/durability/fixtures"

enum {
    LATER_ROWS = 4000
};

static const char *const COMPANIONS[] = {"vertices", "cores",  "densest", "matching",
                                         "status",   "budget", "history", NULL};

static const struct {
    const char *name;
    const char *options;
} KINDS[] = {{"practical", "epsilon=8, eta=1, seed=1, vertices=300"},
             {"peeling", "epsilon=1e7, eta=1, seed=2, vertices=300, method=reference, "
                         "max_vertices=310, duplicates=trust"},
             {"weights", "epsilon=1e7, eta=1, seed=3, vertices=300, method=reference, "
                         "arboricity=2, densest_solver=weights"}};

static void record(sqlite3 *db, const char *prefix) {
    for (const char *const *name = COMPANIONS; *name; name++) {
        sql_run(db, "CREATE TABLE recorded.%s_%s AS SELECT * FROM g_%s", prefix, *name, *name);
    }
}

static void go_on(sqlite3 *db) {
    sql_run(db, "INSERT INTO g_vertices VALUES ('late'); INSERT INTO g VALUES ('late', 'ann')");
    ck_assert_int_eq(insert_next_rows(db, LATER_ROWS), SQLITE_OK);
    sql_run(db, "INSERT INTO g(empty_steps) VALUES (1000000)");
}

/* It leaves rows in the snapshot, the log and the head, and records the answers beside them. */
static void write_fixture(const char *path, const char *options) {
    sqlite3 *db = sql_open(path);
    sql_run(db,
            "PRAGMA page_size = 512; CREATE VIRTUAL TABLE g USING dpgraph(%s);"
            "INSERT INTO g_vertices VALUES ('ann'), (-5)",
            options);
    ck_assert_int_eq(insert_next_rows(db, 9000), SQLITE_OK);
    ck_assert_int_eq(insert_next_rows(db, 500), SQLITE_OK);
    sql_run(db, "INSERT INTO g_vertices VALUES ('bob'); INSERT INTO g VALUES ('bob', -5); VACUUM");
    sql_close(db);

    const char *copy = scratch_path(0);
    copy_file(path, copy);
    db = sql_open(copy);
    sql_run(db, "ATTACH %Q AS recorded", path);
    record(db, "then");
    go_on(db);
    record(db, "later");
    sql_close(db);
}

/* It compares the recorded columns only, so a later release may add others. */
static void require_recorded(sqlite3 *db, const char *prefix, const char *path) {
    for (const char *const *name = COMPANIONS; *name; name++) {
        sqlite3_stmt *names = sql_prepare(
            db, "SELECT group_concat(name) FROM pragma_table_info('%s_%s')", prefix, *name);
        ck_assert_int_eq(sqlite3_step(names), SQLITE_ROW);
        int64_t differences =
            sql_integer(db,
                        "SELECT (SELECT count(*) FROM (SELECT %s FROM g_%s EXCEPT SELECT * FROM "
                        "%s_%s)) + ((SELECT count(*) FROM g_%s) != (SELECT count(*) FROM %s_%s))",
                        sqlite3_column_text(names, 0), *name, prefix, *name, *name, prefix, *name);
        sqlite3_finalize(names);
        ck_assert_msg(differences == 0, "%s: g_%s differs from %s_%s", path, *name, prefix, *name);
    }
}

START_TEST(the_current_format_has_fixtures) {
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++) {
        char path[200];
        sqlite3_snprintf(sizeof path, path, FOLDER "/format-%d-%s.db", FORMAT_ROWS, KINDS[i].name);
        if (access(path, F_OK) != 0 && getenv("WRITE_FIXTURES")) {
            write_fixture(path, KINDS[i].options);
        }
        ck_assert_msg(access(path, F_OK) == 0, "%s is missing", path);
    }
}
END_TEST

START_TEST(every_fixture_opens_and_goes_on) {
    glob_t found;
    ck_assert_int_eq(glob(FOLDER "/*.db", 0, NULL, &found), 0);
    for (char **path = found.gl_pathv; *path; path++) {
        const char *copy = scratch_path(0);
        copy_file(*path, copy);
        sqlite3 *db = sql_open(copy);
        sql_run(db, "SELECT dpgraph_check('g')");
        require_recorded(db, "then", *path);
        go_on(db);
        require_recorded(db, "later", *path);
        sql_close(db);
    }
    globfree(&found);
}
END_TEST

TEST_SUITE("fixtures", the_current_format_has_fixtures, every_fixture_opens_and_goes_on)
