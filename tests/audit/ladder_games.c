/* Games against the practical cores, and against a whole practical table. */
#include <math.h>

#include "audit/game.h"

enum {
    FEW = 16,
    STAR = 170
};

static Options ladder(uint32_t vertices) {
    return seeded_options(METHOD_PRACTICAL, ANSWER_CORES, 2, vertices, 0);
}

static Options few_vertices(void) {
    return ladder(FEW);
}

static Options no_vertices_yet(void) {
    return ladder(0);
}

/* Looks each time that the stream has grown by a factor, at how far both ends stand out. */
static void watch_ends(Trial *trial, double first_step, double factor, int looks) {
    for (int look = 0; look < looks; look++) {
        trial_wait_until(trial, first_step * pow(factor, look));
        double usual = usual_row(trial, 2);
        note(trial, fabs(core_row(trial, trial->secret.u) - usual));
        note(trial, fabs(core_row(trial, trial->secret.v) - usual));
    }
}

/* Both ends count the edge in their first rung, and so leave it sooner. */
static void lone_edge(Trial *trial) {
    trial_open(trial);
    trial_secret(trial);
    watch_ends(trial, 1e3, 8, 7);
}

/* The same for ends that join after edges have begun to arrive. */
static void late_vertices(Trial *trial) {
    trial_open(trial);
    feed_vertices(trial->stream, FEW - 2);
    trial_edge(trial, 0, 1);
    feed_empty(trial->stream, 100);
    feed_vertices(trial->stream, 2);
    trial->secret = (Edge){FEW - 2, FEW - 1};
    trial_secret(trial);
    watch_ends(trial, 1e3, 8, 7);
}

/* Notes how far the row of each end has moved since the call. */
static void watch_rises(Trial *trial, double factor, int looks) {
    double step = (double)trial_shown(trial)->step;
    double before[2] = {core_row(trial, trial->secret.u), core_row(trial, trial->secret.v)};
    note(trial, before[0] - before[1]);
    for (int look = 1; look <= looks; look++) {
        trial_wait_until(trial, step * pow(factor, look));
        note(trial, core_row(trial, trial->secret.u) - before[0]);
        note(trial, core_row(trial, trial->secret.v) - before[1]);
    }
}

/* Gives a vertex leaves until its row stands out. Returns their number, or 0 if it never does. */
static uint32_t lift(Trial *trial, uint32_t centre, uint32_t first_leaf) {
    for (uint32_t leaves = 1; leaves <= FEW; leaves++) {
        trial_edge(trial, centre, first_leaf + leaves - 1);
        if (core_row(trial, centre) != usual_row(trial, 2)) {
            return leaves;
        }
    }
    return 0;
}

/* Vertex 0 is lifted first, so at its end the edge waits. The other end is new, and a quick rung
 * earns more, so it is then lifted higher. */
static void waiting_edge(Trial *trial) {
    trial_open(trial);
    feed_vertices(trial->stream, 3 * FEW);
    trial_wait_until(trial, 300);
    trial->view.standing = lift(trial, 0, FEW) ? VIEW_ORDINARY : VIEW_DROPPED;
    feed_vertices(trial->stream, 1);
    trial->secret = (Edge){0, 3 * FEW};
    trial_secret(trial);
    note(trial, lift(trial, 3 * FEW, 2 * FEW));
    watch_rises(trial, 2, 5);
}

static Options for_sampling(void) {
    Options options = no_vertices_yet();
    options.epsilon = 0.5;
    options.eta = 1;
    return options;
}

/* Late in a stream, one star lifts a vertex past the level at which edges are sampled. Both ends
 * get one, and so do two more vertices, for comparison. */
static void sampled_edge(Trial *trial) {
    trial_open(trial);
    trial_wait_until(trial, 1e16);
    feed_vertices(trial->stream, STAR + 2 * FEW);
    for (uint32_t leaf = 4; leaf < STAR; leaf++) {
        for (uint32_t centre = 0; centre < 4; centre++) {
            trial_edge(trial, centre, leaf);
        }
    }
    bool level = core_row(trial, 0) == core_row(trial, 1);
    trial->view.standing = level ? VIEW_ORDINARY : VIEW_DROPPED;
    trial_secret(trial);
    for (int look = 1; look <= 3; look++) {
        trial_wait_until(trial, 1e16 * pow(4, look));
        double lowest = fmin(core_row(trial, 2), core_row(trial, 3));
        note(trial, fmin(core_row(trial, 0), core_row(trial, 1)) - lowest);
        note(trial, fmax(core_row(trial, 0), core_row(trial, 1)) - lowest);
    }
}

static Options whole_table(void) {
    return seeded_options(METHOD_PRACTICAL, ANSWER_COUNT, 2, FEW, 0);
}

static void every_companion(Trial *trial) {
    trial_open(trial);
    trial_secret(trial);
    watch_ends(trial, 1e3, 8, 5);
    note_members(trial);
    note_matching(trial);
    note_history_steps(trial, METRIC_MATCHING, 0, 1);
    note_history_values(trial, METRIC_DENSITY, 0, 2);
    note_history_steps(trial, METRIC_DENSITY, 0, 1);
}

const Game LADDER_GAMES[] = {{"ladder",
                              few_vertices,
                              lone_edge,
                              {"cores.ladder"},
                              .runs = 12000,
                              .least_share = 0.5,
                              .faults = {{FAULT_LESS_NOISE, .factor = 2},
                                         {.kind = FAULT_COUNTED_TWICE},
                                         {.kind = FAULT_SHARED_THRESHOLD},
                                         {.kind = FAULT_REUSED_THRESHOLD, .subtle = true},
                                         {.kind = FAULT_NO_THRESHOLD_NOISE}}},
                             {"ladder, late vertices",
                              no_vertices_yet,
                              late_vertices,
                              {"cores.ladder"},
                              .runs = 8000,
                              .least_share = 0.5,
                              .faults = {{FAULT_LESS_NOISE, .factor = 2}}},
                             {"ladder, waiting edge",
                              no_vertices_yet,
                              waiting_edge,
                              {"cores.ladder"},
                              .runs = 9000,
                              .faults = {{FAULT_LESS_NOISE, .factor = 2}}},
                             {"ladder, sampled edge",
                              for_sampling,
                              sampled_edge,
                              {"cores.ladder"},
                              .sampled = true,
                              .runs = 2000,
                              .faults = {{FAULT_LESS_NOISE, .factor = 8, .subtle = true}}},
                             {"practical table", whole_table, every_companion, .runs = 3000,
                              .faults = {{FAULT_LESS_NOISE, .factor = 4, .subtle = true}}},
                             {0}};
