/* The public half of the reference cores: in which groups each vertex has reached the top level,
 * and the answers that follow from it. */
#ifndef DPGRAPH_CORES_REFERENCE_PUBLIC_SUMMITS_H
#define DPGRAPH_CORES_REFERENCE_PUBLIC_SUMMITS_H

#include "cores/reference/groups.h"
#include "mechanism/board.h"

typedef struct {
    Groups groups;
    double degree_per_core; /* a vertex at the top has a core of at least `at_least` over this */
    uint32_t *height;       /* by vertex: 1 + the highest group it has topped, or 0 */
    size_t capacity;
    uint32_t vertices;
    uint32_t greatest;
} Summits;

Status summits_grow(Summits *summits, uint32_t vertices);
void summits_reach(Summits *summits, uint32_t vertex, uint32_t group);
void summits_post(const Summits *summits, ReleasedCores *released);
void summits_clear(Summits *summits);

#endif
