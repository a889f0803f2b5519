/* Each edge splits `density.size` units between its ends, and a vertex has room for
 * `density.edges`. Push-relabel (highest first, with gaps and exact relabelling) moves the excess
 * towards room. The vertices that cannot reach room at the end are the set. */
#include "graph/density_cut.h"

#include "base/memory.h"
#include "base/pace.h"

#define NONE UINT32_MAX
#define CUT_OFF UINT32_MAX /* the height of a vertex that cannot reach room */

typedef struct {
    int64_t excess; /* room, if negative */
    uint32_t arc;   /* no earlier arc leads downhill */
    uint32_t next_active;
    uint32_t next; /* in the list of its layer */
    uint32_t previous;
} Node;

/* The vertices of one height, and those of them that have excess. */
typedef struct {
    uint32_t first;
    uint32_t first_active;
} Layer;

typedef struct {
    Adjacency graph;
    uint32_t *twin;
    uint32_t *held; /* the units of an arc's edge that sit at its tail */
    uint32_t *height;
    uint32_t *queue;
    Node *nodes;
    Layer *layers;
    uint32_t layer_count;   /* layers from here up are empty, whatever they hold */
    uint32_t active_layers; /* no excess from here up */
    uint64_t relabel_work;
    Pace pace;
} Flow;

static void activate(Flow *flow, uint32_t vertex) {
    uint32_t height = flow->height[vertex];
    flow->nodes[vertex].next_active = flow->layers[height].first_active;
    flow->layers[height].first_active = vertex;
    flow->active_layers = height >= flow->active_layers ? height + 1 : flow->active_layers;
}

static void enter_layer(Flow *flow, uint32_t vertex, uint32_t height) {
    Layer *layer = &flow->layers[height];
    Node *node = &flow->nodes[vertex];
    if (height == flow->layer_count) {
        *layer = (Layer){NONE, NONE};
        flow->layer_count++;
    }
    flow->height[vertex] = height;
    node->arc = flow->graph.first[vertex];
    node->previous = NONE;
    node->next = layer->first;
    if (layer->first != NONE) {
        flow->nodes[layer->first].previous = vertex;
    }
    layer->first = vertex;
    if (node->excess > 0) {
        activate(flow, vertex);
    }
}

static void leave_layer(Flow *flow, uint32_t vertex) {
    const Node *node = &flow->nodes[vertex];
    if (node->previous == NONE) {
        flow->layers[flow->height[vertex]].first = node->next;
    } else {
        flow->nodes[node->previous].next = node->next;
    }
    if (node->next != NONE) {
        flow->nodes[node->next].previous = node->previous;
    }
    flow->height[vertex] = CUT_OFF;
}

/* Sets each height to the distance from room. */
static Status measure_heights(Flow *flow) {
    const Adjacency *graph = &flow->graph;
    uint32_t queued = 0;
    flow->layer_count = flow->active_layers = 0;
    flow->relabel_work = 0;
    for (uint32_t v = 0; v < graph->vertices; v++) {
        flow->height[v] = CUT_OFF;
        if (flow->nodes[v].excess < 0) {
            enter_layer(flow, v, 0);
            flow->queue[queued++] = v;
        }
    }
    for (uint32_t i = 0; i < queued; i++) {
        uint32_t v = flow->queue[i];
        for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
            uint32_t other = graph->head[arc];
            if (flow->height[other] == CUT_OFF && flow->held[flow->twin[arc]] > 0) {
                enter_layer(flow, other, flow->height[v] + 1);
                flow->queue[queued++] = other;
            }
        }
        RETURN_IF_FAILED(pace_add(&flow->pace, 1 + adjacency_degree(graph, v)));
    }
    return STATUS_OK;
}

/* Nothing above an empty layer can reach room. */
static void cut_off_from(Flow *flow, uint32_t gap) {
    for (uint32_t height = gap; height < flow->layer_count; height++) {
        for (uint32_t v = flow->layers[height].first; v != NONE; v = flow->nodes[v].next) {
            flow->height[v] = CUT_OFF;
        }
    }
    flow->layer_count = flow->active_layers = gap;
}

static void relabel(Flow *flow, uint32_t vertex) {
    const Adjacency *graph = &flow->graph;
    uint32_t height = flow->height[vertex];
    leave_layer(flow, vertex);
    if (flow->layers[height].first == NONE) {
        cut_off_from(flow, height);
        return;
    }
    uint32_t lowest = CUT_OFF;
    for (uint32_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
        if (flow->held[arc] > 0 && flow->height[graph->head[arc]] < lowest) {
            lowest = flow->height[graph->head[arc]];
        }
    }
    flow->relabel_work += 8 + adjacency_degree(graph, vertex);
    if (lowest != CUT_OFF) {
        enter_layer(flow, vertex, lowest + 1);
    }
}

static void push(Flow *flow, Node *from, uint32_t arc) {
    uint32_t amount = from->excess < flow->held[arc] ? (uint32_t)from->excess : flow->held[arc];
    Node *to = &flow->nodes[flow->graph.head[arc]];
    flow->held[arc] -= amount;
    flow->held[flow->twin[arc]] += amount;
    from->excess -= amount;
    if (to->excess <= 0 && to->excess + amount > 0) {
        activate(flow, flow->graph.head[arc]);
    }
    to->excess += amount;
}

static void discharge(Flow *flow, uint32_t vertex) {
    Node *node = &flow->nodes[vertex];
    for (; node->arc < flow->graph.first[vertex + 1]; node->arc++) {
        flow->pace.work++;
        if (flow->held[node->arc] > 0 &&
            flow->height[flow->graph.head[node->arc]] < flow->height[vertex]) {
            push(flow, node, node->arc);
            if (node->excess == 0) {
                return;
            }
        }
    }
    relabel(flow, vertex);
}

static void split_evenly(Flow *flow, Density density) {
    const Adjacency *graph = &flow->graph;
    for (uint32_t v = 0; v < graph->vertices; v++) {
        flow->nodes[v].excess = -(int64_t)density.edges;
        for (uint32_t arc = graph->first[v]; arc < graph->first[v + 1]; arc++) {
            flow->held[arc] = density.size / 2 + (v < graph->head[arc] ? density.size % 2 : 0);
            flow->nodes[v].excess += flow->held[arc];
        }
    }
}

static Status drain(Flow *flow) {
    uint32_t vertices = flow->graph.vertices;
    uint64_t patience = 8 * (uint64_t)vertices + flow->graph.first[vertices];
    RETURN_IF_FAILED(measure_heights(flow));
    while (flow->active_layers > 0) {
        Layer *layer = &flow->layers[flow->active_layers - 1];
        uint32_t vertex = layer->first_active;
        if (vertex == NONE) {
            flow->active_layers--;
            continue;
        }
        layer->first_active = flow->nodes[vertex].next_active;
        discharge(flow, vertex);
        RETURN_IF_FAILED(flow->relabel_work > patience ? measure_heights(flow)
                                                       : pace_add(&flow->pace, 4));
    }
    return measure_heights(flow);
}

Status density_cut(uint32_t vertices, const Edge *edges, size_t count, Density density,
                   const Interrupt *interrupt, bool *inside) {
    size_t room = (size_t)vertices + 1;
    Flow flow = {.twin = memory_zeroed(2 * count + 1, sizeof(uint32_t)),
                 .held = memory_zeroed(2 * count + 1, sizeof(uint32_t)),
                 .height = memory_zeroed(room, sizeof(uint32_t)),
                 .queue = memory_zeroed(room, sizeof(uint32_t)),
                 .nodes = memory_zeroed(room, sizeof(Node)),
                 .layers = memory_zeroed(room, sizeof(Layer)),
                 .pace = {interrupt, 0}};
    Status status = STATUS_NO_MEMORY;
    if (flow.twin && flow.held && flow.height && flow.queue && flow.nodes && flow.layers) {
        status = adjacency_build_twinned(&flow.graph, vertices, edges, count, interrupt, flow.twin);
    }
    if (status == STATUS_OK) {
        split_evenly(&flow, density);
        status = drain(&flow);
    }
    for (uint32_t v = 0; v < vertices && status == STATUS_OK; v++) {
        inside[v] = flow.height[v] == CUT_OFF;
    }
    adjacency_free(&flow.graph);
    memory_free(flow.twin);
    memory_free(flow.held);
    memory_free(flow.height);
    memory_free(flow.queue);
    memory_free(flow.nodes);
    memory_free(flow.layers);
    return status;
}
