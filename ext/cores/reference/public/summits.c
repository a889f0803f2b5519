#include "cores/reference/public/summits.h"

#include <math.h>

#include "base/memory.h"
#include "base/real.h"

/* Keeps rounding from lifting a lower bound to the next integer. */
#define JUST_UNDER_ONE (1 - 0x1p-40)

Status summits_grow(Summits *summits, uint32_t vertices) {
    RETURN_IF_FAILED(
        memory_reserve(&summits->height, &summits->capacity, vertices, sizeof *summits->height));
    for (; summits->vertices < vertices; summits->vertices++) {
        summits->height[summits->vertices] = 0;
    }
    summits->degree_per_core = 1 + real_pow(vertices, 1.0 / summits->groups.top);
    return STATUS_OK;
}

void summits_reach(Summits *summits, uint32_t vertex, uint32_t group) {
    if (summits->height[vertex] <= group) {
        summits->height[vertex] = group + 1;
    }
    if (summits->greatest <= group) {
        summits->greatest = group + 1;
    }
}

/* The value is the bound given by the next group up, so it errs upward only. */
static Estimate estimate_at(const Summits *summits, uint32_t height) {
    const Groups *groups = &summits->groups;
    if (groups->count == 0) {
        return (Estimate){1, 0, INFINITY};
    }
    double at_most = group_at(groups, height).at_most;
    if (height == 0) {
        return (Estimate){1, 0, at_most};
    }
    double at_least = group_at(groups, height - 1).at_least / summits->degree_per_core;
    return (Estimate){at_most, ceil(at_least * JUST_UNDER_ONE),
                      height < groups->count ? at_most : INFINITY};
}

static Estimate estimate(const void *levels, uint32_t vertex, uint64_t step) {
    (void)step;
    const Summits *summits = levels;
    return estimate_at(summits, vertex < summits->vertices ? summits->height[vertex] : 0);
}

void summits_post(const Summits *summits, ReleasedCores *released) {
    *released = (ReleasedCores){.levels = summits,
                                .estimate = estimate,
                                .degeneracy = estimate_at(summits, summits->greatest),
                                .resolution = summits->groups.resolution};
}

void summits_clear(Summits *summits) {
    memory_free(summits->height);
}
