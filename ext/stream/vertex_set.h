/* The public vertex set. Vertices are numbered from 0: first the id range, which takes no memory,
 * then the registered labels in the order they came. All zeros is the empty set. */
#ifndef DPGRAPH_STREAM_VERTEX_SET_H
#define DPGRAPH_STREAM_VERTEX_SET_H

#include "stream/label.h"

#define NO_VERTEX UINT32_MAX

typedef struct {
    int64_t range_first;
    uint32_t range_size;
    uint32_t count;
    struct StoredLabel *labels;
    size_t labels_capacity;
    char *texts;
    size_t texts_size;
    size_t texts_capacity;
    uint32_t *slots; /* a hash table of positions in `labels`, plus 1 */
    size_t slots_capacity;
    uint32_t spelled_from[SPELLING_FLAGS]; /* the count at which a label first set the flag, or 0 */
} VertexSet;

/* All zeros is empty. The caller frees `vertices`. */
typedef struct {
    uint32_t *vertices;
    size_t count;
    size_t capacity;
} VertexList;

Status vertex_list_add(VertexList *list, uint32_t vertex);

static inline VertexSet vertex_set_of_range(int64_t first, uint32_t size) {
    return (VertexSet){.range_first = first, .range_size = size, .count = size};
}

uint32_t vertex_set_find_registered(const VertexSet *set, Label label);

static inline uint32_t vertex_set_find_integer(const VertexSet *set, int64_t integer) {
    uint64_t offset = (uint64_t)integer - (uint64_t)set->range_first;
    return offset < set->range_size ? (uint32_t)offset
                                    : vertex_set_find_registered(set, label_of_integer(integer));
}

/* The vertex with just this label, or NO_VERTEX. */
uint32_t vertex_set_find(const VertexSet *set, Label label);

/* As vertex_set_find, but text that names no text vertex is then tried as a number. */
uint32_t vertex_set_resolve(const VertexSet *set, Label label);

/* Adds to `found` every vertex whose label is alike, and perhaps a few others. */
Status vertex_set_find_alike(const VertexSet *set, Label label, VertexList *found);

Spelling vertex_set_spelling(const VertexSet *set);

/* Refuses if there is no room for a vertex after `count` others. */
Status vertex_count_check(uint32_t count, Problem *problem);

/* Gives the label's index, adding it if it is new. A failure changes nothing. */
Status vertex_set_add(VertexSet *set, Label label, uint32_t *index, Problem *problem);

/* Forgets the vertices from `count` on, which were registered. */
void vertex_set_truncate(VertexSet *set, uint32_t count);

/* A text lasts until the next change to the set. */
Label vertex_set_label(const VertexSet *set, uint32_t index);

/* Writes the labels of the vertices in [first, end); loading adds them. */
void vertex_set_save(const VertexSet *set, uint32_t first, uint32_t end, Writer *writer);
Status vertex_set_load(VertexSet *set, Reader *reader);

void vertex_set_clear(VertexSet *set);

#endif
