/* The constants of the reference densest-subgraph algorithm. All follow from public options.
 * docs/internals/reference-densest.md derives them; its symbols are in the comments. */
#ifndef DPGRAPH_DENSEST_REFERENCE_CONSTANTS_H
#define DPGRAPH_DENSEST_REFERENCE_CONSTANTS_H

#include "mechanism/options.h"
#include "noise/sparse_vector.h"

typedef enum {
    SPEND_EDGE_TEST,
    SPEND_DENSITY_TEST,
    SPEND_COUNT,
    SPEND_PEELING,
    SPEND_CUTOFFS,
    SPEND_STOP,
    SPEND_CHOICE,
    SPEND_KINDS
} DensestSpend;

typedef struct {
    double epsilon[SPEND_KINDS];
} DensestBudget;

extern const char *const DENSEST_SPEND_NAMES[SPEND_KINDS];

/* An edge lies in no set of fewer than two vertices. */
#define DENSITY_SENSITIVITY 0.5

/* `weights` runs this many rounds before it asks whether it may stop. It rarely needs more, so
 * they get a quarter of the cut-offs' epsilon on top of their even share of the rest. */
#define OPENING_ROUNDS 16

/* For one run of the solver. */
typedef struct {
    double factor;                /* a */
    double additive;              /* A */
    SparseVectorCost vertex_test; /* of one vertex; for `weights`, in one round */
    double vertex_error;          /* e, in whole edges */

    /* `weights` only. */
    uint32_t rounds; /* R */
    SparseVectorCost opening_test;
    SparseVectorCost stop_test;
    double stop_error;
    double choice_scale;
} SolverConstants;

typedef struct {
    double log_growth; /* ln(1 + g): both thresholds rise by this at an above */

    SparseVectorCost density_test;
    double density_error; /* E */
    double first_density; /* L0 */
    SolverConstants solver;
    double count_epsilon; /* for one release */

    SparseVectorCost edge_test;
    double edge_error;  /* M */
    double samples;     /* s */
    double first_edges; /* m0 */

    /* While every edge is kept, optimum <= factor * density of the released set + floor. */
    double factor;
    double floor;
} DensestConstants;

DensestBudget densest_budget(DensestSolver solver, double epsilon);
DensestConstants densest_constants(const Options *options, const DensestBudget *budget);

#endif
