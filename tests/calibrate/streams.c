#include "calibrate/streams.h"

/* Most graphs that people have are uneven. */
static const uint32_t WEIGHTS[SHAPE_COUNT] = {
    [SHAPE_SKEWED] = 5,    [SHAPE_ATTACHMENT] = 3, [SHAPE_COMMUNITIES] = 4, [SHAPE_TEAMS] = 3,
    [SHAPE_COAUTHORS] = 3, [SHAPE_GEOMETRIC] = 1,  [SHAPE_BIPARTITE] = 2,   [SHAPE_PLANTED] = 3,
    [SHAPE_CLIQUES] = 2,   [SHAPE_UNIFORM] = 1,    [SHAPE_FOREST] = 1};

static Shape pick_shape(Random *random) {
    for (;;) {
        Shape shape = random_below(random, SHAPE_COUNT);
        if (random_below(random, 5) < WEIGHTS[shape]) {
            return shape;
        }
    }
}

/* A public list of members seldom follows the edges, so two lists in three end up shuffled. */
Workload pick_workload(Random *random) {
    Shape shape = pick_shape(random);
    Order order = random_below(random, ORDER_COUNT);
    Workload workload = workload_generate(shape, order, random_bits(random));
    if (random_below(random, 5) < 3) {
        workload.joins_late = false;
        graph_scramble_ids(&workload.graph, random);
    }
    return workload;
}

void pick_feeding(Workload *workload, Random *random) {
    static const uint32_t RELEASES[] = {0, 0, 0, 0, 0, 0, 4, 4, 30, 1000};
    workload->releases = RELEASES[random_below(random, sizeof RELEASES / sizeof *RELEASES)];
    uint32_t quiet = random_below(random, 16);
    workload->repeats = quiet < 4 ? log_uniform(random, 0.05, 6) : 0;
    workload->empty_steps = quiet == 4 || quiet == 5 ? (uint32_t)log_uniform(random, 1, 12) : 0;
    workload->empty_steps += quiet == 6 ? (uint32_t)log_uniform(random, 1, 1e7) : 0;
    workload->pause_every = quiet == 7 ? (uint32_t)(workload->graph.count / 5) : 0;
}

double pick_epsilon(Random *random, double low, double high) {
    return random_below(random, 2) ? log_uniform(random, 0.5, 1.5) : log_uniform(random, low, high);
}
