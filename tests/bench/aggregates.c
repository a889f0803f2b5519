/* CPU time and memory of dpgraph_cores under release=once, and what the guard adds to a statement.
 */
#include <igraph.h>

#include "bench/report.h"
#include "support/graphs.h"
#include "support/host.h"
#include "support/sql.h"

#define SKEW 0.55
#define CORES "SELECT length(dpgraph_cores(u, v, 'epsilon=1, vertices=1000000')) FROM edges"
#define MATCHING "dpgraph_matching(u, v, 'epsilon=1, vertices=2')"

enum {
    VERTICES = 1000000,
    EDGES = 10000000,
    RUNS = 3,
    SMALL_RUNS = 2000
};

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static double least_seconds(sqlite3 *db, const char *sql, int runs) {
    double least = 1e9;
    for (int run = 0; run < runs; run++) {
        sql_run(db, "DROP TABLE IF EXISTS plain; CREATE TABLE plain(u, v)");
        double start = cpu_seconds();
        sql_run(db, "%s", sql);
        double seconds = cpu_seconds() - start;
        least = seconds < least ? seconds : least;
    }
    return least;
}

static double peak_bytes(sqlite3 *db, const char *sql) {
    sqlite3_memory_highwater(1);
    sqlite3_int64 before = sqlite3_memory_used();
    sql_run(db, "%s", sql);
    return (double)(sqlite3_memory_highwater(0) - before);
}

static double igraph_seconds(const TestGraph *graph) {
    igraph_t reference;
    igraph_vector_int_t ends;
    igraph_vector_int_t cores;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_int_init(&cores, 0);
    for (size_t i = 0; i < graph->count; i++) {
        igraph_vector_int_push_back(&ends, graph->edges[i].u);
        igraph_vector_int_push_back(&ends, graph->edges[i].v);
    }
    double start = cpu_seconds();
    igraph_create(&reference, &ends, graph->vertices, IGRAPH_UNDIRECTED);
    igraph_coreness(&reference, &cores, IGRAPH_ALL);
    double seconds = cpu_seconds() - start;
    igraph_destroy(&reference);
    igraph_vector_int_destroy(&ends);
    igraph_vector_int_destroy(&cores);
    return seconds;
}

static void large_graph(void) {
    TestGraph graph = {0};
    Random random = {VERTICES};
    graph_add_skewed(&graph, 0, VERTICES, EDGES, SKEW, &random);
    graph_shuffle(&graph, &random);
    edge_set_clear(&graph.seen);
    sqlite3 *db = sql_open(scratch_path(0));
    sql_run(db, "CREATE TABLE edges(u, v); BEGIN");
    sqlite3_stmt *insert = sql_prepare(db, "INSERT INTO edges VALUES (?, ?)");
    for (size_t i = 0; i < graph.count; i++) {
        insert_pair(insert, graph.edges[i].u, graph.edges[i].v);
    }
    sqlite3_finalize(insert);
    sql_run(db, "COMMIT");
    double ours = least_seconds(db, CORES, RUNS);
    report("dpgraph_cores / INSERT into a plain table", ours,
           least_seconds(db, "INSERT INTO plain(u, v) SELECT u, v FROM edges", RUNS), "s", 3);
    printf("igraph's exact coreness, from edges in memory: %.3g s\n", igraph_seconds(&graph));
    report("memory of dpgraph_cores beyond the vertices / edges",
           peak_bytes(db, CORES) - peak_bytes(db, CORES " WHERE rowid = 1"), (double)graph.count,
           "B", 32);
    sql_close(db);
    graph_free(&graph);
}

static void small_statements(void) {
    static const char *const STATEMENTS[][2] = {{"one call", "SELECT " MATCHING " FROM edges"},
                                                {"two calls in a view", "SELECT * FROM pair"}};
    sqlite3 *db = sql_open(":memory:");
    sql_run(db, "CREATE TABLE edges(u, v); INSERT INTO edges VALUES (0, 1); CREATE VIEW pair AS "
                "SELECT (SELECT " MATCHING " FROM edges), (SELECT " MATCHING " FROM edges)");
    for (int i = 0; i < 2; i++) {
        printf("a statement on one row, %s: %.0f us\n", STATEMENTS[i][0],
               1e6 * least_seconds(db, STATEMENTS[i][1], SMALL_RUNS));
    }
    sql_close(db);
}

int main(int argc, char **argv) {
    host_start();
    if (part_wanted(argc, argv, "large")) {
        large_graph();
    }
    if (part_wanted(argc, argv, "small")) {
        small_statements();
    }
    return 0;
}
