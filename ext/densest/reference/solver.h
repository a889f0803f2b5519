/* The two static private solvers. Each picks a non-empty set whose density is at least
 * promised / factor - additive, if the graph's optimum is at least `promised`. Privacy holds
 * whatever is promised. See docs/internals/reference-densest.md. */
#ifndef DPGRAPH_DENSEST_REFERENCE_SOLVER_H
#define DPGRAPH_DENSEST_REFERENCE_SOLVER_H

#include "base/pace.h"
#include "densest/reference/constants.h"
#include "graph/adjacency.h"

typedef struct {
    const SolverConstants *constants;
    const MasterKey *key; /* for this run alone */
    const Adjacency *graph;
    double promised; /* public */
    Pace *pace;
} SolverTask;

/* One test for each vertex, on its remaining degree. An edge moves two of them by 1, so a run
 * costs twice the epsilon of `vertex_test`. */
Status solve_by_peeling(const SolverTask *task, bool *inside);
double peeling_bytes(uint32_t vertices);

/* One test for each vertex and round, of which an edge moves two by 1; one test for when to stop;
 * and one noisy maximum. The last two are on densities, which an edge moves by 1/2. */
Status solve_by_weights(const SolverTask *task, bool *inside);
double weights_bytes(uint32_t vertices, uint32_t rounds);

#endif
