/* The JSON that the aggregates give. */
#ifndef DPGRAPH_SQLITE_JSON_H
#define DPGRAPH_SQLITE_JSON_H

#include "store/host.h"
#include "stream/vertex_set.h"

/* {"vertex": core, ...} */
void result_cores_json(sqlite3_context *context, const VertexSet *vertices,
                       double (*core_of)(const void *source, uint32_t vertex), const void *source);

/* {"density": x, "vertices": [...]}. With no `members`, all the vertices and a null density. */
void result_densest_json(sqlite3_context *context, const VertexSet *vertices,
                         const uint32_t *members, uint32_t size, double density);

#endif
