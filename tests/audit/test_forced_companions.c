/* With every mechanism deaf to its private input, nothing that SQL shows may depend on the edges:
 * no value, row order or rowid of a companion, no insert's rowid, and no aggregate. */
// wrap: rung_start rung_count alarm_set alarm_update noisy_count noise_laplace
// wrap: sparse_vector_next_above sparse_vector_above_between sparse_vector_is_above
#include <string.h>

#include "base/checksum.h"
#include "noise/alarm.h"
#include "noise/discrete_laplace.h"
#include "noise/draw.h"
#include "noise/rung.h"
#include "noise/sparse_vector.h"
#include "support/intercept.h"
#include "support/random.h"
#include "support/sql.h"
#include "support/suite.h"

enum {
    FIRST_VERTICES = 12,
    LOOKS = 40
};

static bool deaf;
static int lively_runs; /* deaf ones in which every metric of the history moved */

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
INTERCEPT(rung_start);
INTERCEPT(rung_count);
INTERCEPT(alarm_set);
INTERCEPT(alarm_update);
INTERCEPT(noisy_count);
INTERCEPT(noise_laplace);
INTERCEPT(sparse_vector_next_above);
INTERCEPT(sparse_vector_above_between);
INTERCEPT(sparse_vector_is_above);

void __wrap_rung_start(Rung *rung, const NoiseKey *key, uint64_t owner, uint64_t index, Moment now,
                       double patience) {
    __real_rung_start(rung, key, owner, index, now, deaf ? 1 : patience);
}

void __wrap_rung_count(Rung *rung, Moment now, double shrink) {
    if (!deaf) {
        __real_rung_count(rung, now, shrink);
    }
}

Alarm __wrap_alarm_set(const NoiseKey *key, uint64_t index, AlarmSetting setting, double offset,
                       double query) {
    return __real_alarm_set(key, index, setting, deaf ? 0 : offset,
                            deaf ? setting.threshold : query);
}

void __wrap_alarm_update(Alarm *alarm, double query, uint64_t step) {
    if (!deaf) {
        __real_alarm_update(alarm, query, step);
    }
}

int64_t __wrap_noisy_count(const NoiseKey *key, uint64_t a, uint64_t b, int64_t count,
                           double epsilon) {
    return __real_noisy_count(key, a, b, deaf ? (int64_t)a + 3 : count, epsilon);
}

/* Drowns the densities among which the `weights` solver chooses. */
double __wrap_noise_laplace(const NoiseKey *key, uint64_t a, uint64_t b) {
    return __real_noise_laplace(key, a, b) * (deaf ? 1e60 : 1);
}

/* About one test in twelve is above. */
static uint64_t deaf_above(SparseVector test, uint64_t from, uint64_t last) {
    test.threshold_noise = 0;
    return __real_sparse_vector_above_between(&test, 0, 1.8 * test.step_scale, from, last);
}

uint64_t __wrap_sparse_vector_next_above(const SparseVector *test, double query, double threshold,
                                         uint64_t from) {
    return deaf ? deaf_above(*test, from, from + 1000000)
                : __real_sparse_vector_next_above(test, query, threshold, from);
}

uint64_t __wrap_sparse_vector_above_between(const SparseVector *test, double query,
                                            double threshold, uint64_t from, uint64_t last) {
    return deaf ? deaf_above(*test, from, last)
                : __real_sparse_vector_above_between(test, query, threshold, from, last);
}

bool __wrap_sparse_vector_is_above(const SparseVector *test, double query, double threshold,
                                   uint64_t step) {
    return deaf ? deaf_above(*test, step, step) == step
                : __real_sparse_vector_is_above(test, query, threshold, step);
}
// NOLINTEND(bugprone-reserved-identifier)

static const char *const SETTINGS[] = {
    "epsilon=8", "epsilon=40, eta=1", "epsilon=1e5, eta=1, method=reference, max_vertices=24",
    "epsilon=1e5, eta=1, method=reference, max_vertices=24, arboricity=1, densest_solver=weights"};

typedef enum {
    ROWS_EMPTY, /* in runs, so that the engine passes over steps that it visits for an edge */
    ROWS_SPREAD,
    ROWS_CROWDED, /* mostly repeats and self-loops */
    ROW_KINDS
} Rows;

static void insert_rows(sqlite3 *db, const char *table, Rows rows, uint32_t count,
                        uint32_t vertices, Random *random) {
    vertices = rows == ROWS_CROWDED ? vertices / 3 : vertices;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t u = random_below(random, vertices);
        uint32_t v = random_below(random, vertices);
        sql_run(db,
                rows == ROWS_EMPTY ? "INSERT INTO %s VALUES (NULL, NULL)"
                                   : "INSERT INTO %s VALUES ('v%u', 'v%u')",
                table, u, v);
    }
}

static void add_vertices(sqlite3 *db, uint32_t *vertices, uint32_t more) {
    for (; more > 0; more--) {
        sql_run(db, "INSERT INTO g_vertices VALUES ('v%u')", (*vertices)++);
    }
}

static uint64_t all_a_table_shows(const char *settings, int seed, Rows rows) {
    sqlite3 *db = sql_open(":memory:");
    sql_run(db, "CREATE VIRTUAL TABLE g USING dpgraph(%s, seed=%d)", settings, seed);
    Random random = {(uint64_t)seed};
    uint32_t vertices = 0;
    uint64_t shown = 0;
    add_vertices(db, &vertices, FIRST_VERTICES);
    for (uint32_t look = 1; look <= LOOKS; look++) {
        add_vertices(db, &vertices, look % 4 == 0);
        if (rows == ROWS_EMPTY) {
            sql_run(db, "INSERT INTO g(empty_steps) VALUES (%u)", look);
        } else {
            insert_rows(db, "g", rows, look, vertices, &random);
        }
        shown = scramble(shown + (uint64_t)sqlite3_last_insert_rowid(db));
        shown += sql_digest(db, "main", "g");
    }
    lively_runs += deaf && sql_integer(db, "SELECT count(DISTINCT metric) FROM g_history") == 4;
    sql_close(db);
    return shown;
}

static uint64_t all_the_aggregates_show(const char *settings, int seed, Rows rows) {
    static const char *const ANSWERS[] = {"cores", "densest", "matching"};
    sqlite3 *db = sql_open(":memory:");
    Random random = {(uint64_t)seed};
    uint64_t shown = 0;
    sql_run(db, "CREATE TABLE edges(u, v); CREATE TABLE g_vertices(vertex)");
    add_vertices(db, &(uint32_t){0}, FIRST_VERTICES);
    insert_rows(db, "edges", rows, 3 * LOOKS, FIRST_VERTICES, &random);
    for (int answer = 0; answer < 3; answer++) {
        sqlite3_stmt *query = sql_prepare(
            db,
            "SELECT dpgraph_%s(u, v, '%s, seed=%d', (SELECT json_group_array(vertex) FROM "
            "g_vertices)) OVER (ORDER BY rowid) FROM edges",
            ANSWERS[answer], settings, seed);
        int code = 0;
        while ((code = sqlite3_step(query)) == SQLITE_ROW) {
            const char *text = (const char *)sqlite3_column_text(query, 0);
            shown = checksum(text, strlen(text), shown);
        }
        ck_assert_msg(code == SQLITE_DONE, "%s", sqlite3_errmsg(db));
        sqlite3_finalize(query);
    }
    sql_close(db);
    return shown;
}

static void compare(uint64_t (*show)(const char *, int, Rows)) {
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++) {
        lively_runs = 0;
        deaf = false;
        ck_assert_uint_ne(show(SETTINGS[i], 0, ROWS_SPREAD), show(SETTINGS[i], 0, ROWS_EMPTY));
        deaf = true;
        for (int seed = 0; seed < 8; seed++) {
            uint64_t without_edges = show(SETTINGS[i], seed, ROWS_EMPTY);
            for (Rows rows = ROWS_SPREAD; rows < ROW_KINDS; rows++) {
                ck_assert_msg(show(SETTINGS[i], seed, rows) == without_edges,
                              "edges show with %s, seed=%d", SETTINGS[i], seed);
            }
        }
        ck_assert_msg(show != all_a_table_shows || lively_runs > 0, "%s is idle", SETTINGS[i]);
    }
}

START_TEST(companions_show_nothing_of_the_edges) {
    compare(all_a_table_shows);
}
END_TEST

START_TEST(aggregates_show_nothing_of_the_edges) {
    compare(all_the_aggregates_show);
}
END_TEST

TEST_SUITE("forced companions", companions_show_nothing_of_the_edges,
           aggregates_show_nothing_of_the_edges)
