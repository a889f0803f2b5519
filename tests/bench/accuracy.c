/* Mean errors at ten checkpoints, with each algorithm given the whole of epsilon. It runs on the
 * real graphs in $DPGRAPH_GRAPHS if they are there, and on generated ones. */
#include "bench/baselines.h"
#include "bench/report.h"
#include "graph/exact_densest.h"
#include "graph/exact_matching.h"
#include "support/core_trial.h"
#include "support/host.h"

enum {
    CHECKPOINTS = 10,
    MOST_WORKLOADS = 32
};

typedef enum {
    SKILL,
    FACTOR,
    COVER,
    DENSEST,
    MATCHING,
    DEGREES_SKILL,
    PEELING_SKILL,
    FIGURE_COUNT
} Figure;

typedef struct {
    Workload workload;
    double density[CHECKPOINTS];
    uint32_t matching[CHECKPOINTS];
} Subject;

static size_t edges_at(const TestGraph *graph, int checkpoint) {
    return (size_t)ceil((double)graph->count * (checkpoint / (double)CHECKPOINTS));
}

static void solve_exactly(Subject *subject) {
    const TestGraph *graph = &subject->workload.graph;
    subject->workload.joins_late = false;
    subject->workload.empty_steps = 0;
    for (int at = 0; at < CHECKPOINTS; at++) {
        Density density;
        size_t count = edges_at(graph, at + 1);
        if (exact_densest(graph->vertices, graph->edges, count, NULL, &density, NULL) ||
            exact_matching(graph->vertices, graph->edges, count, NULL, &subject->matching[at])) {
            abort();
        }
        subject->density[at] = density_value(density);
    }
}

static double true_density_of_release(const Stream *stream, const TestGraph *graph, size_t count) {
    const ReleasedDensest *densest = &stream_publication(stream)->board.densest;
    if (!densest->members) {
        return (double)count / graph->vertices;
    }
    bool *member = calloc(graph->vertices, sizeof *member);
    double inside = 0;
    for (uint32_t i = 0; i < densest->size; i++) {
        member[densest->members[i]] = true;
    }
    for (size_t i = 0; i < count; i++) {
        inside += member[graph->edges[i].u] && member[graph->edges[i].v];
    }
    free(member);
    return inside / densest->size;
}

static double mean_error(const double *estimate, const CoreTrial *trial) {
    double sum = 0;
    for (uint32_t v = 0; v < trial->vertices; v++) {
        sum += fabs(fmax(estimate[v], 0) - trial->core[v]);
    }
    return sum / trial->vertices;
}

/* Skills are ratios of sums over the checkpoints, since early on every core can be the same. */
static void measure(const Subject *subject, Method method, double epsilon, double *figures) {
    const TestGraph *graph = &subject->workload.graph;
    Stream *streams[ANSWER_COUNT];
    for (Answer answer = 0; answer < ANSWER_COUNT; answer++) {
        Options options = seeded_options(method, answer, epsilon, graph->vertices, 1);
        streams[answer] = open_stream(&options);
    }
    CoreTrial trial = core_trial_open(&subject->workload, epsilon, 1);
    stream_destroy(trial.stream);
    trial.stream = streams[ANSWER_CORES];
    double *degrees = calloc(graph->vertices, sizeof *degrees);
    double *peeled = calloc(graph->vertices, sizeof *peeled);
    Random random = {1};
    double spread = 0;
    for (int at = 0; at < CHECKPOINTS; at++) {
        size_t first = edges_at(graph, at);
        size_t end = edges_at(graph, at + 1);
        core_trial_advance(&trial, (at + 1) / (double)CHECKPOINTS);
        feed_edges(streams[ANSWER_DENSEST], graph->edges + first, end - first);
        feed_edges(streams[ANSWER_MATCHING], graph->edges + first, end - first);
        add_noisy_degrees(degrees, graph->vertices, graph->edges + first, end - first, epsilon,
                          &random);
        peel_privately(peeled, graph->vertices, graph->edges, end, epsilon / CHECKPOINTS, &random);

        CoreScore score = core_trial_score(&trial);
        double size = published_matching(stream_publication(streams[ANSWER_MATCHING])).value;
        spread += trial.spread;
        figures[SKILL] += score.error;
        figures[DEGREES_SKILL] += mean_error(degrees, &trial);
        figures[PEELING_SKILL] += mean_error(peeled, &trial);
        figures[FACTOR] += score.factor / CHECKPOINTS;
        figures[COVER] += score.cover / CHECKPOINTS;
        figures[DENSEST] += true_density_of_release(streams[ANSWER_DENSEST], graph, end) /
                            subject->density[at] / CHECKPOINTS;
        figures[MATCHING] += fabs(size / subject->matching[at] - 1) / CHECKPOINTS;
    }
    figures[SKILL] /= spread;
    figures[DEGREES_SKILL] /= spread;
    figures[PEELING_SKILL] /= spread;
    free(degrees);
    free(peeled);
    core_trial_close(&trial);
    stream_destroy(streams[ANSWER_DENSEST]);
    stream_destroy(streams[ANSWER_MATCHING]);
}

static void print_row(const Subject *subjects, int count, Method method, double epsilon) {
    double means[FIGURE_COUNT] = {0};
    for (int i = 0; i < count; i++) {
        double figures[FIGURE_COUNT] = {0};
        measure(&subjects[i], method, epsilon, figures);
        for (int figure = 0; figure < FIGURE_COUNT; figure++) {
            means[figure] += figures[figure] / count;
        }
    }
    printf("%-10s %8g", METHOD_NAMES[method], epsilon);
    for (int figure = 0; figure < (method == METHOD_PRACTICAL ? FIGURE_COUNT : DEGREES_SKILL);
         figure++) {
        printf(" %8.2f", means[figure]);
    }
    printf("\n");
    fflush(stdout);
}

static void print_table(const char *title, Subject *subjects, int count, bool with_reference) {
    static const double EPSILONS[] = {0.25, 1, 4, 16, 100, 1e4, 1e8};
    printf("%d %s\nmethod      epsilon    skill   factor    cover  densest matching  degrees  "
           "peeling\n",
           count, title);
    for (int i = 0; i < count; i++) {
        solve_exactly(&subjects[i]);
    }
    for (int i = 0; i < (with_reference ? 7 : 4); i++) {
        print_row(subjects, count, METHOD_PRACTICAL, EPSILONS[i]);
        if (with_reference && (EPSILONS[i] == 1 || EPSILONS[i] >= 100)) {
            print_row(subjects, count, METHOD_REFERENCE, EPSILONS[i]);
        }
    }
    for (int i = 0; i < count; i++) {
        graph_free(&subjects[i].workload.graph);
    }
}

int main(void) {
    static Subject subjects[MOST_WORKLOADS];
    int count = 0;
    host_start();
    for (size_t i = 0; i < sizeof REAL_GRAPHS / sizeof *REAL_GRAPHS; i++) {
        count += graph_read_real(&subjects[count].workload.graph, REAL_GRAPHS[i]);
    }
    bool has_real = count > 0;
    if (has_real) {
        print_table("real graphs", subjects, count, true);
    }

    /* In the other shapes nearly all cores are equal, so skill has no meaning. */
    static const Shape SHAPES[] = {SHAPE_SKEWED,    SHAPE_COMMUNITIES, SHAPE_TEAMS,
                                   SHAPE_GEOMETRIC, SHAPE_BIPARTITE,   SHAPE_PLANTED};
    count = 0;
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        for (Order order = 0; order < ORDER_COUNT; order++, count++) {
            subjects[count].workload = workload_generate(SHAPES[i], order, 900000001 + count);
        }
    }
    print_table("generated graphs", subjects, count, !has_real);
    return 0;
}
