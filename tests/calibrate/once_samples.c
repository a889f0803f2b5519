/* Writes examples for once_fit.py: the clues about a vertex of a generated graph after a private
 * peeling, and its true core. No real graph takes part. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "cores/once/peeling.h"
#include "cores/once/public/clues.h"
#include "graph/exact_cores.h"
#include "noise/discrete_laplace.h"
#include "support/families.h"
#include "support/host.h"

enum {
    PREFIXES = 3,
    PEELINGS = 2, /* of each prefix */
    VERTICES_SAMPLED = 90,
    TOYS = 12, /* in each round */
    POWER_LAWS = 8,
    LARGE_POWER_LAWS = 3 /* of those */
};

/* How many graphs of each shape a round has: most graphs that people have are uneven. */
static const int GRAPHS[SHAPE_COUNT] = {
    [SHAPE_SKEWED] = 4,    [SHAPE_ATTACHMENT] = 3, [SHAPE_COMMUNITIES] = 3, [SHAPE_TEAMS] = 2,
    [SHAPE_GEOMETRIC] = 1, [SHAPE_BIPARTITE] = 2,  [SHAPE_PLANTED] = 2,     [SHAPE_CLIQUES] = 1,
    [SHAPE_UNIFORM] = 1,   [SHAPE_FOREST] = 1,     [SHAPE_COAUTHORS] = 2};

typedef struct {
    Adjacency graph;
    size_t edges;
    uint32_t *core;
    uint32_t *order;
    int64_t *sweeps;
    double spread; /* the mean error of the best single number for all vertices */
} Subject;

static void must(bool done) {
    if (!done) {
        perror("once_samples");
        exit(1);
    }
}

/* The last to depart are few and matter most, so they are picked more often and weigh less. */
static void write_examples(const Subject *subject, const Peeled *peeled, Random *random) {
    Outline outline = outline_of(peeled);
    double vertices = peeled->vertices;
    LevelGroup group = {0};
    for (uint32_t place = 0, first = 0, end = 0; place < peeled->vertices; place++) {
        if (place == end) {
            first = place;
            end = level_group_end(peeled, first);
        }
        double late = 1 / ((vertices - place + 20) * log(1 + vertices / 20));
        double chance = fmin(VERTICES_SAMPLED * (1 / vertices + late) / 2, 1);
        if (random_unit(random) < chance) {
            group = group.end == end ? group : level_group_at(&outline, first);
            const float facts[] = {
                (float)group.level,     (float)subject->core[peeled->order[place]],
                (float)outline.noise,   (float)(VERTICES_SAMPLED / (chance * vertices)),
                (float)subject->spread, (float)((vertices - place) / vertices)};
            must(fwrite(facts, sizeof facts, 1, stdout) == 1 &&
                 fwrite(group.clues, sizeof group.clues, 1, stdout) == 1);
        }
    }
}

/* Half of the runs have an epsilon near 1, and a few go to the ends of the mechanism's range. */
static double pick_epsilon(Random *random) {
    uint32_t kind = random_below(random, 10);
    return kind < 5   ? log_uniform(random, 0.5, 1.6)
           : kind < 9 ? log_uniform(random, 0.07, 25)
                      : log_uniform(random, 0.001, 1500);
}

static void write_peeling(const Subject *subject, Random *random) {
    double epsilon = pick_epsilon(random);
    MasterKey master;
    NoiseKey thresholds;
    NoiseKey count;
    master_key_from_seed(&master, random_below(random, INT32_MAX));
    noise_key_derive(&thresholds, &master, "thresholds");
    noise_key_derive(&count, &master, "count");
    DepartureRate rate = departure_rate(epsilon);
    must(peel_privately(&subject->graph, rate, &thresholds, NULL, subject->order,
                        subject->sweeps) == STATUS_OK);
    double vertices = subject->graph.vertices;
    double edges = (double)noisy_count(&count, 0, 0, (int64_t)subject->edges, epsilon / 100);
    Peeled peeled = peeled_of(rate, subject->graph.vertices, subject->order, subject->sweeps,
                              fmin(fmax(edges, 0), vertices * (vertices - 1) / 2));
    write_examples(subject, &peeled, random);
}

static void write_prefix(const TestGraph *graph, size_t edges, Random *random) {
    uint32_t vertices = graph->vertices;
    Subject subject = {.edges = edges,
                       .core = calloc(vertices, sizeof(uint32_t)),
                       .order = calloc(vertices, sizeof(uint32_t)),
                       .sweeps = calloc(vertices, sizeof(int64_t))};
    must(adjacency_build(&subject.graph, vertices, graph->edges, edges, NULL) == STATUS_OK &&
         exact_cores_in_order(&subject.graph, NULL, subject.core, subject.order) == STATUS_OK);
    uint32_t middle = subject.order[vertices / 2];
    double median = subject.core[middle];
    for (uint32_t v = 0; v < vertices; v++) {
        subject.spread += fabs(subject.core[v] - median) / vertices;
    }
    for (int i = 0; i < PEELINGS; i++) {
        write_peeling(&subject, random);
    }
    adjacency_free(&subject.graph);
    free(subject.core);
    free(subject.order);
    free(subject.sweeps);
}

/* The last prefix is the whole graph. The others leave some vertices with no edges yet. */
static void write_graph(TestGraph graph, Random *random) {
    for (int prefix = 1; prefix <= PREFIXES; prefix++) {
        double share = (prefix - (prefix < PREFIXES ? random_unit(random) - 0.3 : 0)) / PREFIXES;
        write_prefix(&graph, (size_t)(share * (double)graph.count), random);
    }
    graph_free(&graph);
}

/* What people try first: a small clique or a few edges, perhaps among idle vertices. */
static TestGraph toy(Random *random) {
    TestGraph graph = {0};
    graph_add_clique(&graph, 0, (uint32_t)log_uniform(random, 2, 45));
    uint32_t size = (uint32_t)(graph.vertices * fmax(1, log_uniform(random, 0.3, 50)));
    if (size >= 12 + graph.vertices && random_below(random, 3)) {
        graph_add_skewed(&graph, 0, size, (size_t)(size * log_uniform(random, 0.3, 3)), 0.5,
                         random);
    }
    graph.vertices = size;
    return graph;
}

/* The more vertices, the further noise alone carries the luckiest, and a clique among them must
 * still be seen. */
static TestGraph power_law(bool large, Random *random) {
    TestGraph graph = {0};
    double size = large ? log_uniform(random, 2e4, 5e5) : log_uniform(random, 500, 2e4);
    double edges = fmin(size * log_uniform(random, 1, 25), large ? 1e6 : 2e5);
    graph_add_skewed(&graph, 0, (uint32_t)size, (size_t)edges, 0.35 + 0.5 * random_unit(random),
                     random);
    if (random_below(random, 2)) {
        uint32_t members = (uint32_t)log_uniform(random, 15, 150);
        graph_add_clique(&graph, random_below(random, graph.vertices), members);
    }
    return graph;
}

int main(int argc, char **argv) {
    long rounds = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    if (rounds <= 0) {
        fprintf(stderr, "usage: once_samples ROUNDS > FILE, with ROUNDS above 0\n");
        return 2;
    }
    host_start();
    const float width = PEELING_CLUES;
    must(fwrite(&width, sizeof width, 1, stdout) == 1);
    Random random = {1};
    for (; rounds > 0; rounds--) {
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            for (int i = 0; i < GRAPHS[shape] * ORDER_COUNT; i++) {
                write_graph(workload_generate(shape, i % ORDER_COUNT, random_bits(&random)).graph,
                            &random);
            }
        }
        for (int i = 0; i < TOYS; i++) {
            write_graph(toy(&random), &random);
        }
        for (int i = 0; i < POWER_LAWS; i++) {
            write_graph(power_law(i < LARGE_POWER_LAWS, &random), &random);
        }
    }
    return fflush(stdout) != 0;
}
