// wrap: survey_constants track_constants
/* Fits revision 2's constants for the densest set or the matching, on generated streams alone, and
 * prints them as C. It starts from those that were built in.
 *
 * Each trial runs one stream twice with the same noise, with the logarithms of the constants moved
 * a random way and the opposite way, and then steps towards the better side. */
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/real.h"
#include "calibrate/streams.h"
#include "densest/practical/public/constants.h"
#include "matching/practical/public/constants.h"
#include "support/answer_trial.h"
#include "support/host.h"
#include "support/intercept.h"

enum {
    TRIALS_PER_GRAPH = 12,
    MOST_CONSTANTS = 32,
    MOST_EDGES = 120000
};

#define PROBE 0.25 /* how far a trial moves each logarithm */
#define LARGEST_DIFFERENCE 0.15
#define DENSITY_WEIGHT 1.2 /* of the reported density's error, against the set's true density */

typedef struct {
    const char *name;
    size_t offset;
    double low;
    double high;
} Constant;

/* The bounds on strides keep surveys few, and so loads fast. */
#define SURVEY(name, low, high)                                                                    \
    { #name, offsetof(SurveyConstants, name), low, high }
static const Constant SURVEY_CONSTANTS[] = {SURVEY(first_peak, 1, 6),
                                            SURVEY(stride, 2, 10),
                                            SURVEY(longest_stride, 0.15, 1),
                                            SURVEY(first_step, 0.3, 2),
                                            SURVEY(stall_stride, 0.25, 1),
                                            SURVEY(decay, 0.3, 1.5),
                                            SURVEY(first_share, 0.02, 0.3),
                                            SURVEY(stall_share, 0.03, 0.18),
                                            SURVEY(smallest_slice, 0.2, 2),
                                            SURVEY(clear_of_noise, 1, 40),
                                            SURVEY(coarseness, 1, 12),
                                            SURVEY(widest_growth, 0.2, 2),
                                            SURVEY(caution, 0.3, 3),
                                            SURVEY(loyalty, 0.5, 1),
                                            SURVEY(doubt, 0.05, 3),
                                            SURVEY(expected_gain, 0.005, 0.3),
                                            SURVEY(gain_doubt, 0.001, 0.2),
                                            SURVEY(surprise, 0.05, 4),
                                            SURVEY(curse, 0.02, 1),
                                            SURVEY(growth_share, 0.08, 0.4),
                                            SURVEY(patience, 3, 50),
                                            SURVEY(lead, 0.03, 1),
                                            {0}};

/* The bound on small_size keeps small matchings from taking the budget of large ones. */
#define TRACK(name, low, high)                                                                     \
    { #name, offsetof(TrackConstants, name), low, high }
static const Constant TRACK_CONSTANTS[] = {
    TRACK(offset_share, 0.08, 0.4), TRACK(least_span, 0.4, 3),      TRACK(small_size, 20, 200),
    TRACK(reach, 0.3, 1),           TRACK(coarseness, 0.3, 4),      TRACK(gap, 1.5, 6),
    TRACK(first_gap, 1.5, 6),       TRACK(lead, 0.3, 10),           TRACK(long_release, 0.2, 4),
    TRACK(measure_share, 0.1, 1),   TRACK(ring_bias, 0.3, 8),       TRACK(ring_variance, 1, 25),
    TRACK(farthest, 0.7, 4),        TRACK(first_speed, 0.03, 0.5),  TRACK(speed_doubt, 0.02, 4),
    TRACK(surprise, 0.02, 2),       TRACK(speed_memory, 0.03, 0.8), TRACK(least_gain, 0.05, 0.7),
    TRACK(slowdown, 0.05, 3),       TRACK(steadiness, 0.02, 0.8),   TRACK(mean_speed, 0.2, 1.5),
    TRACK(head_start, 0.002, 0.3),  TRACK(rise, 0.2, 0.9),          {0}};

static SurveyConstants surveys;
static TrackConstants track;

typedef struct {
    const char *answer_name;
    Answer answer;
    const char *declaration;
    void *in_force;
    const Constant *constants;
    double low_epsilon; /* as a share of 1, when all three answers run */
    double rate;
} Subject;

static const Subject SUBJECTS[] = {{"densest", ANSWER_DENSEST, "SurveyConstants SURVEY_CONSTANTS_2",
                                    &surveys, SURVEY_CONSTANTS, 0.75, 0.15},
                                   {"matching", ANSWER_MATCHING, "TrackConstants TRACK_CONSTANTS_2",
                                    &track, TRACK_CONSTANTS, 0.22, 0.2}};

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
INTERCEPT(survey_constants);
INTERCEPT(track_constants);

const SurveyConstants *__wrap_survey_constants(uint32_t revision) {
    (void)revision;
    return &surveys;
}

const TrackConstants *__wrap_track_constants(uint32_t revision) {
    (void)revision;
    return &track;
}
// NOLINTEND(bugprone-reserved-identifier)

static double *value_of(const Subject *subject, int index) {
    return (double *)((char *)subject->in_force + subject->constants[index].offset);
}

static double loss_at(const Subject *subject, const double *logs, const double *way, double side,
                      const AnswerTrial *trial, const Options *options) {
    for (int i = 0; subject->constants[i].name; i++) {
        const Constant *constant = &subject->constants[i];
        *value_of(subject, i) =
            real_clamp(exp(logs[i] + side * way[i]), constant->low, constant->high);
    }
    AnswerScore score = {0};
    answer_trial_run_table(trial, options, &score);
    return (DENSITY_WEIGHT * score.density - score.densest + score.matching) / QUARTERS;
}

/* Half of the trials have the budget that the answer gets beside the other two. */
static void try_once(const Subject *subject, double *logs, double rate, AnswerTrial *trial,
                     Random *random) {
    pick_feeding(&trial->workload, random);
    bool shared = random_below(random, 2);
    double epsilon = pick_epsilon(random, 0.25, 8) * (shared ? subject->low_epsilon : 1);
    Options options = workload_options(&trial->workload, METHOD_PRACTICAL, subject->answer, epsilon,
                                       random_below(random, INT32_MAX));
    double way[MOST_CONSTANTS] = {0};
    for (int i = 0; subject->constants[i].name; i++) {
        way[i] = random_below(random, 2) ? PROBE : -PROBE;
    }
    double worse = loss_at(subject, logs, way, 1, trial, &options) -
                   loss_at(subject, logs, way, -1, trial, &options);
    worse = real_clamp(worse, -LARGEST_DIFFERENCE, LARGEST_DIFFERENCE);
    for (int i = 0; subject->constants[i].name; i++) {
        const Constant *constant = &subject->constants[i];
        logs[i] = real_clamp(logs[i] - rate * worse * way[i] / PROBE, log(constant->low),
                             log(constant->high));
    }
}

/* A graph with next to no answer would only teach the fit to say 0. */
static AnswerTrial next_graph(const Subject *subject, Random *random) {
    for (;;) {
        Workload workload = pick_workload(random);
        if (workload.graph.count <= MOST_EDGES) {
            AnswerTrial trial = answer_trial_of(workload);
            if (subject->answer == ANSWER_DENSEST ? trial.density[QUARTERS - 1] >= 8
                                                  : trial.matching[0] >= 150) {
                return trial;
            }
        }
        graph_free(&workload.graph);
    }
}

/* The result is the mean over the second half of the search. */
static void search(const Subject *subject, long graphs) {
    double logs[MOST_CONSTANTS] = {0};
    double sums[MOST_CONSTANTS] = {0};
    double terms = 0;
    for (int i = 0; subject->constants[i].name; i++) {
        logs[i] = log(*value_of(subject, i));
    }
    Random random = {2};
    for (long done = 0; done < graphs; done++) {
        AnswerTrial trial = next_graph(subject, &random);
        double rate = subject->rate * (1 - 0.7 * (double)done / (double)graphs);
        for (int i = 0; i < TRIALS_PER_GRAPH; i++) {
            try_once(subject, logs, rate, &trial, &random);
        }
        graph_free(&trial.workload.graph);
        for (int i = 0; i < MOST_CONSTANTS && done >= graphs / 2; i++) {
            sums[i] += logs[i];
        }
        terms += done >= graphs / 2;
    }
    printf("/* Written by `make calibrate`. */\n#include \"%s/practical/public/constants.h\"\n\n"
           "const %s = {",
           subject->answer_name, subject->declaration);
    for (int i = 0; subject->constants[i].name; i++) {
        printf("%s.%s = %.3g", i ? ", " : "", subject->constants[i].name, exp(sums[i] / terms));
    }
    puts("};");
}

int main(int argc, char **argv) {
    long graphs = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
    surveys = SURVEY_CONSTANTS_2;
    track = TRACK_CONSTANTS_2;
    for (size_t i = 0; i < sizeof SUBJECTS / sizeof *SUBJECTS && graphs > 0; i++) {
        if (strcmp(argv[1], SUBJECTS[i].answer_name) == 0) {
            host_start();
            search(&SUBJECTS[i], graphs);
            return fflush(stdout) != 0;
        }
    }
    fprintf(stderr, "usage: search densest|matching GRAPHS > FILE.c, with GRAPHS above 0\n");
    return 2;
}
