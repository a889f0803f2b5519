/* Runs examples/lower_bounds/, from the top of the repository, on secrets of our own. */
#include <stdio.h>

#include "support/random.h"
#include "support/sql.h"
#include "support/suite.h"

static uint64_t recovered_by(const char *name, uint64_t secret) {
    char text[8192];
    snprintf(text, sizeof text, "examples/lower_bounds/%s.sql", name);
    FILE *file = fopen(text, "r");
    ck_assert_msg(file, "cannot open %s", text);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    ck_assert(feof(file));
    fclose(file);

    sqlite3 *db = sql_open(":memory:");
    sql_run(db, "CREATE TABLE secret(i, bit)");
    for (int i = 0; i < 64; i++) {
        sql_run(db, "INSERT INTO secret VALUES (%d, %d)", i, (int)(secret >> i & 1));
    }
    sql_run(db, "%s", text);
    ck_assert_int_eq(sql_integer(db, "SELECT count(*) FROM inner_product AS found WHERE value = "
                                     "(SELECT sum(bit * holds) FROM secret JOIN query USING (i) "
                                     "WHERE j = found.j)"),
                     64);
    uint64_t bits = (uint64_t)sql_integer(db, "SELECT sum(bit << i) FROM recovered");
    sql_close(db);
    return bits;
}

static void check_reduction(const char *name) {
    Random random = {1};
    const uint64_t secrets[] = {0, UINT64_MAX, 1, random_bits(&random), random_bits(&random)};
    for (size_t i = 0; i < sizeof secrets / sizeof *secrets; i++) {
        ck_assert_uint_eq(recovered_by(name, secrets[i]), secrets[i]);
    }
}

START_TEST(matching_sizes_reveal_the_secret) {
    check_reduction("matching");
}
END_TEST

START_TEST(component_counts_reveal_the_secret) {
    check_reduction("components");
}
END_TEST

START_TEST(triangle_counts_reveal_the_secret) {
    check_reduction("triangles");
}
END_TEST

TEST_SUITE("lower bounds", matching_sizes_reveal_the_secret, component_counts_reveal_the_secret,
           triangle_counts_reveal_the_secret)
