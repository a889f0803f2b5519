#include "densest/reference/cutoff.h"

static uint64_t first_above(const SparseVector *test, double quota, uint32_t count, uint64_t from,
                            uint64_t end) {
    return from < end ? sparse_vector_above_between(test, count, quota - 0.5, from, end - 1)
                      : NO_CUTOFF;
}

bool cutoff_is_possible(const SparseVector *test, double quota, uint32_t degree, uint64_t end) {
    return first_above(test, quota, degree, 0, end) != NO_CUTOFF;
}

uint64_t cutoff_find(const SparseVector *test, double quota, const uint64_t *positions,
                     uint32_t degree, uint64_t end) {
    /* The count is at most c before positions[c]. Pass over the edges that this bound clears. */
    uint32_t count = 0;
    for (uint32_t high = degree; count < high;) {
        uint32_t middle = count + (high - count) / 2;
        if (cutoff_is_possible(test, quota, middle, positions[middle])) {
            high = middle;
        } else {
            count = middle + 1;
        }
    }
    uint64_t found = NO_CUTOFF;
    for (; count <= degree && found == NO_CUTOFF; count++) {
        found = first_above(test, quota, count, count > 0 ? positions[count - 1] : 0,
                            count < degree ? positions[count] : end);
    }
    return found;
}
