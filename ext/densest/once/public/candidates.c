#include "densest/once/public/candidates.h"

#include <math.h>

#include "base/memory.h"
#include "base/pace.h"
#include "base/real.h"

#define GROWTH 1.2
#define CAUTION 1.0 /* standard errors taken off each candidate */

Status candidates_make(Candidates *candidates, const ReleasedCores *cores, uint32_t vertices,
                       double epsilon, const Interrupt *interrupt) {
    (void)epsilon;
    *candidates = (Candidates){.slice_of = memory_resize(NULL, vertices, 1)};
    if (!candidates->slice_of) {
        return STATUS_NO_MEMORY;
    }
    Pace pace = {interrupt, 0};
    double wanted = cores->order ? cores->degeneracy.value + 1 : vertices;
    for (uint32_t size = 1; size <= vertices; size++) {
        uint32_t vertex = cores->order ? cores->order[vertices - size] : size - 1;
        candidates->slice_of[vertex] = (uint8_t)candidates->count;
        if (size >= wanted || size == vertices) {
            candidates->size[candidates->count++] = size;
            wanted = size * GROWTH;
        }
        RETURN_IF_FAILED(pace_add(&pace, 1));
    }
    return STATUS_OK;
}

Choice candidates_choose(const Candidates *candidates, const int64_t *noisy_counts,
                         double epsilon) {
    double spread = -real_expm1(-epsilon);
    double variance = 2 * (1 - spread) / (spread * spread);
    Choice best = {0};
    double best_bound = -INFINITY;
    double edges = 0;
    for (uint32_t slice = 0; slice < candidates->count; slice++) {
        double size = candidates->size[slice];
        edges += (double)noisy_counts[slice];
        double density = real_clamp(edges / size, 0, (size - 1) / 2);
        double bound = density - CAUTION * sqrt((slice + 1) * variance) / size;
        if (bound > best_bound) {
            best = (Choice){slice, density};
            best_bound = bound;
        }
    }
    return best;
}
