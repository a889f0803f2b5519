/* A game through SQL, which adds the store and its handling of repeated rows. */
#include "audit/game.h"
#include "support/sql.h"

enum {
    VERTICES = 16
};

static Options ladder_only(void) {
    return seeded_options(METHOD_PRACTICAL, ANSWER_CORES, 1, VERTICES, 0);
}

/* How many rows of g_cores are like that of this vertex. */
static double look_alikes(sqlite3 *db, int vertex) {
    return (double)sql_integer(db,
                               "SELECT count(*) FROM g_cores a JOIN g_cores b USING (core, low, "
                               "high) WHERE b.vertex = %d",
                               vertex);
}

/* The edge has six rows, in both directions and two transactions. */
static void repeated_edge(Trial *trial) {
    sqlite3 *db = sql_open(":memory:");
    sql_run(db,
            "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=%g, vertices=%d, algorithms=cores, "
            "seed=%lld)",
            trial->options.epsilon, VERTICES, (long long)trial->options.seed);
    for (int transaction = 0; transaction < 2; transaction++) {
        sql_run(db, trial->has_edge ? "INSERT INTO g(u, v) VALUES (0, 1), (1, 0), ('0', 1.0)"
                                    : "INSERT INTO g(empty_steps) VALUES (3)");
    }
    sql_run(db, "INSERT INTO g(empty_steps) VALUES (1e7)");
    note(trial, look_alikes(db, 0));
    note(trial, look_alikes(db, 1));
    sql_close(db);
}

const Game SQL_GAMES[] = {{"SQL, repeated edge", ladder_only, repeated_edge, .runs = 400,
                           .faults = {{.kind = FAULT_REPEATS_COUNT}}},
                          {0}};
