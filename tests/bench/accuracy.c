/* The figures of docs/accuracy.md, on the real graphs in $DPGRAPH_GRAPHS if they are there, and on
 * generated ones. */
#include <stdio.h>

#include "bench/baselines.h"
#include "support/answer_trial.h"
#include "support/core_trial.h"
#include "support/host.h"

enum {
    CHECKPOINTS = 10,
    SEEDS = 3,
    MOST_GRAPHS = 32
};

typedef struct {
    Method method;
    bool together;
    double epsilon;
} Setting;

static const Setting SETTINGS[] = {{METHOD_PRACTICAL, true, 1},    {METHOD_PRACTICAL, false, 0.25},
                                   {METHOD_PRACTICAL, false, 1},   {METHOD_PRACTICAL, false, 4},
                                   {METHOD_PRACTICAL, false, 16},  {METHOD_PRACTICAL, false, 100},
                                   {METHOD_PRACTICAL, false, 1e4}, {METHOD_PRACTICAL, false, 1e8},
                                   {METHOD_REFERENCE, false, 1},   {METHOD_REFERENCE, false, 100},
                                   {METHOD_REFERENCE, false, 1e4}, {METHOD_REFERENCE, false, 1e8}};

typedef struct {
    double skill;
    double factor;
    double top;
    double cover;
    double width;
} CoreFigures;

typedef struct {
    double core;
    uint64_t tiebreak;
    bool is_top;
} Ranked;

static int highest_first(const void *a, const void *b) {
    const Ranked *x = a;
    const Ranked *y = b;
    return x->core != y->core ? (x->core < y->core) - (x->core > y->core)
                              : (x->tiebreak > y->tiebreak) - (x->tiebreak < y->tiebreak);
}

static double share_of_top_found(const CoreTrial *trial) {
    Ranked *ranked = calloc(trial->vertices, sizeof *ranked);
    uint32_t tops = 0;
    for (uint32_t v = 0; v < trial->vertices; v++) {
        ranked[v] = (Ranked){published_core(stream_publication(trial->stream), v).value,
                             scramble(v), 2 * trial->core[v] >= trial->degeneracy};
        tops += ranked[v].is_top;
    }
    qsort(ranked, trial->vertices, sizeof *ranked, highest_first);
    double found = 0;
    for (uint32_t i = 0; i < tops; i++) {
        found += ranked[i].is_top;
    }
    free(ranked);
    return found / tops;
}

/* Skill is a ratio of sums over the quarters, since at one moment all cores can be equal. */
static void add_cores(CoreFigures *mean, double weight, const Workload *workload, Setting setting,
                      int seed) {
    Options options =
        workload_options(workload, setting.method, setting.together ? ANSWER_COUNT : ANSWER_CORES,
                         setting.epsilon, seed);
    CoreTrial trial = core_trial_open_with(workload, &options);
    double error = 0;
    double spread = 0;
    for (int quarter = 1; quarter <= QUARTERS; quarter++) {
        core_trial_advance(&trial, quarter / (double)QUARTERS);
        CoreScore score = core_trial_score(&trial);
        error += score.error;
        spread += trial.spread;
        mean->factor += weight / QUARTERS * score.factor;
        mean->top += weight / QUARTERS * share_of_top_found(&trial);
        mean->cover += weight / QUARTERS * score.cover;
        mean->width += weight / QUARTERS * score.width / fmax(score.error, 1);
    }
    mean->skill += weight * error / spread;
    core_trial_close(&trial);
}

static void print_setting(AnswerTrial *trials, int count, Setting setting) {
    int seeds = setting.method == METHOD_PRACTICAL ? SEEDS : 1;
    CoreFigures cores = {0};
    AnswerScore sum = {0};
    for (int i = 0; i < count; i++) {
        trials[i].method = setting.method;
        for (int seed = 1; seed <= seeds; seed++) {
            add_cores(&cores, 1.0 / (count * seeds), &trials[i].workload, setting, seed);
            answer_trial_run(&trials[i], setting.epsilon, setting.together, seed, &sum);
        }
    }
    AnswerScore answers = answer_score_mean(sum);
    printf("| %s | %g%s | %.2f | %.2f | %.2f | %.2f | %.1f | %.2f | %.2f | %.2f |\n",
           METHOD_NAMES[setting.method], setting.epsilon, setting.together ? ", shared" : "",
           cores.skill, cores.factor, cores.top, cores.cover, cores.width, answers.densest,
           answers.density, answers.matching);
    fflush(stdout);
}

static double mean_error(const double *estimate, const CoreTrial *trial) {
    double sum = 0;
    for (uint32_t v = 0; v < trial->vertices; v++) {
        sum += fabs(fmax(estimate[v], 0) - trial->core[v]);
    }
    return sum / trial->vertices;
}

/* Adds the skill of the ladder, of noisy degrees and of private peeling. */
static void add_contest(double skills[3], double weight, const Workload *workload, double epsilon) {
    const TestGraph *graph = &workload->graph;
    CoreTrial trial = core_trial_open(workload, epsilon, 1);
    double *degrees = calloc(graph->vertices, sizeof *degrees);
    double *peeled = calloc(graph->vertices, sizeof *peeled);
    Random random = {1};
    double errors[3] = {0};
    double spread = 0;
    for (int at = 1; at <= CHECKPOINTS; at++) {
        size_t first = trial.fed;
        core_trial_advance(&trial, at / (double)CHECKPOINTS);
        add_noisy_degrees(degrees, graph->vertices, graph->edges + first, trial.fed - first,
                          epsilon, &random);
        peel_privately(peeled, graph->vertices, graph->edges, trial.fed, epsilon / CHECKPOINTS,
                       &random);
        spread += trial.spread;
        errors[0] += core_trial_score(&trial).error;
        errors[1] += mean_error(degrees, &trial);
        errors[2] += mean_error(peeled, &trial);
    }
    for (int i = 0; i < 3; i++) {
        skills[i] += weight * errors[i] / spread;
    }
    free(degrees);
    free(peeled);
    core_trial_close(&trial);
}

static void print_tables(const char *title, AnswerTrial *trials, int count, bool every_setting) {
    static const double CONTEST_EPSILONS[] = {0.25, 1, 4, 16, 100};
    printf("\n%d %s\n| method | epsilon | skill | factor | top | cover | width | densest | density "
           "| matching |\n",
           count, title);
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++) {
        if (every_setting || (SETTINGS[i].method == METHOD_PRACTICAL && SETTINGS[i].epsilon < 20)) {
            print_setting(trials, count, SETTINGS[i]);
        }
    }
    puts("\nskill at ten checkpoints\n| epsilon | dpgraph | noisy degrees | private peeling |");
    for (size_t which = 0; which < sizeof CONTEST_EPSILONS / sizeof *CONTEST_EPSILONS; which++) {
        double skills[3] = {0};
        for (int i = 0; i < count; i++) {
            add_contest(skills, 1.0 / count, &trials[i].workload, CONTEST_EPSILONS[which]);
        }
        printf("| %g | %.2f | %.2f | %.2f |\n", CONTEST_EPSILONS[which], skills[0], skills[1],
               skills[2]);
    }
    for (int i = 0; i < count; i++) {
        graph_free(&trials[i].workload.graph);
    }
}

int main(void) {
    static AnswerTrial trials[MOST_GRAPHS];
    int count = 0;
    host_start();
    for (size_t i = 0; i < sizeof REAL_GRAPHS / sizeof *REAL_GRAPHS; i++) {
        Workload workload = {0};
        if (graph_read_real(&workload.graph, REAL_GRAPHS[i])) {
            trials[count++] = answer_trial_of(workload);
        }
    }
    bool has_real = count > 0;
    if (has_real) {
        print_tables("real graphs", trials, count, true);
    }

    /* In the other shapes nearly all cores are equal, so skill has no meaning. */
    static const Shape SHAPES[] = {SHAPE_SKEWED,    SHAPE_COMMUNITIES, SHAPE_TEAMS,
                                   SHAPE_GEOMETRIC, SHAPE_BIPARTITE,   SHAPE_PLANTED};
    count = 0;
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        for (Order order = 0; order < ORDER_COUNT; order++, count++) {
            Workload workload = workload_generate(SHAPES[i], order, 900000001 + count);
            workload.joins_late = false; /* the baselines know nothing of either */
            workload.empty_steps = 0;
            trials[count] = answer_trial_of(workload);
        }
    }
    print_tables("generated graphs", trials, count, !has_real);
    return 0;
}
