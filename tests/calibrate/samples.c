/* Writes examples for fit.py: the evidence about a vertex of a generated stream, and its true
 * core. No real graph takes part. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "cores/ladder/estimator.h"
#include "cores/ladder/evidence.h"
#include "support/core_trial.h"
#include "support/host.h"

enum {
    CHECKPOINTS = 4,
    VERTICES_SAMPLED = 120
};

#define DEGENERACY_WEIGHT 0.2

/* How many streams of each shape a round has: most graphs that people have are uneven. */
static const int STREAMS[SHAPE_COUNT] = {
    [SHAPE_SKEWED] = 4,    [SHAPE_ATTACHMENT] = 3, [SHAPE_COMMUNITIES] = 3, [SHAPE_TEAMS] = 3,
    [SHAPE_GEOMETRIC] = 1, [SHAPE_BIPARTITE] = 2,  [SHAPE_PLANTED] = 3,     [SHAPE_CLIQUES] = 4,
    [SHAPE_UNIFORM] = 1,   [SHAPE_FOREST] = 1};

/* `usual` is the size of error that counts as 1 in this stream. */
static void write_example(Evidence evidence, double core, double weight, double usual,
                          double mean_core) {
    const float facts[] = {(float)evidence.level, (float)core, (float)weight, (float)usual,
                           (float)mean_core};
    if (fwrite(facts, sizeof facts, 1, stdout) != 1 ||
        fwrite(evidence.clues, sizeof evidence.clues, 1, stdout) != 1) {
        perror("samples");
        exit(1);
    }
}

/* High vertices are few and matter most, so they are picked more often and weigh less. */
static void write_checkpoint(const CoreTrial *trial, Random *random) {
    const Publication *publication = stream_publication(trial->stream);
    const Levels *levels = ((const Estimator *)publication->board.cores.levels)->levels;
    double vertices = trial->vertices;
    double level_sum = 1;
    double mean_core = 0;
    for (uint32_t v = 0; v < trial->vertices; v++) {
        level_sum += levels->level[v];
        mean_core += trial->core[v] / vertices;
    }
    Survey survey;
    evidence_survey(levels, publication->step, &survey);
    for (uint32_t v = 0; v < trial->vertices; v++) {
        double chance = VERTICES_SAMPLED * (1 / vertices + levels->level[v] / level_sum) / 2;
        if (random_unit(random) < chance) {
            uint32_t grade = census_grade(&levels->census, levels->level[v]);
            CohortClass cohort = evidence_cohort(levels, v, publication->step);
            write_example(evidence_for_vertex(levels, &survey, grade, cohort), trial->core[v],
                          1 / (fmin(chance, 1) * vertices),
                          fmax(trial->spread, 0.3 + 0.25 * mean_core), mean_core);
        }
    }
    write_example(evidence_for_degeneracy(levels, publication->step), trial->degeneracy,
                  DEGENERACY_WEIGHT, 1 + 0.25 * trial->degeneracy, trial->degeneracy);
}

/* Half of the runs have an epsilon near 1, and the rest go from 0.05 to 100. */
static double pick_epsilon(Random *random) {
    double luck = random_unit(random);
    return random_below(random, 2) ? 0.5 * pow(3, luck) : 0.05 * pow(2000, luck);
}

static void write_stream(Shape shape, Order order, Random *random) {
    Workload workload = workload_generate(shape, order, random_bits(random));
    double epsilon = pick_epsilon(random);
    CoreTrial trial = core_trial_open(&workload, epsilon, random_below(random, INT32_MAX));
    for (int point = 1; point <= CHECKPOINTS; point++) {
        double early = point < CHECKPOINTS ? random_unit(random) - 0.3 : 0;
        core_trial_advance(&trial, (point - early) / CHECKPOINTS);
        write_checkpoint(&trial, random);
    }
    if (workload.empty_steps < 100 && random_below(random, 8) == 0) {
        feed_empty(trial.stream,
                   stream_publication(trial.stream)->step << random_below(random, 30));
        write_checkpoint(&trial, random);
    }
    core_trial_close(&trial);
    graph_free(&workload.graph);
}

int main(int argc, char **argv) {
    long rounds = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    if (rounds <= 0) {
        fprintf(stderr, "usage: samples ROUNDS > FILE, with ROUNDS above 0\n");
        return 2;
    }
    host_start();
    const float width = CLUE_COUNT;
    fwrite(&width, sizeof width, 1, stdout);
    Random random = {1};
    for (; rounds > 0; rounds--) {
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            for (int i = 0; i < STREAMS[shape] * ORDER_COUNT; i++) {
                write_stream(shape, i % ORDER_COUNT, &random);
            }
        }
    }
    return fflush(stdout) != 0;
}
