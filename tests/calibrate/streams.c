#include "calibrate/streams.h"

#include <math.h>

enum {
    LARGEST_GROUP = 400
};

/* Most graphs that people have are uneven. */
static const uint32_t WEIGHTS[SHAPE_COUNT] = {
    [SHAPE_SKEWED] = 4,    [SHAPE_ATTACHMENT] = 3, [SHAPE_COMMUNITIES] = 4, [SHAPE_TEAMS] = 3,
    [SHAPE_COAUTHORS] = 3, [SHAPE_GEOMETRIC] = 1,  [SHAPE_BIPARTITE] = 2,   [SHAPE_PLANTED] = 3,
    [SHAPE_CLIQUES] = 3,   [SHAPE_UNIFORM] = 1,    [SHAPE_FOREST] = 1};

static Shape pick_shape(Random *random) {
    for (;;) {
        Shape shape = random_below(random, SHAPE_COUNT);
        if (random_below(random, 5) < WEIGHTS[shape]) {
            return shape;
        }
    }
}

/* Heavier hubs than those of SHAPE_SKEWED, as among people who write to or vote on each other. */
static TestGraph power_law(Random *random) {
    TestGraph graph = {0};
    double size = log_uniform(random, 500, 2e4);
    double edges = fmin(size * log_uniform(random, 1.5, 25), 2e5);
    graph_add_skewed(&graph, 0, (uint32_t)size, (size_t)edges, 0.4 + 0.45 * random_unit(random),
                     random);
    return graph;
}

/* Large groups that draw on one pool, and so overlap: the authors of big collaborations, who form
 * cliques, or the links that many web pages share, which form complete bipartite graphs. */
static TestGraph overlaps(Random *random) {
    TestGraph graph = power_law(random);
    uint32_t size = graph.vertices;
    uint32_t pool = (uint32_t)log_uniform(random, 80, fmin(size, 800));
    uint32_t first = random_below(random, 2) ? 0 : random_below(random, size - pool + 1);
    double pairs = log_uniform(random, 1e4, 1.5e5);
    bool links = random_below(random, 2);
    uint32_t members[LARGEST_GROUP];
    for (double left = pairs; left > 0;) {
        uint32_t count = (uint32_t)fmin(pool * log_uniform(random, 0.1, 0.9), LARGEST_GROUP);
        double pages = fmin(count * log_uniform(random, 0.3, 30), fmin(size / 4.0, pairs / count));
        uint32_t within = random_below(random, 2) || !links ? count : 0;
        uint32_t sources = within + (links ? (uint32_t)pages : 0);
        for (uint32_t i = 0; i < count; i++) {
            members[i] = first + (uint32_t)(pool * pow(random_unit(random), 1.5));
        }
        for (uint32_t source = 0; source < sources; source++) {
            uint32_t from = source < within ? members[source] : random_below(random, size);
            for (uint32_t i = 0; i < count; i++) {
                graph_add(&graph, from, members[i]);
            }
        }
        left -= (sources + 1.0) * count;
    }
    return graph;
}

static Workload pick_graph(Random *random) {
    Order order = random_below(random, ORDER_COUNT);
    uint32_t luck = random_below(random, 20);
    if (luck < 6) {
        return workload_arrange(luck < 3 ? power_law(random) : overlaps(random), order, random);
    }
    Shape shape = pick_shape(random);
    return workload_generate(shape, order, random_bits(random));
}

/* A public list of members seldom follows the edges, so two lists in three end up shuffled. */
Workload pick_workload(Random *random) {
    Workload workload = pick_graph(random);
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
