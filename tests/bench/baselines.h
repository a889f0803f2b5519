/* Two simpler ways to private cores at a fixed number of checkpoints, for comparison only. */
#ifndef DPGRAPH_TESTS_BENCH_BASELINES_H
#define DPGRAPH_TESTS_BENCH_BASELINES_H

#include <math.h>
#include <stdlib.h>

#include "support/graphs.h"

static inline double laplace(Random *random, double scale) {
    return scale * (log(1 - random_unit(random)) - log(1 - random_unit(random)));
}

/* Adds the noisy degrees of one interval's edges. An edge lies in one interval only, so each can
 * have the whole of epsilon. */
static inline void add_noisy_degrees(double *degree, uint32_t vertices, const Edge *edges,
                                     size_t count, double epsilon, Random *random) {
    for (size_t i = 0; i < count; i++) {
        degree[edges[i].u]++;
        degree[edges[i].v]++;
    }
    for (uint32_t v = 0; v < vertices; v++) {
        degree[v] += laplace(random, 2 / epsilon);
    }
}

/* Private peeling (Dhulipala, Li and Liu): a vertex's core is the last k that it survives. */
static inline void peel_privately(double *core, uint32_t vertices, const Edge *edges, size_t count,
                                  double epsilon, Random *random) {
    double *offset = calloc(vertices, sizeof *offset);
    uint32_t *degree = calloc(vertices, sizeof *degree);
    bool *gone = calloc(vertices, sizeof *gone);
    for (uint32_t v = 0; v < vertices; v++) {
        offset[v] = laplace(random, 4 / epsilon);
    }
    for (uint32_t k = 0, next = 1, left = vertices; left > 0;) {
        uint32_t before = left;
        for (size_t i = 0; i < count; i++) {
            degree[edges[i].u] += !gone[edges[i].v];
            degree[edges[i].v] += !gone[edges[i].u];
        }
        for (uint32_t v = 0; v < vertices; v++) {
            if (!gone[v] && degree[v] + laplace(random, 8 / epsilon) < next - 0.5 + offset[v]) {
                gone[v] = true;
                core[v] = k;
                left--;
            }
            degree[v] = 0;
        }
        if (left == before) {
            k = next;
            next += 1 + next / 10;
        }
    }
    free(offset);
    free(degree);
    free(gone);
}

#endif
