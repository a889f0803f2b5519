/* Games against release=once. One graph has the edge, and the other does not. */
#include <math.h>

#include "audit/game.h"

enum {
    FEW = 8,
    MATCHED = 5
};

static Options for_the_peeling(void) {
    return released_options(RELEASE_ONCE, ANSWER_CORES, 2, 3);
}

/* The observer hears the sweeps. The edge keeps both ends longer, and once the first has gone, the
 * second follows sooner. */
static void lone_edge(Trial *trial) {
    int64_t sweeps[3];
    probe = (Probe){.sweeps = sweeps};
    trial_open(trial);
    trial_secret(trial);
    trial_release(trial);
    note(trial, fmin((double)sweeps[0], (double)sweeps[1]));
    note(trial, fmax((double)sweeps[0], (double)sweeps[1]));
    note(trial, fabs((double)(sweeps[0] - sweeps[1])));
    note(trial, (double)(sweeps[0] - sweeps[2]));
}

static Options for_the_cores(void) {
    return released_options(RELEASE_ONCE, ANSWER_CORES, 2, FEW);
}

/* The edge completes a clique, and the observer reads g_cores. */
static void edge_in_a_clique(Trial *trial) {
    trial_open(trial);
    trial_clique(trial, 1, FEW - 1);
    for (uint32_t v = 2; v < FEW; v++) {
        trial_edge(trial, 0, v);
    }
    trial_secret(trial);
    trial_release(trial);
    note(trial, fmin(core_row(trial, 0), core_row(trial, 1)));
    note(trial, fmax(core_row(trial, 0), core_row(trial, 1)));
    note(trial, usual_row(trial, 2));
    note(trial, (double)trial_shown(trial)->releases.entries[0].edges);
}

static Options for_the_slices(void) {
    return with_idle_cores(released_options(RELEASE_ONCE, ANSWER_DENSEST, 2, 2));
}

/* Two vertices make one slice, whose density shows whether the noisy count is above 0. */
static void density(Trial *trial) {
    trial_open(trial);
    trial_secret(trial);
    trial_release(trial);
    note(trial, published_density(trial_shown(trial)));
    note_members(trial);
}

static Options for_the_matching(void) {
    return released_options(RELEASE_ONCE, ANSWER_MATCHING, 2, 4 * MATCHED);
}

/* The other edges keep the answer away from its public limits. */
static void matching(Trial *trial) {
    trial_open(trial);
    trial_secret(trial);
    trial_disjoint_edges(trial, 2, MATCHED);
    trial_release(trial);
    note_matching(trial);
}

const Game ONCE_GAMES[] = {
    {"once peeling",
     for_the_peeling,
     lone_edge,
     {"cores.peeling"},
     .runs = 16000,
     .least_share = 0.6,
     .faults = {{FAULT_LESS_NOISE, .factor = 2},
                {.kind = FAULT_SHARED_THRESHOLD},
                {.kind = FAULT_LASTING_NEIGHBOUR, .subtle = true}}},
    {"once cores",
     for_the_cores,
     edge_in_a_clique,
     {"cores.peeling", "releases.edges"},
     .runs = 10000,
     .faults = {{FAULT_LESS_NOISE, .factor = 2, .subtle = true}}},
    {"once densest",
     for_the_slices,
     density,
     {"densest.slices", "cores.", "releases.edges"},
     .runs = 10000,
     .least_share = 0.6,
     .faults = {{FAULT_LESS_NOISE, .factor = 2}}},
    {"once matching",
     for_the_matching,
     matching,
     {"matching.size"},
     .runs = 8000,
     .least_share = 0.6,
     .faults = {{FAULT_LESS_NOISE, .factor = 2}, {.kind = FAULT_COUNTED_TWICE}}},
    {0}};
