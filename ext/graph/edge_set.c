#include "graph/edge_set.h"

#include "base/memory.h"

static uint64_t *slot_for(const EdgeSet *set, uint64_t key) {
    size_t mask = set->capacity - 1;
    size_t at = (size_t)scramble(key) & mask;
    while (set->slots[at] != 0 && set->slots[at] != key) {
        at = (at + 1) & mask;
    }
    return &set->slots[at];
}

static Status enlarge(EdgeSet *set) {
    EdgeSet larger = {.capacity = set->capacity ? set->capacity * 2 : 64, .count = set->count};
    larger.slots = memory_zeroed(larger.capacity, sizeof *larger.slots);
    if (!larger.slots) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < set->capacity; i++) {
        if (set->slots[i] != 0) {
            *slot_for(&larger, set->slots[i]) = set->slots[i];
        }
    }
    memory_free(set->slots);
    *set = larger;
    return STATUS_OK;
}

Status edge_set_add(EdgeSet *set, Edge edge, bool *added) {
    if (set->count >= set->capacity / 4 * 3) {
        RETURN_IF_FAILED(enlarge(set));
    }
    uint64_t *slot = slot_for(set, edge_key(edge));
    *added = *slot == 0;
    set->count += *added;
    *slot = edge_key(edge);
    return STATUS_OK;
}

void edge_set_prefetch(const EdgeSet *set, Edge edge) {
    if (set->capacity > 0) {
        PREFETCH(&set->slots[(size_t)scramble(edge_key(edge)) & (set->capacity - 1)]);
    }
}

void edge_set_clear(EdgeSet *set) {
    memory_free(set->slots);
    *set = (EdgeSet){0};
}
