/* The reference method's time against the practical method's, through SQL, and how its stored
 * state follows the length of the stream. Fails when a ratio is over its limit. */
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/memory.h"
#include "support/graphs.h"
#include "support/host.h"
#include "support/streams.h"

/* State that followed the stream would double from its first half to its second. */
#define MOST_GROWTH 1.25

enum {
    CHECKPOINTS = 32,
    PRACTICAL_RUNS = 5
};

typedef struct {
    const char *name;
    Answer answer;
    const char *options;
    double most_ratio;
} Contender;

static const Contender CONTENDERS[] = {
    {"cores", ANSWER_CORES, "", 100},
    {"densest, peeling", ANSWER_DENSEST, ", densest_solver=peeling", 100},
    {"densest, weights", ANSWER_DENSEST, ", densest_solver=weights", 1000},
    {"matching, auto", ANSWER_MATCHING, "", 100},
    {"matching, given", ANSWER_MATCHING, ", arboricity=128", 100}};

static void run_sql(sqlite3 *db, char *sql) {
    if (sqlite3_exec(db, sql, NULL, NULL, NULL) != SQLITE_OK) {
        fprintf(stderr, "%s\n%s\n", sql, sqlite3_errmsg(db));
        exit(2);
    }
    sqlite3_free(sql);
}

static sqlite3 *database_of(const TestGraph *graph) {
    sqlite3 *db = NULL;
    sqlite3_open(":memory:", &db);
    run_sql(db, sqlite3_mprintf("CREATE TABLE edges(u, v)"));
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->count; edge++) {
        run_sql(db, sqlite3_mprintf("INSERT INTO edges VALUES (%u, %u)", edge->u, edge->v));
    }
    return db;
}

/* CPU seconds to create a table, insert every edge, and read the answer. */
static double seconds_for(sqlite3 *db, uint32_t vertices, Answer answer, const char *epsilon,
                          Method method, const char *options) {
    clock_t start = clock();
    run_sql(db, sqlite3_mprintf("CREATE VIRTUAL TABLE g USING dpgraph(epsilon=%s, vertices=%u, "
                                "seed=1, algorithms=%s, method=%s%s);"
                                "INSERT INTO g(u, v) SELECT u, v FROM edges;"
                                "SELECT * FROM g_%s",
                                epsilon, vertices, ANSWER_NAMES[answer], METHOD_NAMES[method],
                                options, ANSWER_NAMES[answer]));
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    run_sql(db, sqlite3_mprintf("DROP TABLE g"));
    return seconds;
}

static bool report_time(sqlite3 *db, uint32_t vertices, const Contender *contender,
                        const char *epsilon) {
    double practical = INFINITY;
    for (int run = 0; run < PRACTICAL_RUNS; run++) {
        practical = fmin(
            practical, seconds_for(db, vertices, contender->answer, epsilon, METHOD_PRACTICAL, ""));
    }
    double reference =
        seconds_for(db, vertices, contender->answer, epsilon, METHOD_REFERENCE, contender->options);
    bool within = reference <= contender->most_ratio * practical;
    printf("%-18s %7s %10.1f %10.1f %7.1f %6.0f%s\n", contender->name, epsilon, 1e3 * practical,
           1e3 * reference, reference / practical, contender->most_ratio, within ? "" : "  OVER");
    return within;
}

static bool report_times(const TestGraph *graph) {
    printf("%u vertices, %zu edges; CPU time in ms\n", graph->vertices, graph->count);
    printf("%-18s %7s %10s %10s %7s %6s\n", "", "epsilon", "practical", "reference", "ratio",
           "limit");
    sqlite3 *db = database_of(graph);
    bool within = true;
    for (size_t i = 0; i < sizeof CONTENDERS / sizeof *CONTENDERS; i++) {
        within &= report_time(db, graph->vertices, &CONTENDERS[i], "1");
        within &= report_time(db, graph->vertices, &CONTENDERS[i], "1e8");
    }
    sqlite3_close(db);
    return within;
}

static bool report_space(const char *name, const TestGraph *graph, Options options) {
    Stream *stream = open_stream(&options);
    size_t peak[2] = {0};
    size_t piece = graph->count / CHECKPOINTS;
    for (size_t i = 0; i < CHECKPOINTS; i++) {
        feed_edges(stream, graph->edges + i * piece, piece);
        Writer writer = {0};
        stream_save(stream, &writer);
        memory_free(writer.data);
        size_t *half = &peak[i >= CHECKPOINTS / 2];
        *half = writer.size > *half ? writer.size : *half;
    }
    stream_destroy(stream);
    double growth = (double)peak[1] / (double)peak[0];
    printf("%-18s %9zu %11zu %11zu %7.2f %6.2f%s\n", name, graph->count, peak[0], peak[1], growth,
           MOST_GROWTH, growth <= MOST_GROWTH ? "" : "  OVER");
    return growth <= MOST_GROWTH;
}

static Options space_options(Answer answer, const TestGraph *graph, DensestSolver solver) {
    Options options = seeded_options(METHOD_REFERENCE, answer, 1e8, graph->vertices, 1);
    options.eta = 1;
    options.arboricity = 1;
    options.densest_solver = solver;
    return options;
}

static bool report_spaces(void) {
    Random random = {1};
    TestGraph clique = {0};
    TestGraph tree = {0};
    graph_add_clique(&clique, 0, 2500);
    graph_shuffle(&clique, &random);
    graph_add_tree(&tree, 0, 2000001, &random);
    printf("\nLargest snapshot in bytes, at epsilon 1e8 and eta 1; a clique, and for matching a "
           "tree\n%-18s %9s %11s %11s %7s %6s\n",
           "", "edges", "first half", "second half", "ratio", "limit");
    bool within = report_space("cores", &clique, space_options(ANSWER_CORES, &clique, 0));
    within &= report_space("densest, peeling", &clique,
                           space_options(ANSWER_DENSEST, &clique, SOLVER_PEELING));
    within &= report_space("densest, weights", &clique,
                           space_options(ANSWER_DENSEST, &clique, SOLVER_WEIGHTS));
    within &= report_space("matching, given", &tree, space_options(ANSWER_MATCHING, &tree, 0));
    graph_free(&clique);
    graph_free(&tree);
    return within;
}

int main(int argc, char **argv) {
    host_start();
    TestGraph graph = {0};
    if (argc < 2) {
        Random random = {1};
        graph_add_clique(&graph, 3900, 100);
        graph_add_skewed(&graph, 0, 4000, 80000, 0.6, &random);
        graph_shuffle(&graph, &random);
    } else if (!graph_read_real(&graph, argv[1]) || graph.count == 0) {
        fprintf(stderr, "no edges in %s; EDGES names a file with two vertex ids a line\n", argv[1]);
        return 2;
    }
    bool within = report_times(&graph);
    graph_free(&graph);
    within &= report_spaces();
    return within ? 0 : 1;
}
