/* Wall time against plain tables and igraph, in file databases, with all three algorithms on. */
#include <igraph.h>

#include "bench/report.h"
#include "support/graphs.h"
#include "support/host.h"
#include "support/sql.h"

#define SKEW 0.55
#define READ_ANSWERS                                                                               \
    "SELECT core FROM g_cores WHERE vertex = 7; SELECT * FROM g_densest; SELECT * FROM g_matching"

enum {
    VERTICES = 200000,
    EDGES = 4000000,
    BATCHES = 1000,
    BATCHES_PER_IGRAPH_SAMPLE = 25,
    COMMITS_PER_TURN = 5000,
    RUNS = 3
};

static const char *const DUPLICATES[] = {"trust", "ignore"};

static TestGraph skewed_graph(uint32_t vertices, size_t edges) {
    TestGraph graph = {0};
    Random random = {vertices};
    graph_add_skewed(&graph, 0, vertices, edges, SKEW, &random);
    graph_shuffle(&graph, &random);
    edge_set_clear(&graph.seen);
    return graph;
}

static void insert_edges(sqlite3 *db, const char *table, const Edge *edges, size_t count) {
    sqlite3_stmt *insert = sql_prepare(db, "INSERT INTO %s VALUES (?, ?)", table);
    sql_run(db, "BEGIN");
    for (size_t i = 0; i < count; i++) {
        insert_pair(insert, edges[i].u, edges[i].v);
    }
    sql_run(db, "COMMIT");
    sqlite3_finalize(insert);
}

static sqlite3 *open_with_source(const char *path, const char *source) {
    sqlite3 *db = sql_open(path);
    sql_run(db, "ATTACH %Q AS source", source);
    return db;
}

static void create_graph(sqlite3 *db, uint32_t vertices, const char *duplicates) {
    sql_run(db,
            "CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, seed=1, release=row, vertices=%u, "
            "duplicates=%s)",
            vertices, duplicates);
}

static double seconds_to_run(sqlite3 *db, const char *sql) {
    double start = now();
    sql_run(db, "%s", sql);
    return now() - start;
}

static double least(double a, double b) {
    return a < b ? a : b;
}

/* Naming the columns keeps SQLite from copying whole pages, which no real source would allow. */
static void bulk_loads(const char *source) {
    static const char *const PLAIN[] = {
        "CREATE TABLE p(u, v); INSERT INTO p(u, v) SELECT u, v FROM edges",
        "CREATE TABLE p(u, v, PRIMARY KEY (u, v)) WITHOUT ROWID;"
        "INSERT OR IGNORE INTO p(u, v) SELECT u, v FROM edges"};
    for (int keyed = 0; keyed < 2; keyed++) {
        double ours = INFINITY;
        double plain = INFINITY;
        double reopen = INFINITY;
        for (int run = 0; run < (keyed ? 1 : RUNS); run++) {
            sqlite3 *db = open_with_source(scratch_path(1), source);
            plain = least(plain, seconds_to_run(db, PLAIN[keyed]));
            sql_close(db);
            const char *path = scratch_path(1);
            db = open_with_source(path, source);
            create_graph(db, VERTICES, DUPLICATES[keyed]);
            ours = least(ours, seconds_to_run(
                                   db, "INSERT INTO g(u, v) SELECT u, v FROM edges;" READ_ANSWERS));
            sql_close(db);
            double start = now();
            db = sql_open(path);
            sql_run(db, READ_ANSWERS);
            reopen = least(reopen, now() - start);
            sql_close(db);
        }
        report(keyed ? "bulk load, default / WITHOUT ROWID table"
                     : "bulk load, trust / plain table",
               ours, plain, "s", keyed ? 1 : 4);
        report("  reopen and first answer / that load", reopen, ours, "s", 0.1);
    }
}

typedef struct {
    sqlite3 *db;
    sqlite3_stmt *insert;
    sqlite3_stmt *read;
    double seconds;
    double slowest;
} Committer;

static sqlite3 *open_wal(int slot) {
    sqlite3 *db = sql_open(scratch_path(slot));
    sql_run(db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    return db;
}

static void commit_rows(Committer *committer, const Edge *edges) {
    double before = now();
    for (int i = 0; i < COMMITS_PER_TURN; i++) {
        insert_pair(committer->insert, edges[i].u, edges[i].v);
        sqlite3_bind_int64(committer->read, 1, edges[i].v);
        step_and_reset(committer->read);
        double after = now();
        committer->seconds += after - before;
        committer->slowest =
            after - before > committer->slowest ? after - before : committer->slowest;
        before = after;
    }
}

static int64_t snapshot_checksum(sqlite3 *db) {
    return sql_integer(db, "SELECT checksum FROM g_dpstate");
}

/* The two take turns, and go on until ours has folded, so that a fold's cost is counted. */
static void one_row_commits(const TestGraph *graph, size_t loaded) {
    Committer ours = {.db = open_wal(1)};
    Committer plain = {.db = open_wal(2)};
    create_graph(ours.db, graph->vertices, "ignore");
    sql_run(plain.db, "CREATE TABLE p(u, v)");
    insert_edges(ours.db, "g", graph->edges, loaded);
    insert_edges(plain.db, "p", graph->edges, loaded);
    ours.insert = sql_prepare(ours.db, "INSERT INTO g VALUES (?, ?)");
    ours.read = sql_prepare(ours.db, "SELECT core FROM g_cores WHERE vertex = ?");
    plain.insert = sql_prepare(plain.db, "INSERT INTO p VALUES (?, ?)");
    plain.read = sql_prepare(plain.db, "SELECT v FROM p WHERE rowid = ?");
    int64_t first_snapshot = snapshot_checksum(ours.db);
    size_t done = 0;
    for (; (done < 50000 || snapshot_checksum(ours.db) == first_snapshot) &&
           loaded + done + COMMITS_PER_TURN <= graph->count;
         done += COMMITS_PER_TURN) {
        commit_rows(&ours, graph->edges + loaded + done);
        commit_rows(&plain, graph->edges + loaded + done);
    }
    char what[80];
    snprintf(what, sizeof what, "one-row commit and read, %u vertices / plain table",
             graph->vertices);
    report(what, ours.seconds / (double)done * 1e6, plain.seconds / (double)done * 1e6, "us", 3);
    printf("  slowest of %zu: %.1f ms, plain table %.1f ms\n", done, ours.slowest * 1e3,
           plain.slowest * 1e3);
    for (Committer *committer = &ours; committer; committer = committer == &ours ? &plain : NULL) {
        sqlite3_finalize(committer->insert);
        sqlite3_finalize(committer->read);
        sql_close(committer->db);
    }
}

static void slowest_insert_of_a_load(const TestGraph *graph) {
    sqlite3 *db = open_wal(1);
    create_graph(db, graph->vertices, "ignore");
    sqlite3_stmt *insert = sql_prepare(db, "INSERT INTO g VALUES (?, ?)");
    sql_run(db, "BEGIN");
    double slowest = 0;
    double before = now();
    for (size_t i = 0; i < graph->count; i++) {
        insert_pair(insert, graph->edges[i].u, graph->edges[i].v);
        double after = now();
        slowest = after - before > slowest ? after - before : slowest;
        before = after;
    }
    printf("slowest insert within one transaction of all rows: %.1f ms; its commit: %.1f ms\n",
           slowest * 1e3, seconds_to_run(db, "COMMIT") * 1e3);
    sqlite3_finalize(insert);
    sql_close(db);
}

/* It times only every few batches and scales up; building the graph is left out. */
static double igraph_seconds(const TestGraph *graph) {
    igraph_t reference;
    igraph_vector_int_t ends;
    igraph_vector_int_t cores;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_int_init(&cores, 0);
    double seconds = 0;
    size_t added = 0;
    for (int batch = BATCHES_PER_IGRAPH_SAMPLE / 2; batch < BATCHES;
         batch += BATCHES_PER_IGRAPH_SAMPLE) {
        for (; added < graph->count / BATCHES * (batch + 1); added++) {
            igraph_vector_int_push_back(&ends, graph->edges[added].u);
            igraph_vector_int_push_back(&ends, graph->edges[added].v);
        }
        igraph_create(&reference, &ends, graph->vertices, IGRAPH_UNDIRECTED);
        double start = now();
        igraph_coreness(&reference, &cores, IGRAPH_ALL);
        seconds += (now() - start) * BATCHES_PER_IGRAPH_SAMPLE;
        igraph_destroy(&reference);
    }
    igraph_vector_int_destroy(&ends);
    igraph_vector_int_destroy(&cores);
    return seconds;
}

/* What SQLite itself takes to hand over one number for each vertex. */
static double plain_scan_seconds(uint32_t vertices) {
    sqlite3 *db = sql_open(":memory:");
    sql_run(db,
            "CREATE TABLE p AS WITH RECURSIVE n(core) AS (SELECT 0.5 UNION ALL "
            "SELECT core + 1 FROM n LIMIT %u) SELECT core FROM n",
            vertices);
    double seconds = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        seconds = least(seconds, seconds_to_run(db, "SELECT sum(core) FROM p"));
    }
    sql_close(db);
    return seconds;
}

static void cores_after_each_batch(const TestGraph *graph) {
    double theirs = igraph_seconds(graph);
    size_t size = graph->count / BATCHES;
    report("scanning a plain table of cores after each batch / igraph",
           BATCHES * plain_scan_seconds(graph->vertices), theirs, "s", 0.05);
    for (int keyed = 0; keyed < 2; keyed++) {
        sqlite3 *db = open_wal(1);
        create_graph(db, graph->vertices, DUPLICATES[keyed]);
        double start = now();
        double ranking = 0;
        double reading = 0;
        for (size_t batch = 0; batch < BATCHES; batch++) {
            insert_edges(db, "g", graph->edges + batch * size, size);
            ranking += seconds_to_run(db, "SELECT * FROM g_cores ORDER BY core DESC LIMIT 10");
            reading += seconds_to_run(db, "SELECT sum(core) FROM g_cores");
        }
        double loading = now() - start - ranking - reading;
        report(keyed ? "1000 batches, default / igraph" : "1000 batches, trust / igraph", loading,
               theirs, "s", 0.05);
        report("  and the top ten read after each", loading + ranking, theirs, "s", 0.05);
        report("  and every core read after each", loading + reading, theirs, "s", 0.05);
        sql_close(db);
    }
}

int main(int argc, char **argv) {
    host_start();
    TestGraph graph = skewed_graph(VERTICES, EDGES);
    if (part_wanted(argc, argv, "bulk")) {
        const char *source = scratch_path(0);
        sqlite3 *db = sql_open(source);
        sql_run(db, "CREATE TABLE edges(u, v)");
        insert_edges(db, "edges", graph.edges, graph.count);
        sql_close(db);
        bulk_loads(source);
        slowest_insert_of_a_load(&graph);
    }
    if (part_wanted(argc, argv, "batches")) {
        cores_after_each_batch(&graph);
    }
    graph_free(&graph);
    for (uint32_t vertices = 10000; vertices <= 1000000 && part_wanted(argc, argv, "commits");
         vertices *= 100) {
        size_t loaded = vertices < 100000 ? 20 * vertices : EDGES;
        graph = skewed_graph(vertices, loaded * 3 / 2);
        one_row_commits(&graph, loaded);
        graph_free(&graph);
    }
    return 0;
}
