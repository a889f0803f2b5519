/* The figures of docs/accuracy.md, on the real graphs in $DPGRAPH_GRAPHS if they are there, and on
 * generated ones. Vertices are registered in shuffled order, except where a row says otherwise. */
#include <stdio.h>

#include "bench/baselines.h"
#include "support/answer_trial.h"
#include "support/core_trial.h"
#include "support/host.h"

enum {
    CHECKPOINTS = 10,
    SEEDS = 4,
    MOST_GRAPHS = 32
};

typedef struct {
    const char *name;
    ReleaseKind release;
    uint32_t releases; /* under release=batch */
    double epsilon;
    bool together;
    bool in_id_order;
} Setting;

static const Setting SETTINGS[] = {
    {"row", RELEASE_ROW, 0, 1, false, false},
    {"batch, 1,000 releases", RELEASE_BATCH, 1000, 1, false, false},
    {"batch, 4 releases", RELEASE_BATCH, 4, 1, false, false},
    {"once", RELEASE_ONCE, 0, 1, false, false},
    {"row", RELEASE_ROW, 0, 1, true, false},
    {"batch, 1,000 releases", RELEASE_BATCH, 1000, 1, true, false},
    {"batch, 4 releases", RELEASE_BATCH, 4, 1, true, false},
    {"once", RELEASE_ONCE, 0, 1, true, false},
    {"row", RELEASE_ROW, 0, 0.25, false, false},
    {"batch, 4 releases", RELEASE_BATCH, 4, 0.25, false, false},
    {"once", RELEASE_ONCE, 0, 0.25, false, false},
    {"row", RELEASE_ROW, 0, 4, false, false},
    {"batch, 4 releases", RELEASE_BATCH, 4, 4, false, false},
    {"once", RELEASE_ONCE, 0, 4, false, false},
    {"row, vertices in the files' order", RELEASE_ROW, 0, 1, false, true}};

/* The same stream, with its vertices shuffled and as they came. */
typedef struct {
    AnswerTrial shuffled;
    TestGraph in_id_order;
} Subject;

typedef struct {
    double skill;
    double factor;
    double top;
    double cover;
    double upper;
    double width;
    double largest;
} CoreFigures;

typedef struct {
    double core;
    uint64_t tiebreak;
    bool is_top;
    bool is_covered;
} Ranked;

static int highest_first(const void *a, const void *b) {
    const Ranked *x = a;
    const Ranked *y = b;
    return x->core != y->core ? (x->core < y->core) - (x->core > y->core)
                              : (x->tiebreak > y->tiebreak) - (x->tiebreak < y->tiebreak);
}

static void add_ranking(CoreFigures *mean, double weight, const CoreTrial *trial) {
    Ranked *ranked = calloc(trial->vertices, sizeof *ranked);
    uint32_t tops = 0;
    for (uint32_t v = 0; v < trial->vertices; v++) {
        Estimate core = published_core(stream_publication(trial->stream), v);
        uint32_t truth = trial->core[v];
        ranked[v] = (Ranked){core.value, scramble(v), 2 * truth >= trial->degeneracy,
                             core.low <= truth && truth <= core.high};
        tops += ranked[v].is_top;
    }
    qsort(ranked, trial->vertices, sizeof *ranked, highest_first);
    uint32_t tenth = trial->vertices / 10;
    for (uint32_t i = 0; i < trial->vertices; i++) {
        mean->top += i < tops ? weight * ranked[i].is_top / tops : 0;
        mean->upper += i < tenth ? weight * ranked[i].is_covered / tenth : 0;
    }
    free(ranked);
}

/* Skill is a ratio of sums over the quarters, since at one moment all cores can be equal. */
static void add_run(CoreFigures *mean, double weight, AnswerScore *sum, const AnswerTrial *answers,
                    Setting setting, int seed) {
    const Workload *workload = &answers->workload;
    Options options =
        workload_options(workload, answers->method, setting.together ? ANSWER_COUNT : ANSWER_CORES,
                         setting.epsilon, seed);
    CoreTrial trial = core_trial_open_with(workload, &options);
    double error = 0;
    double spread = 0;
    double each = weight / QUARTERS;
    for (int quarter = 1; quarter <= QUARTERS; quarter++) {
        core_trial_advance(&trial, quarter / (double)QUARTERS);
        CoreScore score = core_trial_score(&trial);
        double degeneracy = published_degeneracy(stream_publication(trial.stream));
        error += score.error;
        spread += trial.spread;
        mean->factor += each * score.factor;
        mean->cover += each * score.cover;
        mean->width += each * score.width / fmax(score.error, 1);
        mean->largest += each * fabs(degeneracy / trial.degeneracy - 1);
        add_ranking(mean, each, &trial);
    }
    mean->skill += weight * error / spread;
    core_trial_close(&trial);
    answer_trial_run(answers, setting.epsilon, setting.together, seed, sum);
}

static void print_setting(const Subject *subjects, int count, Method method, int seeds,
                          Setting setting) {
    CoreFigures cores = {0};
    AnswerScore sum = {0};
    for (int i = 0; i < count; i++) {
        AnswerTrial trial = subjects[i].shuffled;
        trial.method = method;
        trial.workload.releases = setting.releases;
        trial.workload.once = setting.release == RELEASE_ONCE;
        if (setting.in_id_order) {
            trial.workload.graph = subjects[i].in_id_order;
        }
        for (int seed = 1; seed <= seeds; seed++) {
            add_run(&cores, 1.0 / (count * seeds), &sum, &trial, setting, i * seeds + seed);
        }
    }
    AnswerScore answers = answer_score_mean(sum);
    printf("| %g%s | %s | %.2f | %.2f | %.2f | %.2f | %.2f | %.1f | %.2f | %.2f | %.2f | %.2f |\n",
           setting.epsilon, setting.together ? ", shared" : "", setting.name, cores.skill,
           cores.factor, cores.top, cores.cover, cores.upper, cores.width, cores.largest,
           answers.densest, answers.density, answers.matching);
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

/* For docs/reference.md. */
static void print_reference(const Subject *subjects, int count) {
    static const double EPSILONS[] = {1, 100, 1e4, 1e8};
    for (size_t i = 0; i < sizeof EPSILONS / sizeof *EPSILONS; i++) {
        Setting setting = {.name = "row, method=reference", .epsilon = EPSILONS[i]};
        print_setting(subjects, count, METHOD_REFERENCE, 1, setting);
    }
}

static void print_contest(const Subject *subjects, int count) {
    static const double EPSILONS[] = {0.25, 1, 4, 16};
    puts("\nskill at ten checkpoints\n| epsilon | dpgraph | noisy degrees | private peeling |");
    for (size_t which = 0; which < sizeof EPSILONS / sizeof *EPSILONS; which++) {
        double skills[3] = {0};
        for (int i = 0; i < count; i++) {
            add_contest(skills, 1.0 / count, &subjects[i].shuffled.workload, EPSILONS[which]);
        }
        printf("| %g | %.2f | %.2f | %.2f |\n", EPSILONS[which], skills[0], skills[1], skills[2]);
    }
}

/* The generated graphs are many, so they get one seed each, and an epsilon of 1 only. */
static void print_tables(Subject *subjects, int count, bool real) {
    printf("\n%d %s graphs\n| epsilon | release | skill | factor | top | cover | upper | width | "
           "largest | densest | density | matching |\n",
           count, real ? "real" : "generated");
    for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++) {
        if (real ||
            (SETTINGS[i].epsilon == 1 && !SETTINGS[i].together && !SETTINGS[i].in_id_order)) {
            print_setting(subjects, count, METHOD_PRACTICAL, real ? SEEDS : 1, SETTINGS[i]);
        }
    }
    if (real) {
        print_reference(subjects, count);
        print_contest(subjects, count);
    }
    for (int i = 0; i < count; i++) {
        graph_free(&subjects[i].shuffled.workload.graph);
        graph_free(&subjects[i].in_id_order);
    }
}

static Subject subject_of(TestGraph graph) {
    Workload shuffled = {.graph = {.vertices = graph.vertices}};
    for (size_t i = 0; i < graph.count; i++) {
        graph_add(&shuffled.graph, graph.edges[i].u, graph.edges[i].v);
    }
    graph_scramble_ids(&shuffled.graph, &(Random){1});
    return (Subject){answer_trial_of(shuffled), graph};
}

int main(void) {
    static Subject subjects[MOST_GRAPHS];
    int count = 0;
    host_start();
    for (size_t i = 0; i < sizeof REAL_GRAPHS / sizeof *REAL_GRAPHS; i++) {
        TestGraph graph = {0};
        if (graph_read_real(&graph, REAL_GRAPHS[i])) {
            subjects[count++] = subject_of(graph);
        }
    }
    if (count > 0) {
        print_tables(subjects, count, true);
    }

    /* In the other shapes nearly all cores are equal, so skill has no meaning. */
    static const Shape SHAPES[] = {SHAPE_SKEWED,    SHAPE_COMMUNITIES, SHAPE_TEAMS,
                                   SHAPE_COAUTHORS, SHAPE_GEOMETRIC,   SHAPE_BIPARTITE,
                                   SHAPE_PLANTED};
    count = 0;
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        for (Order order = 0; order < ORDER_COUNT; order++, count++) {
            subjects[count] =
                subject_of(workload_generate(SHAPES[i], order, 900000001 + count).graph);
        }
    }
    print_tables(subjects, count, false);
    return 0;
}
