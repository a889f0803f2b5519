/* Streams 10^9 distinct edges through SQL into a file. An argument gives another number of them. */
#include <math.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "bench/report.h"
#include "support/host.h"
#include "support/random.h"
#include "support/sql.h"

enum {
    VERTICES = 1000000,
    COMMITS = 10,
    PRIME_ABOVE_VERTICES = 15485863
};

/* Draws u with a skew, and joins it to the next of the lower ids in an order of its own. So no edge
 * repeats, and the lowest ids become a clique. */
static void insert_new_edge(sqlite3_stmt *insert, uint32_t *joined, Random *random) {
    uint32_t u = 0;
    while (u == 0 || joined[u] == u) {
        u = (uint32_t)(VERTICES * pow(random_unit(random), 2.2));
    }
    uint64_t turn = joined[u]++;
    insert_pair(insert, u, (uint32_t)((scramble(u) % u + turn * PRIME_ABOVE_VERTICES) % u));
}

static double megabytes(const char *path, const char *suffix) {
    char *name = sqlite3_mprintf("%s%s", path, suffix);
    struct stat file;
    double bytes = stat(name, &file) == 0 ? (double)file.st_size : 0;
    sqlite3_free(name);
    return bytes / 1e6;
}

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static void report_progress(sqlite3 *db, const char *path, double start) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%10lld %8.0f %8.0f %8.0f %8.0f %8.0f %8.0f\n",
           (long long)sql_integer(db, "SELECT step FROM g_status"), cpu_seconds(), now() - start,
           (double)sqlite3_memory_used() / 1e6, (double)usage.ru_maxrss * 1024e-6,
           megabytes(path, ""), megabytes(path, "-journal"));
    fflush(stdout);
}

static void load(const char *path, long long edges, uint32_t *joined) {
    sqlite3 *db = sql_open(path);
    Random random = {1};
    double start = now();
    /* A journal that persists keeps the largest size that it had. */
    sql_run(db,
            "PRAGMA journal_mode=PERSIST; CREATE VIRTUAL TABLE g USING "
            "dpgraph(epsilon=1, seed=1, vertices=%d, release=row, duplicates=trust)",
            VERTICES);
    sqlite3_stmt *insert = sql_prepare(db, "INSERT INTO g(u, v) VALUES (?, ?)");
    puts("     edges    CPU s   wall s  held MB  peak MB  file MB  journal");
    for (int commit = 0; commit < COMMITS; commit++) {
        sql_run(db, "BEGIN");
        for (long long i = 0; i < edges / COMMITS; i++) {
            insert_new_edge(insert, joined, &random);
        }
        sql_run(db, "COMMIT");
        report_progress(db, path, start);
    }
    sqlite3_finalize(insert);
    sql_close(db);
}

static void reopen(const char *path, const uint32_t *joined) {
    uint32_t clique = 0;
    while (joined[clique] == clique) {
        clique++;
    }
    double start = cpu_seconds();
    sqlite3 *db = sql_open(path);
    long long degeneracy = sql_integer(db, "SELECT degeneracy FROM g_status");
    printf("reopened in %.1f CPU s\n", cpu_seconds() - start);
    printf("degeneracy %lld and density %lld, with a clique of %u; matching %lld, of at most %d\n",
           degeneracy, (long long)sql_integer(db, "SELECT density FROM g_densest LIMIT 1"), clique,
           (long long)sql_integer(db, "SELECT size FROM g_matching"), VERTICES / 2);
    sql_close(db);
}

int main(int argc, char **argv) {
    static uint32_t joined[VERTICES]; /* how many lower ids each vertex has been joined to */
    double edges = argc > 1 ? strtod(argv[1], NULL) : 1e9;
    if (!(edges >= COMMITS && edges <= 1e11)) {
        fprintf(stderr, "'%s' is no number of edges from 10 to 1e11\n", argv[1]);
        return 2;
    }
    host_start();
    const char *path = scratch_path(0);
    load(path, (long long)edges, joined);
    reopen(path, joined);
    return 0;
}
