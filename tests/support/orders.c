/* Numbers a generated graph's vertices, and orders its edges. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "graph/adjacency.h"
#include "support/families.h"

const char *const ORDER_NAMES[ORDER_COUNT] = {"shuffled", "sorted", "by-source", "timed"};

static uint32_t *random_ids(uint32_t count, Random *random) {
    uint32_t *id = calloc(count, sizeof *id);
    for (uint32_t v = 0; v < count; v++) {
        uint32_t other = random_below(random, v + 1);
        id[v] = id[other];
        id[other] = v;
    }
    return id;
}

/* Numbers vertices as a breadth-first crawl would meet them. */
static uint32_t *crawl_ids(const TestGraph *graph) {
    Adjacency lists;
    uint32_t *id = calloc(graph->vertices, sizeof *id);
    uint32_t *queue = calloc(graph->vertices, sizeof *queue);
    bool *met = calloc(graph->vertices, sizeof *met);
    if (adjacency_build(&lists, graph->vertices, graph->edges, graph->count, NULL) != STATUS_OK) {
        abort();
    }
    for (uint32_t next = 0, count = 0, root = 0; next < graph->vertices; next++) {
        for (; next == count; root++) {
            queue[count] = root;
            count += !met[root];
            met[root] = true;
        }
        id[queue[next]] = next;
        for (uint32_t arc = lists.first[queue[next]]; arc < lists.first[queue[next] + 1]; arc++) {
            if (!met[lists.head[arc]]) {
                met[queue[count++] = lists.head[arc]] = true;
            }
        }
    }
    adjacency_free(&lists);
    free(queue);
    free(met);
    return id;
}

/* Numbers vertices as they first appear, and leaves out those that never do. */
static uint32_t *appearance_ids(TestGraph *graph) {
    uint32_t *id = malloc(graph->vertices * sizeof *id);
    memset(id, 0xff, graph->vertices * sizeof *id);
    graph->vertices = 0;
    for (size_t i = 0; i < 2 * graph->count; i++) {
        uint32_t end = i % 2 ? graph->edges[i / 2].v : graph->edges[i / 2].u;
        id[end] = id[end] == UINT32_MAX ? graph->vertices++ : id[end];
    }
    return id;
}

static void renumber(TestGraph *graph, uint32_t *id) {
    for (size_t i = 0; i < graph->count; i++) {
        graph->edges[i] = edge_between(id[graph->edges[i].u], id[graph->edges[i].v]);
    }
    free(id);
}

void graph_scramble_ids(TestGraph *graph, Random *random) {
    renumber(graph, random_ids(graph->vertices, random));
}

typedef struct {
    double time;
    Edge edge;
} Arrival;

static int by_time(const void *left, const void *right) {
    const Arrival *a = left;
    const Arrival *b = right;
    if (a->time != b->time) {
        return a->time < b->time ? -1 : 1;
    }
    return edge_key(a->edge) < edge_key(b->edge) ? -1 : 1;
}

static double arrival_time(Edge edge, Order order, double vertices, double delay, Random *random) {
    double luck = random_unit(random);
    switch (order) {
    case ORDER_SORTED:
        return edge.u;
    case ORDER_BY_SOURCE:
        return luck < 0.5 ? edge.u : edge.v;
    case ORDER_TIMED:
        return edge.v + (vertices - edge.v) * pow(luck, delay);
    default:
        return luck;
    }
}

static void put_in_order(TestGraph *graph, Order order, Random *random) {
    Arrival *arrivals = calloc(graph->count + 1, sizeof *arrivals);
    double delay = log_uniform(random, 1.5, 12);
    for (size_t i = 0; i < graph->count; i++) {
        Edge edge = graph->edges[i];
        arrivals[i] = (Arrival){arrival_time(edge, order, graph->vertices, delay, random), edge};
    }
    qsort(arrivals, graph->count, sizeof *arrivals, by_time);
    for (size_t i = 0; i < graph->count; i++) {
        graph->edges[i] = arrivals[i].edge;
    }
    free(arrivals);
}

Workload workload_arrange(TestGraph built, Order order, Random *random) {
    Workload workload = {.graph = built};
    TestGraph *graph = &workload.graph;
    edge_set_clear(&graph->seen);
    if (random_below(random, 2)) {
        renumber(graph, crawl_ids(graph));
    }
    /* In a third of the streams, ids say nothing about the graph or its order. */
    bool anonymous = random_below(random, 3) == 0;
    if (anonymous && order != ORDER_TIMED) {
        graph_scramble_ids(graph, random);
    }
    put_in_order(graph, order, random);
    if (anonymous && order == ORDER_TIMED) {
        graph_scramble_ids(graph, random);
    }
    uint32_t registration = random_below(random, 12);
    workload.joins_late = registration < 2;
    if (registration < 3) {
        renumber(graph, appearance_ids(graph));
    } else if (registration == 3) {
        graph->vertices = (uint32_t)(graph->vertices * log_uniform(random, 1, 20));
    }
    if (random_below(random, 2)) {
        workload.empty_steps = (uint32_t)log_uniform(random, 1, random_below(random, 5) ? 12 : 1e7);
    }
    return workload;
}
