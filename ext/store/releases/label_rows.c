#include "store/releases/label_rows.h"

#include "base/checksum.h"
#include "base/memory.h"

enum {
    FULL_ROW_BYTES = 3000
};

static uint64_t checksum_of(const StoredVertices *stored, int64_t id, const Writer *bytes) {
    return checksum(bytes->data, bytes->size, stored->index.identity + (uint64_t)id);
}

Status label_rows_append(Shadow *shadow, StoredVertices *stored, const VertexSet *set,
                         uint32_t position) {
    Writer bytes = {0};
    while (position < set->count && bytes.status == STATUS_OK) {
        int64_t id = FIRST_LABEL_ROW + stored->count;
        bytes.size = 0;
        for (int i = 0; i < LABELS_PER_ROW && position < set->count && bytes.size < FULL_ROW_BYTES;
             i++, stored->count++) {
            label_save(vertex_set_label(set, position++), &bytes);
        }
        if (bytes.status == STATUS_OK) {
            uint64_t sum = checksum_of(stored, id, &bytes);
            stored->checksum += sum;
            bytes.status = shadow_put(shadow, SHADOW_PUBLIC, id, sum, bytes.data, bytes.size);
        }
    }
    memory_free(bytes.data);
    return bytes.status;
}

static Status fetch(Shadow *shadow, const StoredVertices *stored, uint32_t vertex,
                    LabelRow *cache) {
    ShadowRow *row = &cache->row;
    cache->count = 0;
    RETURN_IF_FAILED(shadow_fetch(shadow, SHADOW_PUBLIC, FIRST_LABEL_ROW + vertex, row));
    if (!row->found || row->id < FIRST_LABEL_ROW ||
        row->checksum != checksum_of(stored, row->id, &row->bytes)) {
        return STATUS_DAMAGED;
    }
    Reader reader = reader_of(row->bytes.data, row->bytes.size);
    uint32_t count = 0;
    while (reader.next < reader.end && reader_require(&reader, count < LABELS_PER_ROW)) {
        cache->labels[count++] = label_borrow(&reader);
    }
    cache->first = (uint32_t)(row->id - FIRST_LABEL_ROW);
    cache->count = reader_require(&reader, vertex - cache->first < count) ? count : 0;
    return reader.status;
}

Status label_rows_read(Shadow *shadow, const StoredVertices *stored, uint32_t vertex,
                       LabelRow *cache, Label *label) {
    if (vertex - cache->first >= cache->count) {
        RETURN_IF_FAILED(fetch(shadow, stored, vertex, cache));
    }
    *label = cache->labels[vertex - cache->first];
    return STATUS_OK;
}

/* From the last row down, so that a stray row among them is met too. */
Status label_rows_check(Shadow *shadow, const StoredVertices *stored, uint32_t first,
                        LabelRow *cache) {
    uint64_t sum = 0;
    for (uint32_t end = stored->count; end > first; end = cache->first) {
        RETURN_IF_FAILED(fetch(shadow, stored, end - 1, cache));
        if (cache->first + cache->count != end) {
            return STATUS_DAMAGED;
        }
        sum += cache->row.checksum;
    }
    return sum == stored->checksum ? STATUS_OK : STATUS_DAMAGED;
}
