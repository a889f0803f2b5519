#include "stream/vertex_set.h"

#include <string.h>

#include "base/checksum.h"
#include "base/limits.h"
#include "base/memory.h"
#include "graph/edge_set.h"

struct StoredLabel {
    int64_t value;      /* the integer, or where the text starts in `texts` */
    uint32_t text_size; /* NOT_TEXT for an integer */
    uint32_t hash;
};

#define NOT_TEXT UINT32_MAX

static uint32_t hash_of(Label label) {
    return (uint32_t)(label.text ? checksum(label.text, label.size, 0)
                                 : scramble((uint64_t)label.integer));
}

static bool matches(const VertexSet *set, const struct StoredLabel *stored, Label label) {
    if (!label.text) {
        return stored->text_size == NOT_TEXT && stored->value == label.integer;
    }
    return stored->text_size == label.size &&
           memcmp(set->texts + stored->value, label.text, label.size) == 0;
}

static uint32_t *slot_for(const VertexSet *set, Label label, uint32_t hash) {
    size_t mask = set->slots_capacity - 1;
    size_t at = hash & mask;
    for (; set->slots[at] != 0; at = (at + 1) & mask) {
        const struct StoredLabel *stored = &set->labels[set->slots[at] - 1];
        if (stored->hash == hash && matches(set, stored, label)) {
            break;
        }
    }
    return &set->slots[at];
}

uint32_t vertex_set_find_registered(const VertexSet *set, Label label) {
    uint32_t slot = set->slots ? *slot_for(set, label, hash_of(label)) : 0;
    return slot ? set->range_size + slot - 1 : NO_VERTEX;
}

uint32_t vertex_set_find(const VertexSet *set, Label label) {
    return label.text ? vertex_set_find_registered(set, label)
                      : vertex_set_find_integer(set, label.integer);
}

uint32_t vertex_set_resolve(const VertexSet *set, Label label) {
    uint32_t index = vertex_set_find(set, label);
    int64_t integer = 0;
    if (index == NO_VERTEX && label.text && text_as_integer(label.text, label.size, &integer)) {
        return vertex_set_find_integer(set, integer);
    }
    return index;
}

Label vertex_set_label(const VertexSet *set, uint32_t index) {
    if (index < set->range_size) {
        return label_of_integer(set->range_first + index);
    }
    const struct StoredLabel *stored = &set->labels[index - set->range_size];
    if (stored->text_size == NOT_TEXT) {
        return label_of_integer(stored->value);
    }
    return (Label){.text = set->texts + stored->value, .size = stored->text_size};
}

/* Labels go back in the order they came, so the newest can always be removed by freeing its slot.
 */
static Status enlarge_slots(VertexSet *set) {
    size_t capacity = set->slots_capacity ? set->slots_capacity * 2 : 16;
    uint32_t *slots = memory_zeroed(capacity, sizeof *slots);
    if (!slots) {
        return STATUS_NO_MEMORY;
    }
    for (uint32_t position = 0; position < set->count - set->range_size; position++) {
        size_t at = set->labels[position].hash & (capacity - 1);
        while (slots[at] != 0) {
            at = (at + 1) & (capacity - 1);
        }
        slots[at] = position + 1;
    }
    memory_free(set->slots);
    set->slots = slots;
    set->slots_capacity = capacity;
    return STATUS_OK;
}

Status vertex_set_add(VertexSet *set, Label label, uint32_t *index, Problem *problem) {
    if (label.text && label.size > MAX_LABEL_BYTES) {
        return refuse(problem,
                      "the vertex '%.24s...' is %llu bytes long and the limit is %d; "
                      "use a shorter name or an id",
                      label.text, (unsigned long long)label.size, MAX_LABEL_BYTES);
    }
    *index = vertex_set_find(set, label);
    if (*index != NO_VERTEX) {
        return STATUS_OK;
    }
    if (set->count == MAX_VERTICES) {
        return refuse(problem, "a graph holds at most %lu vertices; split it into several",
                      (unsigned long)MAX_VERTICES);
    }
    size_t position = set->count - set->range_size;
    if (position >= set->slots_capacity / 2) {
        RETURN_IF_FAILED(enlarge_slots(set));
    }
    RETURN_IF_FAILED(
        memory_reserve(&set->labels, &set->labels_capacity, position + 1, sizeof *set->labels));
    struct StoredLabel stored = {label.integer, NOT_TEXT, hash_of(label)};
    if (label.text) {
        RETURN_IF_FAILED(
            memory_reserve(&set->texts, &set->texts_capacity, set->texts_size + label.size + 1, 1));
        memcpy(set->texts + set->texts_size, label.text, label.size);
        stored.value = (int64_t)set->texts_size;
        stored.text_size = (uint32_t)label.size;
        set->texts_size += label.size;
    }
    set->labels[position] = stored;
    *slot_for(set, label, stored.hash) = (uint32_t)position + 1;
    *index = set->count++;
    return STATUS_OK;
}

void vertex_set_truncate(VertexSet *set, uint32_t count) {
    for (; set->count > count; set->count--) {
        Label label = vertex_set_label(set, set->count - 1);
        *slot_for(set, label, hash_of(label)) = 0;
        set->texts_size -= label.size;
    }
}

void vertex_set_save(const VertexSet *set, uint32_t first, uint32_t end, Writer *writer) {
    write_varint(writer, end - first);
    for (uint32_t index = first; index < end; index++) {
        label_save(vertex_set_label(set, index), writer);
    }
}

Status vertex_set_load(VertexSet *set, Reader *reader) {
    char buffer[MAX_LABEL_BYTES];
    Problem problem;
    for (size_t left = read_count(reader, 1); left > 0 && reader->status == STATUS_OK; left--) {
        uint32_t expected = set->count;
        uint32_t index = NO_VERTEX;
        Status status = vertex_set_add(set, label_load(reader, buffer), &index, &problem);
        if (status == STATUS_NO_MEMORY) {
            return status;
        }
        reader_require(reader, status == STATUS_OK && index == expected);
    }
    return reader->status;
}

void vertex_set_clear(VertexSet *set) {
    memory_free(set->labels);
    memory_free(set->texts);
    memory_free(set->slots);
    *set = (VertexSet){0};
}
