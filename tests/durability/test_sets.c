/* Only the sets matter: under release=batch and release=once, the companions depend on which edges
 * each release takes, and on nothing else about the rows. */
#include <stdlib.h>
#include <string.h>

#include "support/random.h"
#include "support/sql.h"
#include "support/suite.h"

enum {
    FIRST_VERTICES = 60, /* later ones are names */
    MOST_VERTICES = 1500,
    NO_TIME = -1
};

typedef struct {
    int u;
    int v;
    int quarters; /* of a unit of time */
    int earlier;  /* releases before it came */
} Row;

typedef struct {
    int quarters;
    int vertices;
    size_t rows; /* that came before it */
} Release;

typedef struct {
    const char *options;
    int releases;
    int rows;
    int untimed_in; /* one release in so many has no time */
    int reach;      /* a row's time is up to so many releases away */
    int vertices;   /* at the end */
} Shape;

typedef struct {
    Shape shape;
    Random random;
    Row *rows;
    Release *releases;
} History;

static int pick(History *history, int bound) {
    return (int)random_below(&history->random, (uint32_t)bound);
}

/* Release i is at 4i quarters, so a quarter of the rows tie with one. */
static History make_history(Shape shape, uint64_t seed) {
    History history = {shape,
                       {seed},
                       calloc((size_t)shape.rows, sizeof(Row)),
                       calloc((size_t)shape.releases, sizeof(Release))};
    size_t row = 0;
    for (int64_t i = 0; i < shape.releases; i++) {
        int64_t late = (shape.vertices - FIRST_VERTICES) * (i + 1) / shape.releases;
        Release *release = &history.releases[i];
        *release =
            (Release){pick(&history, shape.untimed_in) ? 4 * (int)(i + shape.reach) : NO_TIME,
                      FIRST_VERTICES + (int)late, (size_t)(shape.rows * (i + 1) / shape.releases)};
        for (; row < release->rows; row++) {
            int u = pick(&history, release->vertices);
            int v = pick(&history, 1 + pick(&history, release->vertices));
            int quarters = 4 * (int)i + pick(&history, 8 * shape.reach);
            history.rows[row] = (Row){u, v, pick(&history, 8) ? quarters : NO_TIME, (int)i};
        }
    }
    return history;
}

static void free_history(History *history) {
    free(history->rows);
    free(history->releases);
}

/* The plain model: the first later release that has no time, or a later time. */
static int taker(const History *history, Row row) {
    int release = row.earlier;
    while (release < history->shape.releases && row.quarters != NO_TIME &&
           history->releases[release].quarters != NO_TIME &&
           history->releases[release].quarters <= row.quarters) {
        release++;
    }
    return release;
}

static int compare_keys(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* The same history with one untimed row for each edge that a release counts, just before it. */
static History sets_of(const History *history) {
    const int64_t releases = history->shape.releases + 1;
    size_t count = (size_t)history->shape.rows;
    bool trust = strstr(history->shape.options, "trust") != NULL;
    int64_t *keys = calloc(count, sizeof *keys);
    bool *seen = calloc(MOST_VERTICES * MOST_VERTICES, sizeof *seen);
    for (size_t i = 0; i < count; i++) {
        Row row = history->rows[i];
        int edge = row.u < row.v ? row.u * MOST_VERTICES + row.v : row.v * MOST_VERTICES + row.u;
        keys[i] = (row.u == row.v ? releases - 1 : taker(history, row)) << 32 | edge;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    History sets = {history->shape, history->random, calloc(count, sizeof(Row)),
                    calloc((size_t)releases, sizeof(Release))};
    size_t kept = 0;
    for (size_t release = 0, i = 0; release < (size_t)history->shape.releases; release++) {
        for (; i < count && (size_t)(keys[i] >> 32) == release; i++) {
            int edge = (int)(keys[i] & INT32_MAX);
            if (trust ? i == 0 || keys[i] != keys[i - 1] : !seen[edge]) {
                sets.rows[kept++] =
                    (Row){edge / MOST_VERTICES, edge % MOST_VERTICES, NO_TIME, (int)release};
            }
            seen[edge] = true;
        }
        sets.releases[release] = history->releases[release];
        sets.releases[release].rows = kept;
    }
    free(keys);
    free(seen);
    return sets;
}

typedef struct {
    const char *path;
    sqlite3 *db;
    sqlite3_stmt *row;
    sqlite3_stmt *release;
} Writer;

static void connect(Writer *writer) {
    writer->db = sql_open(writer->path);
    sql_run(writer->db, "PRAGMA synchronous = OFF");
    writer->row = sql_prepare(writer->db,
                              "INSERT INTO g(u, v, time) VALUES (iif(?1 < %d, ?1, 'user ' || ?1), "
                              "iif(?2 < %d, ?2, 'user ' || ?2), nullif(?3, %d) / 4.0)",
                              FIRST_VERTICES, FIRST_VERTICES, NO_TIME);
    writer->release = sql_prepare(
        writer->db, "INSERT INTO g_releases(time) VALUES (nullif(?3, %d) / 4.0)", NO_TIME);
}

static void disconnect(Writer *writer) {
    sqlite3_finalize(writer->row);
    sqlite3_finalize(writer->release);
    sql_close(writer->db);
}

static Writer begin_writing(const char *options) {
    Writer writer = {.path = scratch_path(0)};
    sqlite3 *db = sql_open(writer.path);
    sql_run(
        db,
        "PRAGMA synchronous = OFF; CREATE VIRTUAL TABLE g USING dpgraph(%s, seed=1, vertices=%d)",
        options, FIRST_VERTICES);
    sql_close(db);
    connect(&writer);
    sql_run(writer.db, "BEGIN");
    return writer;
}

static void insert(sqlite3_stmt *statement, int u, int v, int quarters) {
    sqlite3_bind_int(statement, 1, u);
    sqlite3_bind_int(statement, 2, v);
    sqlite3_bind_int(statement, 3, quarters);
    REQUIRE(sqlite3_step(statement) == SQLITE_DONE, "%s",
            sqlite3_errmsg(sqlite3_db_handle(statement)));
    sqlite3_reset(statement);
}

/* Anything that must make no difference. */
static void disturb(Writer *writer, History *history, Row row) {
    switch (pick(history, 7)) {
    case 0:
        sql_run(writer->db, "INSERT INTO g VALUES (NULL, NULL), (3, 3);"
                            "INSERT INTO g(empty_steps) VALUES (1000)");
        break;
    case 1:
        insert(writer->row, row.v, row.u, row.quarters);
        break;
    case 2:
        sql_run(writer->db, "SELECT max(core) FROM g_cores");
        break;
    case 3:
        sql_run(writer->db, "SAVEPOINT s; INSERT INTO g VALUES (0, 59);"
                            "INSERT INTO g_releases DEFAULT VALUES; SELECT * FROM g_status;"
                            "ROLLBACK TO s; RELEASE s");
        break;
    case 4:
        sql_run(writer->db, "COMMIT");
        disconnect(writer);
        connect(writer);
        sql_run(writer->db, "BEGIN");
        break;
    default:
        sql_run(writer->db, "COMMIT; BEGIN");
    }
}

/* With about so many `disturbances`, and then also in a new order between the releases. */
static Writer play(History *history, int disturbances) {
    Writer writer = begin_writing(history->shape.options);
    int vertices = FIRST_VERTICES;
    size_t row = 0;
    for (int i = 0; i < history->shape.releases; i++) {
        const Release *release = &history->releases[i];
        for (; vertices < release->vertices; vertices++) {
            sql_run(writer.db, "INSERT INTO g_vertices VALUES ('user %d')", vertices);
        }
        bool watches = pick(history, history->shape.releases) < disturbances / 4;
        uint64_t before = watches ? sql_digest(writer.db, "main", "g") : 0;
        for (; row < release->rows; row++) {
            size_t drawn =
                row + (disturbances ? (size_t)pick(history, (int)(release->rows - row)) : 0);
            Row next = history->rows[drawn];
            history->rows[drawn] = history->rows[row];
            history->rows[row] = next;
            insert(writer.row, next.u, next.v, next.quarters);
            if (pick(history, history->shape.rows) < disturbances) {
                disturb(&writer, history, next);
            }
        }
        REQUIRE(!watches || sql_digest(writer.db, "main", "g") == before,
                "a companion moved before release %d", i + 1);
        insert(writer.release, 0, 0, release->quarters);
    }
    sql_run(writer.db, "COMMIT; SELECT dpgraph_check('g')");
    return writer;
}

static uint64_t digest_of(Writer writer) {
    uint64_t digest = sql_digest(writer.db, "main", "g");
    disconnect(&writer);
    return digest;
}

static void require_counts(Writer writer, const History *sets) {
    sqlite3_stmt *counts = sql_prepare(writer.db, "SELECT edges FROM g_releases");
    for (int i = 0; i < sets->shape.releases; i++) {
        REQUIRE(sqlite3_step(counts) == SQLITE_ROW &&
                    sqlite3_column_int64(counts, 0) == (int64_t)sets->releases[i].rows,
                "release %d has %lld edges, not %zu", i + 1, sqlite3_column_int64(counts, 0),
                sets->releases[i].rows);
    }
    ck_assert_int_eq(sqlite3_step(counts), SQLITE_DONE);
    sqlite3_finalize(counts);
}

static void require_only_the_sets(Shape shape, uint64_t seed, int disturbances) {
    History history = make_history(shape, seed);
    History sets = sets_of(&history);
    Writer plain = play(&sets, 0);
    if (strstr(shape.options, "epsilon=1e6")) {
        require_counts(plain, &sets);
    }
    uint64_t expected = digest_of(plain);
    ck_assert_msg(digest_of(play(&history, 0)) == expected, "%s, in one transaction",
                  shape.options);
    ck_assert_msg(digest_of(play(&history, disturbances)) == expected, "%s", shape.options);
    sets.rows[0].v = sets.rows[0].u;
    ck_assert_msg(digest_of(play(&sets, 0)) != expected, "a missing edge would go unnoticed");
    free_history(&history);
    free_history(&sets);
}

START_TEST(any_order_repeats_and_transactions) {
    static const char *const OPTIONS[] = {"release=batch, epsilon=1e6", "release=batch, epsilon=3",
                                          "release=batch, epsilon=3, revision=1",
                                          "release=batch, epsilon=1e6, duplicates=trust"};
    for (int run = 0; run < (getenv("THOROUGH") ? 400 : 12); run++) {
        Shape shape = {OPTIONS[run % 4], 2 + run % 7 * 6, 2500, 2 + run % 5 * 4, 1 + run % 3, 200};
        require_only_the_sets(shape, (uint64_t)run, 80);
    }
}
END_TEST

START_TEST(the_one_release_of_once) {
    for (int run = 0; run < 6; run++) {
        const char *options = run % 2 ? "release=once, epsilon=1e6" : "release=once, epsilon=3";
        require_only_the_sets((Shape){options, 1, 2500, 1 + run, 2, 90}, (uint64_t)run, 40);
    }
}
END_TEST

/* Each release leaves most of a log of many parts waiting. */
START_TEST(long_logs_with_rows_left_waiting) {
    Shape shape = {"release=batch, epsilon=1e6, algorithms='cores,densest,matching', eta=1",
                   6,
                   120000,
                   1000,
                   3,
                   MOST_VERTICES};
    require_only_the_sets(shape, 1, 20);
}
END_TEST

/* Releases run together in groups of 16,384, and an edge may come in several groups. */
START_TEST(very_many_releases_in_one_transaction) {
    Shape shape = {"release=batch, epsilon=1e6", 34000, 20000, 9000, 700, 400};
    require_only_the_sets(shape, 2, 3);
}
END_TEST

START_TEST(very_many_releases_in_one_statement) {
    Writer writer = begin_writing("release=batch, epsilon=1e6");
    for (int i = 0; i < 2 * 59 * 30; i++) {
        insert(writer.row, i % 59, 59, 4 * 600 * (58 - i % 59) + 4 * 1000 * (i / 59));
    }
    sql_run(writer.db, "COMMIT; WITH RECURSIVE day(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM "
                       "day WHERE n < 35000) INSERT INTO g_releases(time) SELECT n FROM day");
    ck_assert_str_eq(sql_text(writer.db, "SELECT count(*), sum(edges = (time + 599) / 600) "
                                         "FROM g_releases"),
                     "35000|35000");
    disconnect(&writer);
}
END_TEST

TEST_SUITE("sets", any_order_repeats_and_transactions, the_one_release_of_once,
           long_logs_with_rows_left_waiting, very_many_releases_in_one_transaction,
           very_many_releases_in_one_statement)
