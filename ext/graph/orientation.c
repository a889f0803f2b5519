#include "graph/orientation.h"

#include "base/memory.h"

#define NONE UINT32_MAX
#define UNLISTED (UINT32_MAX - 1)
#define ORIGIN (UINT32_MAX - 1)

/* Arc 2i leads from the first end of edge i to the second, and arc 2i + 1 leads back. */
struct OrientedArc {
    uint32_t held; /* the edge's units that sit at the arc's tail */
    uint32_t next; /* in the tail's list, which an arc that holds nothing may leave */
};

struct OrientedVertex {
    uint64_t load;
    uint32_t first;
    uint32_t reached_by; /* an arc, during a search; otherwise NONE */
};

const size_t ORIENTATION_BYTES_PER_VERTEX = sizeof(OrientedVertex) + sizeof(uint32_t);

typedef struct {
    Orientation *orientation;
    const Edge *edges;
    Pace *pace;
    uint32_t origin;
    size_t queued;
} Search;

static uint32_t tail_of(const Edge *edges, uint32_t arc) {
    return arc % 2 ? edges[arc / 2].v : edges[arc / 2].u;
}

static void give(Orientation *orientation, uint32_t arc, uint32_t tail, uint32_t units) {
    OrientedVertex *vertex = &orientation->vertices[tail];
    orientation->arcs[arc].held += units;
    vertex->load += units;
    if (orientation->arcs[arc].next == UNLISTED) {
        orientation->arcs[arc].next = vertex->first;
        vertex->first = arc;
    }
}

/* Moves excess along the path found to `end`. False if the path can take no more. */
static bool shift_to(Search *search, uint32_t end) {
    Orientation *orientation = search->orientation;
    OrientedVertex *vertices = orientation->vertices;
    uint64_t room = orientation->ceiling - vertices[end].load;
    uint64_t narrowest = vertices[search->origin].load - orientation->ceiling;
    for (uint32_t v = end; v != search->origin; search->pace->work++) {
        uint32_t held = orientation->arcs[vertices[v].reached_by].held;
        narrowest = held < narrowest ? held : narrowest;
        v = tail_of(search->edges, vertices[v].reached_by);
    }
    uint32_t units = (uint32_t)(room < narrowest ? room : narrowest);
    for (uint32_t v = end; v != search->origin;) {
        uint32_t arc = vertices[v].reached_by;
        give(orientation, arc ^ 1, v, units);
        v = tail_of(search->edges, arc);
        orientation->arcs[arc].held -= units;
        vertices[v].load -= units;
    }
    return units < narrowest;
}

/* Queues what `vertex` can pass units to. False if the search must start again, or is done. */
static bool expand(Search *search, uint32_t vertex) {
    Orientation *orientation = search->orientation;
    for (uint32_t *link = &orientation->vertices[vertex].first; *link != NONE;) {
        uint32_t arc = *link;
        uint32_t head = tail_of(search->edges, arc ^ 1);
        OrientedVertex *other = &orientation->vertices[head];
        search->pace->work++;
        if (orientation->arcs[arc].held == 0) {
            *link = orientation->arcs[arc].next;
            orientation->arcs[arc].next = UNLISTED;
            continue;
        }
        link = &orientation->arcs[arc].next;
        if (other->reached_by == NONE) {
            other->reached_by = arc;
            orientation->queue[search->queued++] = head;
            if (other->load < orientation->ceiling && !shift_to(search, head)) {
                return false;
            }
        }
    }
    return true;
}

/* A search that runs out has found vertices that hold only their own edges and are overfull. */
static Status relieve(Orientation *orientation, const Edge *edges, uint32_t vertex, Pace *pace) {
    Status status = STATUS_OK;
    while (status == STATUS_OK && orientation->fits &&
           orientation->vertices[vertex].load > orientation->ceiling) {
        Search search = {orientation, edges, pace, vertex, 1};
        orientation->queue[0] = vertex;
        orientation->vertices[vertex].reached_by = ORIGIN;
        size_t done = 0;
        while (status == STATUS_OK && done < search.queued &&
               expand(&search, orientation->queue[done])) {
            done++;
            status = pace_add(pace, 1);
        }
        orientation->fits = done < search.queued;
        for (size_t i = 0; i < search.queued; i++) {
            orientation->vertices[orientation->queue[i]].reached_by = NONE;
        }
    }
    return status == STATUS_OK ? pace_add(pace, 1) : status;
}

static Status make_room(Orientation *orientation, uint32_t vertices, size_t count) {
    if (count >= UNLISTED / 2) {
        return STATUS_NO_MEMORY;
    }
    RETURN_IF_FAILED(memory_reserve(&orientation->vertices, &orientation->vertex_capacity, vertices,
                                    sizeof(OrientedVertex)));
    RETURN_IF_FAILED(memory_reserve(&orientation->queue, &orientation->queue_capacity, vertices,
                                    sizeof(uint32_t)));
    while (orientation->vertex_count < vertices) {
        orientation->vertices[orientation->vertex_count++] = (OrientedVertex){0, NONE, NONE};
    }
    return memory_reserve(&orientation->arcs, &orientation->arc_capacity, 2 * count,
                          sizeof(OrientedArc));
}

Status orientation_fit(Orientation *orientation, uint32_t vertices, const Edge *edges, size_t count,
                       uint64_t ceiling, Pace *pace) {
    RETURN_IF_FAILED(make_room(orientation, vertices, count));
    bool any_overfull = !orientation->fits || ceiling < orientation->ceiling;
    orientation->ceiling = ceiling;
    orientation->fits = true;
    for (uint32_t v = 0; any_overfull && orientation->fits && v < vertices; v++) {
        RETURN_IF_FAILED(relieve(orientation, edges, v, pace));
    }
    while (orientation->fits && orientation->placed < count) {
        Edge edge = edges[orientation->placed];
        uint32_t arc = 2 * (uint32_t)orientation->placed++;
        orientation->arcs[arc] = orientation->arcs[arc + 1] = (OrientedArc){0, UNLISTED};
        arc += orientation->vertices[edge.v].load <= orientation->vertices[edge.u].load;
        give(orientation, arc, tail_of(edges, arc), UNITS_PER_EDGE);
        RETURN_IF_FAILED(relieve(orientation, edges, tail_of(edges, arc), pace));
    }
    return STATUS_OK;
}

void orientation_clear(Orientation *orientation) {
    memory_free(orientation->vertices);
    memory_free(orientation->queue);
    memory_free(orientation->arcs);
    *orientation = (Orientation){0};
}
