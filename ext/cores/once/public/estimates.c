#include "cores/once/public/estimates.h"

#include <math.h>

#include "base/memory.h"
#include "base/pace.h"
#include "base/real.h"

#define RESOLUTION 6.0 /* over epsilon */

double core_resolution(double epsilon) {
    return fmax(round(RESOLUTION / epsilon), 1);
}

static Estimate estimate_at(const Peeled *peeled, uint32_t place) {
    if (peeled->sweeps_per_level == 0) {
        return (Estimate){0, 0, INFINITY};
    }
    double level = (double)peeled->sweeps[place] / peeled->sweeps_per_level;
    double noise = peeled->sweeps_per_noise / peeled->sweeps_per_level;
    double low = fmax(round(level - 6 * noise), 0);
    double high = fmax(round(level + 4 * noise), 0);
    return (Estimate){real_clamp(round(10 * (level - noise)) / 10, low, high), low, high};
}

Status core_estimates_make(CoreEstimates *estimates, const Peeled *peeled,
                           const Interrupt *interrupt) {
    estimates->group_of = memory_resize(NULL, peeled->vertices, sizeof(uint32_t));
    estimates->of_group = memory_resize(NULL, peeled->vertices, sizeof(Estimate));
    if (!estimates->group_of || !estimates->of_group) {
        return STATUS_NO_MEMORY;
    }
    Pace pace = {interrupt, 0};
    for (uint32_t place = 0; place < peeled->vertices; place++) {
        estimates->group_of[peeled->order[place]] = place;
        estimates->degeneracy = estimates->of_group[place] = estimate_at(peeled, place);
        RETURN_IF_FAILED(pace_add(&pace, 4));
    }
    return STATUS_OK;
}

Estimate core_estimate_of(const void *estimates, uint32_t vertex, uint64_t step) {
    (void)step;
    const CoreEstimates *made = estimates;
    return made->group_of ? made->of_group[made->group_of[vertex]] : (Estimate){0, 0, 0};
}

void core_estimates_free(CoreEstimates *estimates) {
    memory_free(estimates->group_of);
    memory_free(estimates->of_group);
    *estimates = (CoreEstimates){0};
}
