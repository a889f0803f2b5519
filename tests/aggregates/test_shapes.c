/* Random statements around private aggregates, and the keys that they draw. Each written call has
 * an epsilon of its own, by which its runs are told apart. Calls with a seed are left unguarded, so
 * the same statement with seeds shows what SQLite would have run. SHAPES sets how many to try. */
// wrap: getentropy stream_create
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "stream/stream.h"
#include "support/intercept.h"
#include "support/random.h"
#include "support/sql.h"
#include "support/suite.h"

enum {
    MOST_CALLS = 64,
    MOST_TEXTS = 512,
    REGIONS = 3
};

static int keys;
static int runs[MOST_CALLS];

// NOLINTBEGIN(bugprone-reserved-identifier)
INTERCEPT(getentropy);
INTERCEPT(stream_create);

int __wrap_getentropy(void *buffer, size_t size) {
    keys++;
    return __real_getentropy(buffer, size);
}

Status __wrap_stream_create(const Options *options, Interrupt interrupt, Stream **stream,
                            Problem *problem) {
    runs[(int)options->epsilon - 1]++;
    return __real_stream_create(options, interrupt, stream, problem);
}
// NOLINTEND(bugprone-reserved-identifier)

typedef struct {
    sqlite3 *db;
    Random random;
    const char *more_options;
    int calls;
    int groups[MOST_CALLS];
    int names;
    char *texts[MOST_TEXTS];
    int text_count;
} Shape;

static const char *text(Shape *shape, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    REQUIRE(shape->text_count < MOST_TEXTS, "too many texts");
    shape->texts[shape->text_count] = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    return shape->texts[shape->text_count++];
}

#define PICK(shape, list) (list)[random_below(&(shape)->random, sizeof(list) / sizeof *(list))]

static const char *call(Shape *shape, int groups) {
    static const char *const NAMES[] = {"dpgraph_matching", "\"DPGRAPH_MATCHING\" /* ( */ ",
                                        "dpgraph_matching", "dpgraph_densest"};
    static const char *const LISTS[] = {"", "", ", (SELECT json_group_array(x) FROM two)"};
    REQUIRE(shape->calls < MOST_CALLS, "too many calls");
    shape->groups[shape->calls++] = groups;
    const char *name = PICK(shape, NAMES);
    return text(shape, "%s(u, v, 'epsilon=%d, vertices=8%s'%s)", name, shape->calls,
                shape->more_options, PICK(shape, LISTS));
}

/* Every query has the columns k and m, and every condition on m holds. */
static const char *query_with_call(Shape *shape) {
    static const struct {
        const char *format;
        int groups;
    } FORMS[] = {
        {"SELECT 1 k, %s m FROM calls", 1},
        {"SELECT 1 k, %s m FROM calls HAVING m >= 0", 1},
        {"SELECT region k, %s m FROM calls GROUP BY region", REGIONS},
        {"SELECT region k, %s m FROM calls GROUP BY region HAVING m >= 0", REGIONS},
        {"SELECT region k, %s m FROM calls GROUP BY region ORDER BY length(m)", REGIONS},
        {"SELECT region k, %s OVER () m FROM calls", 1},
        {"SELECT region k, %s OVER (ORDER BY id) m FROM calls", 1},
        {"SELECT region k, %s OVER (ORDER BY id) m FROM calls ORDER BY m", 1},
        {"SELECT region k, %s OVER (PARTITION BY region ORDER BY id) m FROM calls", REGIONS},
        {"SELECT x k, (SELECT %s FROM calls) m FROM one", 1},
        {"SELECT x k, (SELECT %s FROM calls) m FROM two", 1},
        {"SELECT x k, (SELECT %s FROM calls) m FROM two WHERE m >= 0", 1},
        {"SELECT x k, x m FROM two WHERE x NOT IN (SELECT -1 - length(%s) FROM calls)", 1},
        {"SELECT id k, (SELECT %s FROM calls WHERE region = r.id) m FROM regions r", REGIONS}};
    uint32_t form = random_below(&shape->random, sizeof FORMS / sizeof *FORMS);
    return text(shape, FORMS[form].format, call(shape, FORMS[form].groups));
}

/* In these, @ is the inner query, $ is another one and # is a call that never runs. */
static const char *const OUTER_QUERIES[] = {
    "SELECT k, m FROM @",
    "SELECT k, m || m m FROM @",
    "SELECT k, m FROM @ WHERE m >= 0",
    "SELECT k, m FROM @ ORDER BY length(m)",
    "SELECT k, m FROM @ LIMIT 1000",
    "SELECT DISTINCT k, m FROM @",
    "SELECT k, max(m) m FROM @ GROUP BY k",
    "SELECT k, m FROM @, two GROUP BY k, x",
    "SELECT row_number() OVER (ORDER BY k) k, m FROM @",
    "SELECT k, m FROM @, two",
    "SELECT k, m FROM @, (SELECT count(*) FROM two)",
    "SELECT k, m FROM (SELECT count(*) FROM two) CROSS JOIN @",
    "SELECT k, m FROM (SELECT 1 UNION ALL SELECT 2) CROSS JOIN @",
    "SELECT k, m FROM @, (SELECT x FROM two GROUP BY x)",
    "SELECT k, m FROM @, (VALUES (1), (2))",
    "SELECT k, m FROM @, json_each('[1, 2]')",
    "SELECT k, m FROM two JOIN @ ON k = x - x + 1",
    "SELECT k, m FROM two CROSS JOIN @",
    "SELECT k, m FROM regions, @ WHERE id IN (0, 2)",
    "SELECT k, m FROM regions CROSS JOIN @ WHERE id IN (SELECT x FROM two)",
    "SELECT k, m FROM calls CROSS JOIN @ WHERE id = 1 OR region = 2",
    "SELECT k, m FROM calls CROSS JOIN @ GROUP BY id",
    "SELECT k, m FROM two LEFT JOIN @ ON x >= k - 9",
    "SELECT k, m FROM @ LEFT JOIN regions ON id = k",
    "SELECT k, m FROM @, (SELECT x FROM one UNION ALL SELECT x FROM two)",
    "SELECT k, m FROM @ UNION ALL SELECT k, m FROM $",
    "SELECT k, m FROM @ UNION ALL SELECT k, m FROM @",
    "SELECT a.k, a.m || b.m m FROM @ a, @ b",
    "SELECT a.k, a.m || b.m m FROM @ a, $ b",
    "SELECT x k, (SELECT max(m) FROM @) m FROM two",
    "SELECT x k, (SELECT max(m) || t.x FROM @) m FROM two t",
    "SELECT k, coalesce(m, m) m FROM @",
    "SELECT k, CASE WHEN k > 99 THEN (SELECT # FROM calls) ELSE m || m END m FROM @",
    "SELECT k, m || m m FROM (SELECT k, m, (SELECT # FROM calls WHERE 0) FROM @)",
    "SELECT * FROM (WITH unread AS (SELECT # FROM calls) SELECT k, m || m m FROM @)",
    ("SELECT * FROM (WITH RECURSIVE n(i, m) AS (SELECT 0, 0 UNION SELECT i + 1, s.m FROM n, @ s "
     "WHERE i < 2) SELECT i k, m FROM n)")};

static const char *query(Shape *shape, int depth);

static const char *as_view(Shape *shape, const char *inner) {
    static const char *const HEADS[] = {"CREATE VIEW %s AS %s", "CREATE VIEW %s(k, m) AS %s -- )"};
    static const char *const USES[] = {"%s", "main.%s"};
    const char *name = text(shape, "\"a \"\"%d\"", shape->names++);
    sql_run(shape->db, PICK(shape, HEADS), name, inner);
    return text(shape, PICK(shape, USES), name);
}

static const char *outer_query(Shape *shape, int depth) {
    static const char *const HINTS[] = {"", "", "NOT MATERIALIZED", "MATERIALIZED"};
    const char *form = PICK(shape, OUTER_QUERIES);
    const char *inner = query(shape, depth - 1);
    bool needs_name = strchr(form, '@') != strrchr(form, '@');
    uint32_t kind = random_below(&shape->random, needs_name ? 2 : 3);
    const char *name = kind == 0   ? as_view(shape, inner)
                       : kind == 1 ? text(shape, "w%d", shape->names++)
                                   : text(shape, "(%s)", inner);
    const char *sql =
        kind == 1 ? text(shape, "WITH %s AS %s (%s) ", name, PICK(shape, HINTS), inner) : "";
    while (*form) {
        int plain = (int)strcspn(form, "@$#");
        const char *piece = form[plain] == '@'   ? name
                            : form[plain] == '$' ? text(shape, "(%s)", query(shape, depth - 1))
                            : form[plain] == '#' ? call(shape, 0)
                                                 : "";
        sql = text(shape, "%s%.*s%s", sql, plain, form, piece);
        form += plain + (form[plain] != 0);
    }
    return sql;
}

static const char *query(Shape *shape, int depth) {
    return depth == 0 ? query_with_call(shape) : outer_query(shape, depth);
}

static const char *statement(Shape *shape) {
    static const char *const FORMS[] = {"%s", "%s;", "INSERT INTO answers %s",
                                        "CREATE TEMP TABLE stored AS %s",
                                        "UPDATE one SET y = m FROM (%s)"};
    const char *sql = query(shape, (int)random_below(&shape->random, 4));
    if (random_below(&shape->random, 5) > 0) {
        return text(shape, PICK(shape, FORMS), sql);
    }
    sql_run(shape->db,
            "CREATE TRIGGER t AFTER UPDATE ON one WHEN new.y BEGIN SELECT RAISE(ABORT, ';') "
            "WHERE old.x < 0; INSERT INTO answers SELECT k + new.x, m FROM (%s); END",
            sql);
    return "UPDATE one SET y = 1";
}

typedef struct {
    bool refused;
    bool overspent;
    int runs;
    char sql[4096];
} Outcome;

static Outcome attempt(sqlite3 *db, uint64_t seed, const char *more_options, const char *before) {
    Shape shape = {.db = db, .random = {seed}, .more_options = more_options};
    sql_run(db, "BEGIN; %s", before);
    const char *sql = statement(&shape);
    keys = 0;
    memset(runs, 0, sizeof runs);
    Outcome outcome = {.refused = sql_try(db, "%s", sql) != SQLITE_OK};
    REQUIRE(!outcome.refused || strstr(sqlite3_errmsg(db), "more than once"), "shape %d: %s: %s",
            (int)seed, sqlite3_errmsg(db), sql);
    for (int i = 0; i < shape.calls; i++) {
        outcome.overspent |= runs[i] > shape.groups[i];
        outcome.runs += runs[i];
    }
    REQUIRE(keys == (*more_options ? 0 : outcome.runs), "%d keys, %d runs", keys, outcome.runs);
    sqlite3_stmt *schema =
        sql_prepare(db, "SELECT group_concat(sql, char(10)) FROM sqlite_master WHERE rootpage = 0");
    sqlite3_step(schema);
    sqlite3_snprintf(sizeof outcome.sql, outcome.sql, "shape %d: %s\n%s", (int)seed, sql,
                     sqlite3_column_text(schema, 0));
    sqlite3_finalize(schema);
    sql_run(db, "ROLLBACK");
    for (int i = 0; i < shape.text_count; i++) {
        sqlite3_free(shape.texts[i]);
    }
    return outcome;
}

/* With a longer table `one`, other keys or the other branch, these would run a call twice. */
static bool depends_on_other_rows(const char *sql) {
    return strstr(sql, "FROM one") || strstr(sql, "SET y = m") || strstr(sql, "x - x") ||
           strstr(sql, "CASE") || strstr(sql, "coalesce") || strstr(sql, "WHERE 0");
}

START_TEST(one_written_call_is_one_release) {
    sqlite3 *db = sql_open(":memory:");
    sql_run(
        db,
        "CREATE TABLE calls(id INTEGER PRIMARY KEY, region, u, v);"
        "INSERT INTO calls(region, u, v) VALUES (0, 0, 1), (1, 2, 3), (2, 4, 5), (0, 6, 7);"
        "CREATE INDEX by_region ON calls(region);"
        "CREATE TABLE regions(id INTEGER PRIMARY KEY); INSERT INTO regions VALUES (0), (1), (2);"
        "CREATE TABLE one(x, y); INSERT INTO one VALUES (1, 0);"
        "CREATE TABLE two(x); INSERT INTO two VALUES (1), (2); CREATE TABLE answers(k, m)");
    const char *wanted = getenv("SHAPES");
    int count = wanted ? (int)strtol(wanted, NULL, 10) : 2000;
    int overspent = 0;
    int needless = 0;
    for (int seed = 0; seed < count; seed++) {
        Outcome unguarded = attempt(db, seed, ", seed=1", "");
        Outcome guarded = attempt(db, seed, "", "");
        Outcome edgeless = attempt(db, seed, "", "UPDATE calls SET v = u");
        REQUIRE(!unguarded.refused, "refused with a seed: %s", unguarded.sql);
        REQUIRE(!guarded.overspent, "a call ran twice: %s", guarded.sql);
        REQUIRE(!guarded.refused || unguarded.overspent || depends_on_other_rows(guarded.sql),
                "refused for nothing: %s", guarded.sql);
        REQUIRE(guarded.refused == edgeless.refused, "the edges matter: %s", guarded.sql);
        overspent += unguarded.overspent;
        needless += guarded.refused && !unguarded.overspent;
    }
    printf("SQLite %s: %d shapes, %d would overspend, %d others are refused\n",
           sqlite3_libversion(), count, overspent, needless);
    fflush(stdout);
    ck_assert_int_gt(overspent, count / 4);
    ck_assert_int_lt(needless, count / 40);
    sql_close(db);
}
END_TEST

TEST_SUITE("shapes", one_written_call_is_one_release)
