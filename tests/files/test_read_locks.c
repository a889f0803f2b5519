/* dpgraph_read leaves SQLite's locks alone. Another process shows whether they still stand. */
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/sql.h"
#include "support/suite.h"

static bool is_locked(const char *path) {
    pid_t child = fork();
    if (child == 0) {
        struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        _exit(fcntl(open(path, O_RDONLY), F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    return WEXITSTATUS(status);
}

static const char *joined(const char *start, const char *end) {
    static char path[4096];
    snprintf(path, sizeof path, "%s%s", start, end);
    return path;
}

static void expect_refusal(sqlite3 *db, const char *path) {
    ck_assert_msg(sql_try(db, "SELECT * FROM dpgraph_read(%Q)", path) == SQLITE_ERROR &&
                      strstr(sqlite3_errmsg(db), "this process has open"),
                  "%s: %s", path, sqlite3_errmsg(db));
}

static int descriptor_of(const char *path) {
    struct stat wanted;
    struct stat found;
    ck_assert_int_eq(stat(path, &wanted), 0);
    int descriptor = 0;
    while (fstat(descriptor, &found) != 0 || found.st_ino != wanted.st_ino) {
        ck_assert_int_lt(++descriptor, 1024);
    }
    return descriptor;
}

static void expect_refusal_under_every_name(sqlite3 *db, const char *path) {
    expect_refusal(db, path);
    const char *alias = scratch_path(3);
    ck_assert_int_eq(symlink(path, alias), 0);
    expect_refusal(db, alias);
    unlink(alias);
    ck_assert_int_eq(link(path, alias), 0);
    expect_refusal(db, alias);
    unlink(alias);

    char name[64];
    sprintf(name, "/dev/fd/%d", descriptor_of(path));
    expect_refusal(db, name);
    sprintf(name, "/proc/self/fd/%d", descriptor_of(path));
    if (access(name, F_OK) == 0) {
        expect_refusal(db, name);
    }
    ck_assert_int_eq(chdir("/"), 0);
    expect_refusal(db, path + 1);
}

START_TEST(refuses_every_file_of_an_open_database) {
    for (int round = 0; round < 6; round++) {
        bool wal = round % 2;
        bool attached = round / 2 == 1;
        const char *path = scratch_path(0);
        sqlite3 *writer = sql_open(attached ? ":memory:" : path);
        sqlite3 *reader = round / 2 == 2 ? sql_open(":memory:") : writer;
        if (attached) {
            sql_run(writer, "ATTACH %Q AS other", path);
        }
        sql_run(writer,
                "PRAGMA journal_mode = %s; CREATE TABLE %s.t(a); BEGIN; INSERT INTO t VALUES (1)",
                wal ? "WAL" : "DELETE", attached ? "other" : "main");
        expect_refusal_under_every_name(reader, path);
        expect_refusal_under_every_name(reader, joined(path, wal ? "-wal" : "-journal"));
        if (wal) {
            expect_refusal_under_every_name(reader, joined(path, "-shm"));
            ck_assert(is_locked(joined(path, "-shm")));
        }
        ck_assert(is_locked(path));
        sql_run(writer, "COMMIT");
        if (reader != writer) {
            sql_close(reader);
        }
        sql_close(writer);
        ck_assert(!is_locked(path));
    }
}
END_TEST

START_TEST(keeps_the_locks_of_a_database_that_is_new_or_renamed) {
    const char *path = scratch_path(0);
    const char *moved = scratch_path(1);
    sqlite3 *writer = sql_open(path);
    sqlite3 *reader = sql_open(":memory:");
    sql_run(writer, "BEGIN; CREATE TABLE t(a)");
    sql_try(reader, "SELECT * FROM dpgraph_read(%Q)", path);
    ck_assert(is_locked(path));
    sql_run(writer, "COMMIT; BEGIN IMMEDIATE");
    ck_assert_int_eq(rename(path, moved), 0);
    expect_refusal(writer, moved);
    ck_assert(is_locked(moved));
    sql_close(reader);
    sql_close(writer);
}
END_TEST

START_TEST(keeps_locks_that_were_taken_while_it_read) {
    const char *path = scratch_path(0);
    FILE *file = fopen(path, "w+");
    ck_assert(file && fputs("1 2\n2 3\n", file) >= 0 && fflush(file) == 0);
    sqlite3 *reader = sql_open(":memory:");
    sqlite3_stmt *scan = sql_prepare(reader, "SELECT * FROM dpgraph_read(%Q)", path);
    ck_assert_int_eq(sqlite3_step(scan), SQLITE_ROW); /* a plain file may be open elsewhere */
    ck_assert(fclose(file) == 0 && truncate(path, 0) == 0);
    sqlite3 *writer = sql_open(path);
    sql_run(writer, "CREATE TABLE t(a); BEGIN IMMEDIATE");
    sqlite3_finalize(scan);
    ck_assert(is_locked(path));
    sql_close(reader);
    sql_close(writer);
}
END_TEST

TEST_SUITE("read locks", refuses_every_file_of_an_open_database,
           keeps_the_locks_of_a_database_that_is_new_or_renamed,
           keeps_locks_that_were_taken_while_it_read)
