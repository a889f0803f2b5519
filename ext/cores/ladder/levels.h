/* The public half of the ladder: a function of the steps at which rungs ended, and of nothing
 * private. It is post-processing, so nothing here can cost privacy. */
#ifndef DPGRAPH_CORES_LADDER_LEVELS_H
#define DPGRAPH_CORES_LADDER_LEVELS_H

#include "base/codec.h"
#include "mechanism/board.h"

typedef struct {
    uint64_t since; /* the step after which the current rung began */
    uint64_t rungs; /* how many have ended */
} Climb;

typedef struct {
    double a;        /* what one count costs */
    double sample;   /* the level above which edges are sampled */
    uint64_t origin; /* step t is tick t + origin of the rungs' clock */
    uint32_t vertices;
    size_t capacity;
    float *level;
    Climb *climb;
    uint32_t *at_level; /* how many vertices have each whole level */
    uint32_t peak;
    uint32_t above_peak;
} Levels;

Levels levels_for(double epsilon, double eta);
Status levels_grow(Levels *levels, uint32_t vertices, uint64_t step);

/* The vertex's rung ended at `step`. */
void levels_raise(Levels *levels, uint32_t vertex, uint64_t step);

double levels_patience(const Levels *levels, uint32_t vertex);

/* The share of its edges that a vertex at this level looks at. */
static inline double levels_rate(const Levels *levels, double level) {
    return level > levels->sample ? levels->sample / level : 1;
}

/* Whether a neighbour is high enough to count for a vertex at `level`. */
static inline bool levels_support(const Levels *levels, double neighbour, double level) {
    return (level - neighbour) * levels_rate(levels, level) * levels->a <= 1;
}

void levels_post(const Levels *levels, ReleasedCores *cores);
void levels_save(const Levels *levels, Writer *writer);
Status levels_load(Levels *levels, Reader *reader, uint32_t vertices, uint64_t step);
void levels_clear(Levels *levels);

#endif
