/* What the public levels say about one vertex, as the inputs of the calibrated model. */
#ifndef DPGRAPH_CORES_PRACTICAL_PUBLIC_EVIDENCE_H
#define DPGRAPH_CORES_PRACTICAL_PUBLIC_EVIDENCE_H

#include "cores/practical/public/levels.h"

typedef enum {
    CLUE_NOISE,     /* how noisy a count is */
    CLUE_ALL_RISEN, /* the share of all vertices that are past their first rung */
    CLUE_ALL_GRADE, /* their mean grade */
    CLUE_PEAK,
    CLUE_RISEN, /* whether this vertex is past its first rung */
    CLUE_GRADE,
    CLUE_OVER_PEAK,    /* its level against the peak */
    CLUE_PEERS,        /* vertices nearly as high or higher, against the number a core needs */
    CLUE_HEADROOM,     /* the ceiling against its level: small in a clique at the top */
    CLUE_RARITY,       /* the share of vertices that are as high */
    CLUE_CROWD_BELOW,  /* whether more vertices lie just below it than above it, ... */
    CLUE_CROWD_ABOVE,  /* ... and just above it than far above */
    CLUE_COHORT_GRADE, /* the mean grade of those registered next to it */
    CLUE_COHORT_AGE,   /* how long noise has had to end their rungs */
    CLUE_COHORT_LATE,  /* whether they joined mid-stream */
    CLUE_DEGENERACY,   /* whether the largest core is asked for, in place of a vertex's */
    CLUE_COUNT
} Clue;

/* What is common to all vertices at one step. */
typedef struct {
    uint64_t step;
    float clues[CLUE_RISEN];
    double ceiling; /* the largest core for which enough vertices are nearly high enough */
    uint32_t at_least[GRADE_COUNT + 1]; /* vertices by grade; filled to one past the top */
} Overview;

/* A cohort, in a few coarse figures, so that many vertices share one answer. */
typedef struct {
    uint8_t grade;
    uint8_t age;
    uint8_t late;
} CohortClass;

typedef struct {
    float clues[CLUE_COUNT];
    double level;
    double ceiling;
    double scale; /* the model counts in multiples of this, which is 1 unless epsilon is tiny */
} Evidence;

void evidence_overview(const Levels *levels, uint64_t step, Overview *overview);
CohortClass evidence_cohort(const Levels *levels, uint32_t vertex, uint64_t step);
Evidence evidence_for_vertex(const Levels *levels, const Overview *overview, uint32_t grade,
                             CohortClass cohort);
Evidence evidence_for_degeneracy(const Levels *levels, uint64_t step);

#endif
