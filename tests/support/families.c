#include "support/families.h"

#include <math.h>
#include <stdlib.h>

const char *const SHAPE_NAMES[SHAPE_COUNT] = {"skewed",    "attachment", "communities", "teams",
                                              "coauthors", "geometric",  "bipartite",   "planted",
                                              "cliques",   "uniform",    "forest"};

double log_uniform(Random *random, double low, double high) {
    return low * pow(high / low, random_unit(random));
}

static double normal(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * M_PI * random_unit(random));
}

/* Picks vertices in proportion to log-normal weights. */
typedef struct {
    uint32_t first;
    uint32_t size;
    double *cumulative;
} Urn;

static Urn urn_of(uint32_t first, uint32_t size, double spread, Random *random) {
    Urn urn = {first, size, calloc(size + 1, sizeof(double))};
    for (uint32_t i = 0; i < size; i++) {
        urn.cumulative[i + 1] = urn.cumulative[i] + exp(spread * fmin(normal(random), 2.8));
    }
    return urn;
}

static uint32_t urn_pick(const Urn *urn, Random *random) {
    double target = random_unit(random) * urn->cumulative[urn->size];
    uint32_t low = 0;
    for (uint32_t high = urn->size; high - low > 1;) {
        uint32_t middle = (low + high) / 2;
        *(urn->cumulative[middle] <= target ? &low : &high) = middle;
    }
    return urn->first + low;
}

static void join_urns(TestGraph *graph, const Urn *a, const Urn *b, double tries, Random *random) {
    for (size_t left = (size_t)tries; left > 0; left--) {
        uint32_t from = urn_pick(a, random);
        graph_add(graph, from, urn_pick(b, random));
    }
}

static void add_weighted(TestGraph *graph, uint32_t first, uint32_t size, double degree,
                         double spread, Random *random) {
    Urn urn = urn_of(first, size, spread, random);
    join_urns(graph, &urn, &urn, size * degree / 2, random);
    free(urn.cumulative);
}

static void add_attachment(TestGraph *graph, uint32_t size, double degree, Random *random) {
    double spread = 0.4 + 1.2 * random_unit(random);
    graph_add(graph, 0, 1);
    for (uint32_t v = 2; v < size; v++) {
        double links = degree / 2 * exp(spread * (normal(random) - spread / 2));
        size_t known = graph->count;
        for (uint32_t left = (uint32_t)fmin(ceil(links), v); left > 0; left--) {
            Edge edge = graph->edges[random_bits(random) % known];
            graph_add(graph, v, random_below(random, 2) ? edge.u : edge.v);
        }
    }
}

static void add_communities(TestGraph *graph, uint32_t size, double degree, Random *random) {
    double spread = 0.3 + random_unit(random);
    for (uint32_t first = 0, members = 0; first + 1 < size; first += members) {
        members = (uint32_t)fmin(log_uniform(random, 15, 600), size - first);
        double inner = fmin(degree * exp(0.9 * normal(random) - 0.4), 1.5 * members);
        add_weighted(graph, first, members, inner, spread, random);
    }
    add_weighted(graph, 0, size, log_uniform(random, 0.5, 4), 1.5, random);
}

static void add_team(TestGraph *graph, const uint32_t *members, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = 0; j < i; j++) {
            graph_add(graph, members[i], members[j]);
        }
    }
}

static void add_teams(TestGraph *graph, uint32_t size, double degree, Random *random) {
    Urn urn = urn_of(0, size, 0.5 + 0.7 * random_unit(random), random);
    double tail = 1.3 + random_unit(random);
    uint32_t team[200];
    while ((double)graph->count < size * degree / 2) {
        uint32_t members = (uint32_t)fmin(2 * pow(1 - random_unit(random), -1 / tail), 200);
        for (uint32_t i = 0; i < members; i++) {
            team[i] = urn_pick(&urn, random);
        }
        add_team(graph, team, members);
    }
    free(urn.cumulative);
}

/* Each field has small papers, whose busy authors become hubs, and long author lists. Such a list
 * keeps part of the one before it, and fills up with hubs and with people who write little else. */
static void add_coauthors(TestGraph *graph, uint32_t size, double degree, Random *random) {
    double spread = 0.8 + 0.6 * random_unit(random);
    double long_share = 0.3 + 0.5 * random_unit(random); /* of the edges */
    Urn everyone = urn_of(0, size, spread, random);
    for (uint32_t first = 0, members = 0; first + 1 < size; first += members) {
        members = (uint32_t)fmin(log_uniform(random, 150, 3000), size - first);
        Urn field = urn_of(first, members, spread, random);
        double pairs = members * degree * exp(0.6 * normal(random) - 0.2) / 2;
        uint32_t authors[60];
        uint32_t count = 0;
        double left = long_share * pairs;
        while (left > 190) {
            uint32_t before = count;
            double kept = random_below(random, 2) ? 0.9 * random_unit(random) : 0;
            count = (uint32_t)fmin(20 * pow(3, pow(random_unit(random), 1.5)), 60);
            for (uint32_t i = 0; i < count; i++) {
                if (i >= before || random_unit(random) >= kept) {
                    authors[i] = random_below(random, 2) ? urn_pick(&field, random)
                                                         : first + random_below(random, members);
                }
            }
            add_team(graph, authors, count);
            left -= count * (count - 1) / 2.0;
        }
        left = (1 - long_share) * pairs;
        while (left > 0) {
            count = (uint32_t)fmin(2 * pow(1 - random_unit(random), -0.55), 19);
            for (uint32_t i = 0; i < count; i++) {
                authors[i] = urn_pick(random_below(random, 8) ? &field : &everyone, random);
            }
            add_team(graph, authors, count);
            left -= count * (count - 1) / 2.0;
        }
        free(field.cumulative);
    }
    free(everyone.cumulative);
}

/* Points in a strip, from left to right, crowded in some stretches and sparse in others. */
static void add_geometric(TestGraph *graph, uint32_t size, double degree, Random *random) {
    double(*point)[2] = calloc(size, sizeof *point);
    double crowding = 1;
    for (uint32_t v = 1; v < size; v++) {
        crowding = random_below(random, 300) ? crowding : exp(normal(random) - 0.5);
        point[v][0] = point[v - 1][0] - log(1 - random_unit(random)) / (2 * degree * crowding);
        point[v][1] = 6 * random_unit(random);
        for (uint32_t u = v; u-- > 0 && point[v][0] - point[u][0] < 1;) {
            if (hypot(point[v][0] - point[u][0], point[v][1] - point[u][1]) < 1) {
                graph_add(graph, u, v);
            }
        }
    }
    free(point);
}

static void add_bipartite(TestGraph *graph, uint32_t size, double degree, Random *random) {
    uint32_t few = (uint32_t)(size * log_uniform(random, 0.03, 0.5));
    Urn left = urn_of(0, few, 0.5 + 1.2 * random_unit(random), random);
    Urn right = urn_of(few, size - few, 0.8 + random_unit(random), random);
    join_urns(graph, &left, &right, size * degree / 2, random);
    free(left.cumulative);
    free(right.cumulative);
}

/* Half of the graphs have a dense, skewed ground, whose own cores rival what is planted. */
static void add_planted(TestGraph *graph, uint32_t size, double degree, Random *random) {
    bool dense = random_below(random, 2);
    double spread = dense ? 1 + random_unit(random) : 1.6 * random_unit(random);
    add_weighted(graph, 0, size, dense ? degree : log_uniform(random, 2, 20), spread, random);
    uint32_t left = 1 + random_below(random, random_below(random, 3) ? 4 : 20);
    for (; left > 0 && graph->count < 220000; left--) {
        uint32_t members = (uint32_t)log_uniform(random, 20, fmin(size / 2.0, left > 4 ? 70 : 250));
        uint32_t others = random_below(random, 2)
                              ? 0
                              : (uint32_t)fmin(members * log_uniform(random, 1, 20),
                                               fmin(size / 2.0, 60000.0 / members));
        uint32_t first = random_below(random, size - members - others + 1);
        if (others == 0 || random_below(random, 2)) {
            graph_add_clique(graph, first, members);
        }
        graph_add_bipartite(graph, first, members, others);
    }
}

static uint32_t add_cliques(TestGraph *graph, uint32_t size, Random *random) {
    for (uint32_t left = random_below(random, 2) ? 1 : 2 + random_below(random, 3); left > 0;
         left--) {
        graph_add_clique(graph, graph->vertices, (uint32_t)log_uniform(random, 25, 350));
    }
    return size > graph->vertices && random_below(random, 2) ? size : graph->vertices;
}

static void add_shape(TestGraph *graph, Shape shape, uint32_t size, Random *random) {
    double degree = fmin(log_uniform(random, 4, 120), fmin(400000.0 / size, size / 8.0));
    switch (shape) {
    case SHAPE_SKEWED:
        add_weighted(graph, 0, size, degree, 1 + random_unit(random), random);
        break;
    case SHAPE_ATTACHMENT:
        add_attachment(graph, size, degree, random);
        break;
    case SHAPE_COMMUNITIES:
        add_communities(graph, size, degree, random);
        break;
    case SHAPE_TEAMS:
        add_teams(graph, size, fmin(degree, 30), random);
        break;
    case SHAPE_COAUTHORS:
        add_coauthors(graph, size, fmin(fmax(degree, 8), 30), random);
        break;
    case SHAPE_GEOMETRIC:
        add_geometric(graph, size, degree, random);
        break;
    case SHAPE_BIPARTITE:
        add_bipartite(graph, size, degree, random);
        break;
    case SHAPE_PLANTED:
        add_planted(graph, size, degree, random);
        break;
    case SHAPE_CLIQUES:
        size = add_cliques(graph, size, random);
        break;
    case SHAPE_UNIFORM:
        add_weighted(graph, 0, size, degree, 0, random);
        break;
    default:
        graph_add_tree(graph, 0, size, random);
    }
    graph->vertices = size;
}

Workload workload_generate(Shape shape, Order order, uint64_t seed) {
    Random random = {(seed * SHAPE_COUNT + shape) * ORDER_COUNT + order};
    TestGraph graph = {0};
    add_shape(&graph, shape, (uint32_t)log_uniform(&random, 300, 20000), &random);
    return workload_arrange(graph, order, &random);
}
