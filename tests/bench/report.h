/* Clocks and one line of output per figure. */
#ifndef DPGRAPH_TESTS_BENCH_REPORT_H
#define DPGRAPH_TESTS_BENCH_REPORT_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Leaves out waiting for the disk, and so is the harder measure against a plain table. */
static inline double cpu_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static inline void report(const char *what, double ours, double theirs, const char *unit,
                          double target) {
    printf("%-58s %9.4g / %-9.4g %-5s = %6.3f  (target %g%s)\n", what, ours, theirs, unit,
           ours / theirs, target, ours / theirs <= target ? "" : ", MISSED");
    fflush(stdout);
}

static inline void step_and_reset(sqlite3_stmt *statement) {
    sqlite3_step(statement);
    if (sqlite3_reset(statement) != SQLITE_OK) {
        fprintf(stderr, "%s\n", sqlite3_errmsg(sqlite3_db_handle(statement)));
        exit(1);
    }
}

static inline void insert_pair(sqlite3_stmt *insert, unsigned u, unsigned v) {
    sqlite3_bind_int64(insert, 1, u);
    sqlite3_bind_int64(insert, 2, v);
    step_and_reset(insert);
}

/* With no arguments a benchmark runs all its parts. */
static inline bool part_wanted(int argc, char **argv, const char *part) {
    return argc < 2 || strcmp(argv[1], part) == 0;
}

#endif
