/* Games against the practical densest set and matching. */
#include <math.h>

#include "audit/game.h"
#include "graph/edge_set.h"

enum {
    FEW = 6,
    MANY = 128,
    MATCHED = 64
};

/* The ladder gets next to nothing, so that the claim is all but the densest set's own. */
static Options densest(double epsilon, uint32_t vertices) {
    Options options = seeded_options(METHOD_PRACTICAL, ANSWER_DENSEST, epsilon, vertices, 0);
    options.enabled[ANSWER_CORES] = true;
    options.weight[ANSWER_CORES] = 1e-4;
    options.weight[ANSWER_DENSEST] = 1;
    options.eta = 1;
    return options;
}

static Options for_surveys(void) {
    return densest(3, FEW);
}

static void watch_density(Trial *trial, double first_step, double factor, int looks) {
    for (int look = 0; look < looks; look++) {
        trial_wait_until(trial, first_step * pow(factor, look));
        note(trial, published_density(trial_shown(trial)));
    }
}

/* The edge comes before the first release, so only surveys count it. Other edges keep the density
 * away from its public limits. */
static void surveyed_edge(Trial *trial) {
    trial_open(trial);
    trial_secret(trial);
    trial_clique(trial, 2, 4);
    watch_density(trial, 50, 1.7, 12);
}

static Options for_sampled_surveys(void) {
    return densest(1.5, MANY);
}

/* Noise lifts enough of many vertices for the rate to fall, and then the edge comes. */
static void sampled_edge(Trial *trial) {
    trial_open(trial);
    trial_wait_until(trial, 1e7);
    trial_secret(trial);
    note_members(trial);
    watch_density(trial, 1e7, 6, 6);
    note_members(trial);
}

static Options for_growth(void) {
    return densest(8, FEW);
}

/* Waits for the first release. The edge then arrives inside the set, and the observer stops before
 * the next survey can count it. */
static void edge_inside_the_set(Trial *trial) {
    trial_open(trial);
    while (!trial_shown(trial)->board.densest.members) {
        feed_empty(trial->stream, 1);
    }
    uint64_t released = trial_shown(trial)->step;
    trial_secret(trial);
    trial_wait_until(trial, 1.4 * (double)released);
    note_history_steps(trial, METRIC_DENSITY, released, 2);
}

static Options for_offset(void) {
    return seeded_options(METHOD_PRACTICAL, ANSWER_MATCHING, 4, MATCHED, 0);
}

/* Until an alarm rings only the offset is spent, so the event may hold only runs with no ring. The
 * stream's length is drawn in public, which lets the event pick the most telling one. */
static void silence(Trial *trial) {
    uint32_t edges = 2 + (uint32_t)(scramble((uint64_t)trial->options.seed) % 5);
    trial_open(trial);
    trial_secret(trial);
    trial_disjoint_edges(trial, 2, edges);
    trial_wait_until(trial, 100);
    note(trial, edges);
    trial->view.standing = trial_shown(trial)->history.count > 0 ? VIEW_OUTSIDE : VIEW_ORDINARY;
}

/* Silence and early rings betray the offset, which then no longer hides an edge. */
static void rings(Trial *trial) {
    trial_open(trial);
    trial_disjoint_edges(trial, 2, 3);
    trial_wait_until(trial, 1e6);
    note_history_steps(trial, METRIC_MATCHING, 0, 1);
    note_matching(trial);
    trial_secret(trial);
    for (uint32_t look = 0; look < 8; look++) {
        trial_wait_until(trial, 1e6 * pow(2, look + 1));
        note_matching(trial);
        trial_disjoint_edges(trial, 10 + 2 * look, 1);
    }
    note_history_steps(trial, METRIC_MATCHING, 1000000, 2);
}

/* A step that is worked out in floating point can betray, in its low bits, the private step from
 * which it was counted. */
static void low_bits_of_a_late_ring(Trial *trial) {
    trial_open(trial);
    trial_wait_until(trial, 1e16);
    trial_disjoint_edges(trial, 2, 40); /* brings the next ring within reach */
    const History *history = &trial_shown(trial)->history;
    uint64_t before = trial_shown(trial)->step;
    size_t first_row = history->count;
    trial_secret(trial);
    trial_wait_until(trial, 1e18);
    for (size_t row = first_row; row < first_row + 2; row++) {
        uint64_t wait = row < history->count ? history->entries[row].step - before : 1;
        note(trial, (double)wait);
        note(trial, (double)(wait % 16));
    }
}

static Options for_a_late_ring(void) {
    return seeded_options(METHOD_PRACTICAL, ANSWER_MATCHING, 0.5, 2000, 0);
}

const Game PRACTICAL_GAMES[] = {
    {"densest surveys",
     for_surveys,
     surveyed_edge,
     {"densest.surveys", "cores."},
     .runs = 3000,
     .faults = {{FAULT_LESS_NOISE, .factor = 8}}},
    {"densest surveys, sampled", for_sampled_surveys, sampled_edge, .sampled = true, .runs = 500,
     .faults = {{FAULT_LESS_NOISE, .factor = 1000, .subtle = true}}},
    {"densest growth",
     for_growth,
     edge_inside_the_set,
     {"densest.growth", "cores."},
     .runs = 4000,
     .faults = {{FAULT_LESS_NOISE, .factor = 2}, {.kind = FAULT_COUNTED_TWICE}}},
    {"matching offset",
     for_offset,
     silence,
     {"matching.offset"},
     .runs = 50000,
     .faults = {{FAULT_LESS_NOISE, .factor = 2}, {.kind = FAULT_NO_THRESHOLD_NOISE}}},
    {"matching alarms",
     for_offset,
     rings,
     {"matching."},
     .runs = 8000,
     .faults = {{FAULT_LESS_NOISE, .factor = 16}}},
    {"matching, late ring",
     for_a_late_ring,
     low_bits_of_a_late_ring,
     {"matching."},
     .runs = 10000,
     .faults = {{.kind = FAULT_ROUNDED_WAIT}}},
    {0}};
