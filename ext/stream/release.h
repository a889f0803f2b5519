/* A release under release=batch or release=once.
 *
 * Sensitivity: given the noisy count, an edge's inner step and its place in that step depend on no
 * other edge. So neighbours differ by one edge in one step. See docs/internals/batch.md. */
#ifndef DPGRAPH_STREAM_RELEASE_H
#define DPGRAPH_STREAM_RELEASE_H

#include "base/limits.h"
#include "stream/stream.h"

enum {
    VERTEX_BITS = 25,
    PACKED_EDGE_BITS = 2 * VERTEX_BITS
};

_Static_assert(MAX_VERTICES < UINT32_C(1) << VERTEX_BITS, "a vertex index fits its bits");

/* These sort by v, then u, and leave room in the word for a sort key. */
static inline uint64_t edge_packed(Edge edge) {
    return (uint64_t)edge.v << VERTEX_BITS | edge.u;
}

/* Ignores any higher bits. */
static inline Edge edge_unpacked(uint64_t word) {
    uint32_t mask = (UINT32_C(1) << VERTEX_BITS) - 1;
    return (Edge){(uint32_t)word & mask, (uint32_t)(word >> VERTEX_BITS) & mask};
}

/* Makes the next release, on the first `vertices` vertices. `edges` holds up to MAX_RELEASE_ROWS
 * packed edges that no earlier release had, in any order and with any repeats; it is reordered,
 * and overwritten unless the edges are distinct and the release is a batch; then only the bits
 * above each edge change.
 * After any failure the stream is fit only to be destroyed. */
Status stream_release(Stream *stream, Timestamp time, uint32_t vertices, uint64_t *edges,
                      size_t count);

#endif
