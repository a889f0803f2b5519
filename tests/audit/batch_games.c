/* Games against release=batch. One history has the edge, and the other has no row in its place. */
#include <math.h>

#include "audit/game.h"
#include "mechanism/edge_counter.h"

enum {
    FEW = 16,
    LEAVES = 6
};

static Options for_the_ladder(void) {
    return released_options(RELEASE_BATCH, ANSWER_CORES, 2, 2 * FEW);
}

/* A second release brings each end some leaves, and with the edge its rung is likelier to end. */
static void ends_with_leaves(Trial *trial) {
    trial_open(trial);
    trial_secret(trial);
    trial_release(trial);
    for (uint32_t leaf = 0; leaf < LEAVES; leaf++) {
        trial_edge(trial, leaf % 2, FEW + leaf);
    }
    for (int look = 0; look < 3; look++) {
        trial_release(trial);
        double usual = usual_row(trial, 2);
        note(trial, (core_row(trial, 0) != usual) + (core_row(trial, 1) != usual));
    }
}

/* The count gets a small share, so the whole is large. */
static Options for_the_count(void) {
    return released_options(RELEASE_BATCH, ANSWER_MATCHING, 100, 4 * FEW);
}

/* The counter alone, from where the last two short runs of the third era's first long run begin.
 * The edge is in one sum of each length. */
static void third_era(Trial *trial) {
    MasterKey key;
    EdgeCounter counter;
    master_key_from_seed(&key, trial->options.seed);
    trial_open(trial);
    edge_counter_start(&counter, &key, trial_granted(trial, "releases.edges"));
    counter.releases = COUNTER_FAN + COUNTER_FAN * COUNTER_FAN + (COUNTER_FAN - 2) * COUNTER_FAN;
    int rises = edge_counter_add(&counter, trial->has_edge).edges > 0;
    for (int release = 2; release <= 2 * COUNTER_FAN; release++) {
        double total = edge_counter_add(&counter, 0).edges;
        rises += release % COUNTER_FAN == 0 && total > 0;
    }
    note(trial, rises);
}

const Game BATCH_GAMES[] = {{"batch ladder", for_the_ladder, ends_with_leaves,
                             .each_revision = true, .runs = 16000,
                             .faults = {{FAULT_LESS_NOISE, .factor = 2}}},
                            {"batch count, third era",
                             for_the_count,
                             third_era,
                             {"releases.edges"},
                             .runs = 10000,
                             .least_share = 0.5,
                             .faults = {{FAULT_LESS_NOISE, .factor = 2}}},
                            {0}};
