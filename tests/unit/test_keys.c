/* Keys come from the operating system, are never shared, and do not outlive their use. */
// wrap: getentropy memory_free memory_resize noise_key_derive master_key_derive
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "noise/key.h"
#include "support/numbered_rows.h"
#include "support/suite.h"

enum {
    MOST_SECRETS = 256,
    SECRET_BYTES = 16
};

static bool entropy_fails;
static bool watching;
static uint8_t secrets[MOST_SECRETS][SECRET_BYTES];
static int secret_count;
static int blocks_searched;

static void remember(const void *key) {
    for (int i = 0; i < secret_count; i++) {
        if (memcmp(secrets[i], key, SECRET_BYTES) == 0) {
            return;
        }
    }
    if (watching && secret_count < MOST_SECRETS) {
        memcpy(secrets[secret_count++], key, SECRET_BYTES);
    }
}

static void require_no_secret(void *block) {
    for (int i = 0; block && i < secret_count; i++) {
        REQUIRE(!memmem(block, sqlite3_msize(block), secrets[i], SECRET_BYTES),
                "a block of %d bytes was given up with key %d in it", (int)sqlite3_msize(block), i);
    }
    blocks_searched += block && watching;
}

// NOLINTBEGIN(bugprone-reserved-identifier)
int __real_getentropy(void *buffer, size_t size);
void __real_memory_free(void *block);
void *__real_memory_resize(void *block, size_t count, size_t size);
void __real_noise_key_derive(NoiseKey *key, const MasterKey *parent, const char *purpose);
void __real_master_key_derive(MasterKey *child, const MasterKey *parent, const char *purpose);

int __wrap_getentropy(void *buffer, size_t size) {
    errno = ENOSYS;
    return entropy_fails ? -1 : __real_getentropy(buffer, size);
}

void __wrap_memory_free(void *block) {
    require_no_secret(block);
    __real_memory_free(block);
}

void *__wrap_memory_resize(void *block, size_t count, size_t size) {
    require_no_secret(block);
    return __real_memory_resize(block, count, size);
}

void __wrap_noise_key_derive(NoiseKey *key, const MasterKey *parent, const char *purpose) {
    __real_noise_key_derive(key, parent, purpose);
    remember(key);
}

void __wrap_master_key_derive(MasterKey *child, const MasterKey *parent, const char *purpose) {
    __real_master_key_derive(child, parent, purpose);
    remember(parent);
    remember(child);
}
// NOLINTEND(bugprone-reserved-identifier)

START_TEST(freed_memory_holds_no_key) {
    static const char *const OPTIONS[] = {PRACTICAL_OPTIONS, REFERENCE_OPTIONS,
                                          REFERENCE_OPTIONS ", densest_solver=weights"};
    for (int i = 0; i < 3; i++) {
        watching = true;
        const char *path = scratch_path(0);
        for (int opening = 0; opening < 2; opening++) {
            sqlite3 *db = sql_open(path);
            sql_run(db, "CREATE VIRTUAL TABLE IF NOT EXISTS g USING dpgraph(%s)", OPTIONS[i]);
            ck_assert_int_eq(insert_next_rows(db, 7000), SQLITE_OK);
            sql_run(db, "SELECT dpgraph_cores(1, 2, %Q)", OPTIONS[i]);
            sql_close(db);
        }
        ck_assert_int_gt(secret_count, 6);
        ck_assert_int_gt(blocks_searched, 100);
        watching = false;
        secret_count = 0;
    }
}
END_TEST

START_TEST(no_system_randomness_is_an_error) {
    sqlite3 *db = sql_open(":memory:");
    entropy_fails = true;
    ck_assert_int_eq(sql_try(db, "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1)"), SQLITE_ERROR);
    ck_assert_ptr_nonnull(strstr(sqlite3_errmsg(db), "no random bytes"));
    ck_assert_int_eq(sql_try(db, "SELECT dpgraph_cores(0, 1, 'epsilon=1, vertices=2')"),
                     SQLITE_ERROR);
    ck_assert_ptr_nonnull(strstr(sqlite3_errmsg(db), "no random bytes"));
    entropy_fails = false;
    ck_assert_int_eq(sql_integer(db, "SELECT count(*) FROM sqlite_master"), 0);
    sql_close(db);
}
END_TEST

/* These are the only unseeded tests. Two runs agree by chance far less than once in 2^64. */
#define UNSEEDED "epsilon=4, vertices=300"

START_TEST(tables_and_groups_have_noise_of_their_own) {
    ck_assert(clean_digest(UNSEEDED, 9000) != clean_digest(UNSEEDED, 9000));
    sqlite3 *db = sql_open(":memory:");
    ck_assert_int_eq(
        sql_integer(db,
                    "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 40000)"
                    "SELECT count(DISTINCT cores) FROM (SELECT dpgraph_cores(i / 4 / 100, "
                    "i / 4 %% 100, '" UNSEEDED ", release=row') AS cores FROM n GROUP BY i %% 4)"),
        4);
    sql_close(db);
}
END_TEST

START_TEST(a_forked_process_has_noise_of_its_own) {
    int channel[2];
    uint64_t theirs = 0;
    clean_digest(UNSEEDED, 1); /* any generator in the process would now have its state */
    ck_assert_int_eq(pipe(channel), 0);
    pid_t child = fork();
    uint64_t ours = clean_digest(UNSEEDED, 9000);
    if (child == 0) {
        _exit(write(channel[1], &ours, sizeof ours) != sizeof ours);
    }
    ck_assert_int_eq(read(channel[0], &theirs, sizeof theirs), sizeof theirs);
    waitpid(child, NULL, 0);
    ck_assert(ours != theirs);
}
END_TEST

TEST_SUITE("keys", freed_memory_holds_no_key, no_system_randomness_is_an_error,
           tables_and_groups_have_noise_of_their_own, a_forked_process_has_noise_of_its_own)
