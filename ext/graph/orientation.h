/* A proof, kept up as edges arrive, that no subgraph is denser than a ceiling: each edge is split
 * between its ends so that no vertex holds more than the ceiling. Not private. */
#ifndef DPGRAPH_GRAPH_ORIENTATION_H
#define DPGRAPH_GRAPH_ORIENTATION_H

#include "base/pace.h"
#include "graph/edge.h"

#define UNITS_PER_EDGE (UINT32_C(1) << 30)

typedef struct OrientedArc OrientedArc;
typedef struct OrientedVertex OrientedVertex;

/* All zeros holds no edges. */
typedef struct {
    OrientedVertex *vertices;
    uint32_t *queue;
    OrientedArc *arcs;
    size_t vertex_count;
    size_t vertex_capacity;
    size_t queue_capacity;
    size_t arc_capacity;
    size_t placed;
    uint64_t ceiling;
    uint64_t relabel_work;
    bool fits;
} Orientation;

extern const size_t ORIENTATION_BYTES_PER_VERTEX;

/* Sets `orientation->fits` to whether the densest subgraph is within `ceiling`, in units. Between
 * clears, `edges` only gains entries at its end. A change of ceiling costs a pass over the graph.
 */
Status orientation_fit(Orientation *orientation, uint32_t vertices, const Edge *edges, size_t count,
                       uint64_t ceiling, Pace *pace);

void orientation_clear(Orientation *orientation);

#endif
