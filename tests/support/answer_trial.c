#include "support/answer_trial.h"

#include <math.h>
#include <stdlib.h>

#include "graph/exact_densest.h"
#include "graph/exact_matching.h"

static size_t edges_by(const Workload *workload, int quarters) {
    return workload->graph.count * (size_t)quarters / QUARTERS;
}

AnswerTrial answer_trial_of(Workload workload) {
    AnswerTrial trial = {.workload = workload, .revision = NEWEST_REVISION};
    const TestGraph *graph = &workload.graph;
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
        size_t count = edges_by(&workload, quarter + 1);
        Density best;
        if (exact_densest(graph->vertices, graph->edges, count, NULL, &best, NULL) ||
            exact_matching(graph->vertices, graph->edges, count, NULL, &trial.matching[quarter])) {
            abort();
        }
        trial.density[quarter] = density_value(best);
    }
    return trial;
}

static double true_density(const Publication *publication, const TestGraph *graph, size_t count) {
    const ReleasedDensest *densest = &publication->board.densest;
    if (!densest->members) {
        return (double)count / publication->vertices.count;
    }
    bool *inside = calloc(graph->vertices, sizeof *inside);
    for (uint32_t i = 0; i < densest->size; i++) {
        inside[densest->members[i]] = true;
    }
    size_t edges = 0;
    for (size_t i = 0; i < count; i++) {
        edges += inside[graph->edges[i].u] && inside[graph->edges[i].v];
    }
    free(inside);
    return (double)edges / densest->size;
}

void answer_trial_run_table(const AnswerTrial *trial, const Options *options, AnswerScore *sum) {
    const Workload *workload = &trial->workload;
    Stream *stream = open_stream(options);
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
        size_t count = edges_by(workload, quarter + 1);
        advance_workload(&stream, workload, edges_by(workload, quarter), count);
        const Publication *publication = stream_publication(stream);
        if (options->enabled[ANSWER_DENSEST]) {
            double density = true_density(publication, &workload->graph, count);
            sum->densest += density / trial->density[quarter];
            sum->density +=
                fabs(published_density(publication) - density) / trial->density[quarter];
        }
        if (options->enabled[ANSWER_MATCHING]) {
            Estimate size = published_matching(publication);
            double maximum = trial->matching[quarter];
            sum->matching += fabs(size.value / maximum - 1);
            sum->cover += size.low <= maximum && maximum <= size.high;
            sum->width += (size.high - size.low) / maximum;
        }
    }
    stream_destroy(stream);
}

static void run_table(const AnswerTrial *trial, Answer only, double epsilon, int64_t seed,
                      AnswerScore *sum) {
    Options options = workload_options(&trial->workload, trial->method, only, epsilon, seed);
    options.revision = trial->revision;
    answer_trial_run_table(trial, &options, sum);
}

void answer_trial_run(const AnswerTrial *trial, double epsilon, bool together, int64_t seed,
                      AnswerScore *sum) {
    sum->readings += QUARTERS;
    run_table(trial, together ? ANSWER_COUNT : ANSWER_DENSEST, epsilon, seed, sum);
    if (!together) {
        run_table(trial, ANSWER_MATCHING, epsilon, seed, sum);
    }
}

AnswerScore answer_score_mean(AnswerScore sum) {
    double count = sum.readings;
    return (AnswerScore){1,
                         sum.densest / count,
                         sum.density / count,
                         sum.matching / count,
                         sum.cover / count,
                         sum.width / count};
}
