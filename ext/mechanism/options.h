/* A table's options, checked and with the defaults filled in. */
#ifndef DPGRAPH_MECHANISM_OPTIONS_H
#define DPGRAPH_MECHANISM_OPTIONS_H

#include "base/codec.h"

typedef enum {
    ANSWER_CORES,
    ANSWER_DENSEST,
    ANSWER_MATCHING,
    ANSWER_COUNT
} Answer;

typedef enum {
    METHOD_PRACTICAL,
    METHOD_REFERENCE
} Method;

typedef enum {
    RELEASE_ROW,
    RELEASE_BATCH,
    RELEASE_ONCE,
    RELEASE_KINDS
} ReleaseKind;

/* A revision must be added whenever the same key and rows could give other answers, and the older
 * behaviour must then stay available for older tables. */
enum {
    NEWEST_REVISION = 2
};

typedef enum {
    SOLVER_PEELING,
    SOLVER_WEIGHTS
} DensestSolver;

typedef struct {
    double epsilon;
    double eta;
    Method method;
    ReleaseKind release;
    uint32_t revision;
    bool enabled[ANSWER_COUNT];
    double weight[ANSWER_COUNT]; /* all 0 leaves the split to the method */
    bool trust_no_duplicates;
    bool seeded;
    int64_t seed;
    int64_t range_first;
    uint32_t range_size; /* 0 without the `vertices` option */

    /* The reference method only. A stream may outgrow `steps` and `max_vertices`. */
    uint64_t steps;
    uint32_t max_vertices;
    double beta;
    uint32_t arboricity; /* 0 is `auto` */
    DensestSolver densest_solver;
} Options;

#define MIN_WEIGHT 1e-6
#define MAX_WEIGHT 1e6

extern const char *const ANSWER_NAMES[ANSWER_COUNT];
extern const char *const METHOD_NAMES[2];
extern const char *const RELEASE_NAMES[RELEASE_KINDS];

/* The newest revision, release=row, every answer on, no vertices, and epsilon still to be set. */
Options options_default(Method method);

void options_save(const Options *options, Writer *writer);
Status options_load(Options *options, Reader *reader);

#endif
