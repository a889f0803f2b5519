/* The reference densest-subgraph algorithm as its pseudocode reads: every test at every step, the
 * exact density at every step, and a load for every pair. It shares the product's draws. */
#ifndef DPGRAPH_TESTS_PLAIN_DENSEST_H
#define DPGRAPH_TESTS_PLAIN_DENSEST_H

#include "densest/reference/constants.h"
#include "graph/edge.h"

enum {
    PLAIN_VERTICES = 16,
    PLAIN_EDGES = PLAIN_VERTICES * (PLAIN_VERTICES - 1) / 2
};

/* A private value as it enters a mechanism, and what that mechanism is declared to cost. */
typedef struct {
    DensestSpend spend;
    uint64_t mechanism; /* which one, among those of this spend */
    double value;
    double sensitivity;
    double epsilon;
} Question;

typedef struct {
    DensestSolver solver;
    DensestConstants constants;
    MasterKey key;
    void (*observe)(Question question); /* may be NULL */
    uint32_t vertices;

    NoiseKey edge_key;
    NoiseKey density_key;
    SparseVector edge_test;
    SparseVector density_test;
    uint64_t step;
    uint64_t seen;
    double rate;
    size_t count;
    Edge sample[PLAIN_EDGES];

    uint32_t set; /* one bit for each member; 0 until the first release */
    double density;
    uint32_t most_rounds; /* that a run of `weights` has taken */
} PlainDensest;

/* For seeded options with only this answer on. `plain` must not move afterwards. */
void plain_densest_start(PlainDensest *plain, const Options *options, DensestConstants constants);

void plain_densest_step(PlainDensest *plain, const Edge *edge);

#endif
