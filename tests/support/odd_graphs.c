#include "support/odd_graphs.h"

/* Each of these adds new vertices, and gives the first of them. */
static uint32_t add_path(TestGraph *graph, uint32_t length) {
    uint32_t first = graph->vertices;
    for (uint32_t i = 1; i < length; i++) {
        graph_add(graph, first + i - 1, first + i);
    }
    return first;
}

static uint32_t add_cycle(TestGraph *graph, uint32_t length) {
    uint32_t first = add_path(graph, length);
    graph_add(graph, first, first + length - 1);
    return first;
}

/* Each new pair closes an odd cycle around all before it. */
static uint32_t add_nested(TestGraph *graph, uint32_t size) {
    uint32_t first = add_cycle(graph, 3);
    while (graph->vertices - first < size) {
        uint32_t pair = add_path(graph, 2);
        graph_add(graph, pair, pair - 2);
        graph_add(graph, pair + 1, pair - 1);
    }
    return first;
}

static void add_dumbbell(TestGraph *graph, uint32_t bar) {
    uint32_t path = add_path(graph, bar);
    graph_add(graph, path, add_cycle(graph, 3));
    graph_add(graph, path + bar - 1, add_cycle(graph, 3));
}

/* The search from the nearest triangle can fill the tangle before the next one gets there. */
static void add_tails(TestGraph *graph, uint32_t size, Random *random) {
    uint32_t tangle = size / 4 * 2;
    add_cycle(graph, tangle);
    graph_add_uniform(graph, 0, tangle, (size_t)2 * tangle, random);
    for (uint32_t length = 3; graph->vertices < size; length += 8) {
        uint32_t path = add_path(graph, length);
        graph_add(graph, path, add_cycle(graph, 3));
        graph_add(graph, path + length - 1, random_below(random, tangle));
    }
}

static void add_pentagon_pair(TestGraph *graph, bool in_a_row, Random *random) {
    uint32_t first = add_cycle(graph, 5);
    graph_add(graph, first + 2, add_cycle(graph, 5));
    if (first > 0) {
        graph_add(graph, first, in_a_row ? first - 3 : random_below(random, first));
    }
}

static void add_ternary(TestGraph *graph, uint32_t size, Random *random) {
    uint32_t whole = 3;
    while (3 * whole <= size) {
        whole *= 3;
    }
    for (uint32_t part = 1; part < whole; part *= 3) {
        for (uint32_t first = 0; first < whole; first += part) {
            uint32_t next = first / part % 3 == 2 ? first - 2 * part : first + part;
            uint32_t from = first + random_below(random, part);
            graph_add(graph, from, next + random_below(random, part));
        }
    }
}

TestGraph odd_graph(OddKind kind, uint32_t size, Random *random) {
    TestGraph graph = {0};
    switch (kind) {
    case ODD_PATH:
        add_path(&graph, size);
        break;
    case ODD_CYCLE:
        add_cycle(&graph, size | 1);
        break;
    case ODD_DUMBBELLS:
        for (uint32_t bar = 2; graph.vertices < size; bar += 2) {
            add_dumbbell(&graph, bar);
        }
        break;
    case ODD_TAILS:
        add_tails(&graph, size, random);
        break;
    case ODD_CYCLE_CHAIN:
    case ODD_CYCLE_TREE:
        while (graph.vertices < size) {
            add_pentagon_pair(&graph, kind == ODD_CYCLE_CHAIN, random);
        }
        break;
    case ODD_NESTED:
        add_nested(&graph, size);
        break;
    case ODD_NESTED_PAIR:
        add_nested(&graph, size / 2);
        graph_add(&graph, 0, add_nested(&graph, size / 2));
        break;
    default:
        add_ternary(&graph, size, random);
    }
    return graph;
}
