#include "store/releases/new_edges.h"

#include "base/memory.h"
#include "base/sort.h"

Status new_edges_filter(NewEdges *edges, Shadow *shadow, const KeyTable *seen, uint64_t *rows,
                        size_t *count, Pace *pace) {
    RETURN_IF_FAILED(sort_keys_in_place(rows, *count, pace));
    KeyCursor stored = {shadow, seen, &edges->row, {0}};
    uint64_t previous = UINT64_MAX;
    size_t unstored = 0;
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        uint64_t key = seen_key(edge_unpacked(rows[i] >> TAG_BITS));
        while (unstored < edges->count && edges->keys[unstored] < key) {
            unstored++;
        }
        bool repeated =
            key == previous || (unstored < edges->count && edges->keys[unstored] == key);
        RETURN_IF_FAILED(repeated ? STATUS_OK : key_cursor_holds(&stored, key, &repeated));
        rows[kept] = rows[i];
        kept += !repeated;
        previous = key;
    }
    *count = kept;
    return STATUS_OK;
}

Status new_edges_adopt(NewEdges *edges, uint64_t **packed, size_t count, Pace *pace) {
    uint64_t *added = *packed;
    for (size_t i = 0; i < count; i++) {
        added[i] = seen_key(edge_unpacked(added[i]));
    }
    RETURN_IF_FAILED(sort_keys_in_place(added, count, pace));
    if (!edges->keys) {
        edges->keys = added;
        edges->count = count;
        *packed = NULL;
        return STATUS_OK;
    }
    uint64_t *keys = memory_resize(edges->keys, edges->count + count, sizeof *keys);
    if (!keys) {
        return STATUS_NO_MEMORY;
    }
    size_t old = edges->count;
    edges->keys = keys;
    edges->count += count;
    for (size_t to = edges->count; count > 0;) {
        keys[--to] = old > 0 && keys[old - 1] > added[count - 1] ? keys[--old] : added[--count];
    }
    return STATUS_OK;
}

Status new_edges_store(NewEdges *edges, Shadow *shadow, KeyTable *seen) {
    Status status = key_table_add(shadow, seen, edges->keys, edges->count, &edges->row);
    new_edges_clear(edges);
    return status;
}

void new_edges_clear(NewEdges *edges) {
    memory_free(edges->keys);
    shadow_row_clear(&edges->row);
    *edges = (NewEdges){0};
}
