/* Generated streams of many kinds. The seed picks the sizes and the other details too. */
#ifndef DPGRAPH_TESTS_FAMILIES_H
#define DPGRAPH_TESTS_FAMILIES_H

#include "support/graphs.h"

typedef enum {
    SHAPE_SKEWED,      /* Chung-Lu, with log-normal weights */
    SHAPE_ATTACHMENT,  /* preferential attachment */
    SHAPE_COMMUNITIES, /* skewed groups of many sizes and densities */
    SHAPE_TEAMS,       /* overlapping cliques, most of them small and a few very large */
    SHAPE_COAUTHORS,   /* many overlapping cliques of 20 to 60, beside hubs */
    SHAPE_GEOMETRIC,   /* near points are joined */
    SHAPE_BIPARTITE,
    SHAPE_PLANTED, /* cliques and complete bipartite graphs in a larger one */
    SHAPE_CLIQUES, /* one or a few, and nothing else */
    SHAPE_UNIFORM,
    SHAPE_FOREST,
    SHAPE_COUNT
} Shape;

typedef enum {
    ORDER_SHUFFLED,
    ORDER_SORTED,    /* by lower end */
    ORDER_BY_SOURCE, /* by either end */
    ORDER_TIMED,     /* vertices join one by one, and an edge comes some time after its ends */
    ORDER_COUNT
} Order;

extern const char *const SHAPE_NAMES[SHAPE_COUNT];
extern const char *const ORDER_NAMES[ORDER_COUNT];

typedef struct {
    TestGraph graph;
    uint32_t empty_steps; /* after each edge */
    bool joins_late;      /* each vertex is registered just before its first edge */
    double repeats;       /* more empty steps for each edge by the end; they grow from none */
    uint32_t pause_every; /* edges; then comes a quiet of up to 30 times the steps so far */
    uint32_t releases;    /* of about equal size, under release=batch; 0 for release=row */
    bool once;            /* release=once, with a new table for each reading */
} Workload;

/* Up to about 200,000 edges. Free it with graph_free. */
Workload workload_generate(Shape shape, Order order, uint64_t seed);

/* Takes over a graph of any other shape. */
Workload workload_arrange(TestGraph built, Order order, Random *random);

/* Afterwards no more edges may be added. */
void graph_scramble_ids(TestGraph *graph, Random *random);

double log_uniform(Random *random, double low, double high);

#endif
