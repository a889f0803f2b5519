/* Push-relabel on a growing graph. A vertex's height is at most its distance from room. Under one
 * ceiling room only shrinks, so the heights stay valid from edge to edge and guide each new excess
 * without a search. */
#include "graph/orientation.h"

#include "base/memory.h"

#define NONE UINT32_MAX
#define CUT_OFF UINT32_MAX /* the height of a vertex that cannot reach room */

/* Arc 2i leads from the first end of edge i to the second, and arc 2i + 1 leads back. */
struct OrientedArc {
    uint32_t held; /* the edge's units that sit at the arc's tail */
    uint32_t next; /* with the same tail */
};

struct OrientedVertex {
    uint64_t load;
    uint32_t height;
    uint32_t first;
    uint32_t current; /* no earlier arc leads downhill */
};

const size_t ORIENTATION_BYTES_PER_VERTEX = sizeof(OrientedVertex) + sizeof(uint32_t);

/* The overfull vertices wait in `orientation->queue`, used as a ring. */
typedef struct {
    Orientation *orientation;
    const Edge *edges;
    Pace *pace;
    size_t front;
    size_t waiting;
} Work;

static uint32_t head_of(const Work *work, uint32_t arc) {
    return arc % 2 ? work->edges[arc / 2].u : work->edges[arc / 2].v;
}

static bool is_overfull(const Orientation *orientation, uint32_t vertex) {
    return orientation->vertices[vertex].load > orientation->ceiling;
}

static void enqueue(Work *work, uint32_t vertex) {
    Orientation *orientation = work->orientation;
    orientation->queue[(work->front + work->waiting++) % orientation->vertex_count] = vertex;
}

static uint32_t dequeue(Work *work) {
    uint32_t vertex = work->orientation->queue[work->front];
    work->front = (work->front + 1) % work->orientation->vertex_count;
    work->waiting--;
    return vertex;
}

static void give(Work *work, uint32_t arc, uint32_t units) {
    Orientation *orientation = work->orientation;
    uint32_t tail = head_of(work, arc ^ 1);
    bool was_overfull = is_overfull(orientation, tail);
    orientation->arcs[arc].held += units;
    orientation->vertices[tail].load += units;
    if (!was_overfull && is_overfull(orientation, tail)) {
        enqueue(work, tail);
    }
}

/* Sets each height to the distance from room, and queues the overfull vertices afresh. One that
 * is cut off lies in a set that holds only its own edges, and more than the ceiling allows. */
static Status measure_heights(Work *work) {
    Orientation *orientation = work->orientation;
    OrientedVertex *vertices = orientation->vertices;
    orientation->relabel_work = work->waiting = 0;
    for (uint32_t v = 0; v < orientation->vertex_count; v++) {
        vertices[v].current = vertices[v].first;
        vertices[v].height = vertices[v].load < orientation->ceiling ? 0 : CUT_OFF;
        if (vertices[v].height == 0) {
            enqueue(work, v);
        }
    }
    while (work->waiting > 0) {
        const OrientedVertex *vertex = &vertices[dequeue(work)];
        for (uint32_t arc = vertex->first; arc != NONE; arc = orientation->arcs[arc].next) {
            uint32_t other = head_of(work, arc);
            if (orientation->arcs[arc ^ 1].held > 0 && vertices[other].height == CUT_OFF) {
                vertices[other].height = vertex->height + 1;
                enqueue(work, other);
            }
            work->pace->work++;
        }
        RETURN_IF_FAILED(pace_add(work->pace, 1));
    }
    orientation->fits = true;
    for (uint32_t v = 0; v < orientation->vertex_count; v++) {
        if (is_overfull(orientation, v)) {
            orientation->fits = orientation->fits && vertices[v].height != CUT_OFF;
            enqueue(work, v);
        }
    }
    return STATUS_OK;
}

static void relabel(Work *work, OrientedVertex *vertex) {
    Orientation *orientation = work->orientation;
    uint32_t lowest = CUT_OFF;
    for (uint32_t arc = vertex->first; arc != NONE; arc = orientation->arcs[arc].next) {
        if (orientation->arcs[arc].held > 0) {
            uint32_t height = orientation->vertices[head_of(work, arc)].height;
            lowest = height < lowest ? height : lowest;
        }
        orientation->relabel_work++;
    }
    vertex->height = lowest < orientation->vertex_count ? lowest + 1 : CUT_OFF;
    vertex->current = vertex->first;
}

static void discharge(Work *work, OrientedVertex *vertex) {
    Orientation *orientation = work->orientation;
    while (vertex->load > orientation->ceiling && vertex->height != CUT_OFF) {
        work->pace->work++;
        if (vertex->current == NONE) {
            relabel(work, vertex);
            continue;
        }
        OrientedArc *arc = &orientation->arcs[vertex->current];
        if (arc->held == 0 ||
            orientation->vertices[head_of(work, vertex->current)].height >= vertex->height) {
            vertex->current = arc->next;
            continue;
        }
        uint64_t excess = vertex->load - orientation->ceiling;
        uint32_t units = excess < arc->held ? (uint32_t)excess : arc->held;
        arc->held -= units;
        vertex->load -= units;
        give(work, vertex->current ^ 1, units);
    }
    orientation->fits = vertex->load <= orientation->ceiling;
}

static Status drain(Work *work) {
    Orientation *orientation = work->orientation;
    while (orientation->fits && work->waiting > 0) {
        bool stale =
            orientation->relabel_work > orientation->vertex_count + 2 * orientation->placed;
        if (stale) {
            RETURN_IF_FAILED(measure_heights(work));
        } else {
            discharge(work, &orientation->vertices[dequeue(work)]);
        }
        RETURN_IF_FAILED(pace_add(work->pace, 1));
    }
    return STATUS_OK;
}

/* The edge goes to its lower end, so that no new arc leads downhill. */
static void place_next_edge(Work *work) {
    Orientation *orientation = work->orientation;
    Edge edge = work->edges[orientation->placed];
    OrientedVertex *u = &orientation->vertices[edge.u];
    OrientedVertex *v = &orientation->vertices[edge.v];
    uint32_t arc = 2 * (uint32_t)orientation->placed++;
    orientation->arcs[arc] = (OrientedArc){0, u->first};
    orientation->arcs[arc + 1] = (OrientedArc){0, v->first};
    u->first = arc;
    v->first = arc + 1;
    bool to_v = v->height != u->height ? v->height < u->height : v->load <= u->load;
    give(work, arc + to_v, UNITS_PER_EDGE);
}

static Status make_room(Orientation *orientation, uint32_t vertices, size_t count) {
    if (count >= NONE / 2) {
        return STATUS_NO_MEMORY;
    }
    RETURN_IF_FAILED(memory_reserve(&orientation->vertices, &orientation->vertex_capacity, vertices,
                                    sizeof(OrientedVertex)));
    RETURN_IF_FAILED(memory_reserve(&orientation->queue, &orientation->queue_capacity, vertices,
                                    sizeof(uint32_t)));
    while (orientation->vertex_count < vertices) {
        orientation->vertices[orientation->vertex_count++] = (OrientedVertex){0, 0, NONE, NONE};
    }
    return memory_reserve(&orientation->arcs, &orientation->arc_capacity, 2 * count,
                          sizeof(OrientedArc));
}

Status orientation_fit(Orientation *orientation, uint32_t vertices, const Edge *edges, size_t count,
                       uint64_t ceiling, Pace *pace) {
    RETURN_IF_FAILED(make_room(orientation, vertices, count));
    Work work = {.orientation = orientation, .edges = edges, .pace = pace};
    if (!orientation->fits || ceiling != orientation->ceiling) {
        orientation->ceiling = ceiling;
        RETURN_IF_FAILED(measure_heights(&work));
    }
    while (orientation->placed < count) {
        place_next_edge(&work);
        RETURN_IF_FAILED(pace_add(pace, 4));
    }
    return drain(&work);
}

void orientation_clear(Orientation *orientation) {
    memory_free(orientation->vertices);
    memory_free(orientation->queue);
    memory_free(orientation->arcs);
    *orientation = (Orientation){0};
}
