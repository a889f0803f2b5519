#include "graph/exact_cores.h"

#include "base/memory.h"
#include "base/pace.h"

/* The vertices, kept sorted by remaining degree. */
typedef struct {
    uint32_t *degree;
    uint32_t *order;
    uint32_t *place; /* the inverse of `order` */
    uint32_t *start; /* where each degree begins in `order` */
} Buckets;

static void fill(Buckets *buckets, uint32_t vertices, uint32_t top_degree) {
    for (uint32_t v = 0; v < vertices; v++) {
        buckets->start[buckets->degree[v]]++;
    }
    for (uint32_t degree = 0; degree < top_degree; degree++) {
        buckets->start[degree + 1] += buckets->start[degree];
    }
    for (uint32_t v = vertices; v-- > 0;) {
        buckets->place[v] = --buckets->start[buckets->degree[v]];
        buckets->order[buckets->place[v]] = v;
    }
}

static void lower(Buckets *buckets, uint32_t vertex) {
    uint32_t front = buckets->start[buckets->degree[vertex]--]++;
    uint32_t displaced = buckets->order[front];
    buckets->place[displaced] = buckets->place[vertex];
    buckets->order[buckets->place[vertex]] = displaced;
    buckets->place[vertex] = front;
    buckets->order[front] = vertex;
}

static Status peel(const Adjacency *graph, Buckets *buckets, Pace pace) {
    for (uint32_t i = 0; i < graph->vertices; i++) {
        uint32_t v = buckets->order[i];
        for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
            if (buckets->degree[graph->head[arc]] > buckets->degree[v]) {
                lower(buckets, graph->head[arc]);
            }
        }
        RETURN_IF_FAILED(pace_add(&pace, 1 + adjacency_degree(graph, v)));
    }
    return STATUS_OK;
}

Status exact_cores_in_order(const Adjacency *graph, const Interrupt *interrupt, uint32_t *core,
                            uint32_t *order) {
    uint32_t top_degree = 0;
    for (uint32_t v = 0; v < graph->vertices; v++) {
        core[v] = adjacency_degree(graph, v);
        top_degree = core[v] > top_degree ? core[v] : top_degree;
    }
    Buckets buckets = {core, order, memory_zeroed((size_t)graph->vertices + 1, sizeof(uint32_t)),
                       memory_zeroed((size_t)top_degree + 1, sizeof(uint32_t))};
    Status status = STATUS_NO_MEMORY;
    if (buckets.place && buckets.start) {
        fill(&buckets, graph->vertices, top_degree);
        status = peel(graph, &buckets, (Pace){interrupt, 0});
    }
    memory_free(buckets.place);
    memory_free(buckets.start);
    return status;
}

Status exact_cores(uint32_t vertices, const Edge *edges, size_t count, const Interrupt *interrupt,
                   uint32_t *core) {
    Adjacency graph = {0};
    uint32_t *order = memory_zeroed((size_t)vertices + 1, sizeof *order);
    Status status =
        order ? adjacency_build(&graph, vertices, edges, count, interrupt) : STATUS_NO_MEMORY;
    if (status == STATUS_OK) {
        status = exact_cores_in_order(&graph, interrupt, core, order);
    }
    adjacency_free(&graph);
    memory_free(order);
    return status;
}
