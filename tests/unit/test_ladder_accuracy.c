/* The streams here have seeds of their own: the model was fitted on others. */
#include <math.h>

#include "support/core_trial.h"
#include "support/suite.h"

/* Means over the four quarters of a stream. */
typedef struct {
    double skill; /* the error, over that of the best single number */
    double factor;
    double cover;
} Figures;

static Figures figures_of(const Workload *workload, double epsilon) {
    Figures figures = {0};
    CoreTrial trial = core_trial_open(workload, epsilon, 1);
    for (int quarter = 1; quarter <= 4; quarter++) {
        core_trial_advance(&trial, quarter / 4.0);
        CoreScore score = core_trial_score(&trial);
        figures.skill += score.error / trial.spread / 4;
        figures.factor += score.factor / 4;
        figures.cover += score.cover / 4;
    }
    core_trial_close(&trial);
    return figures;
}

static void add_share(Figures *mean, Figures one, double count) {
    mean->skill += one.skill / count;
    mean->factor += one.factor / count;
    mean->cover += one.cover / count;
}

START_TEST(uneven_graphs_beat_a_single_number_in_any_order) {
    double cover = 0;
    for (Order order = 0; order < ORDER_COUNT; order++) {
        Figures mean = {0};
        for (Shape shape = 0; shape < SHAPE_CLIQUES; shape++) {
            Workload workload = workload_generate(shape, order, 1);
            add_share(&mean, figures_of(&workload, 1), SHAPE_CLIQUES);
            graph_free(&workload.graph);
        }
        ck_assert_double_lt(mean.skill, 0.85);
        ck_assert_double_lt(mean.factor, 1.85);
        cover += mean.cover / ORDER_COUNT;
    }
    ck_assert_double_gt(cover, 0.89);
}
END_TEST

START_TEST(errors_fall_as_epsilon_rises) {
    static const double epsilons[] = {0.25, 1, 4, 16, 1e9};
    enum {
        EPSILONS = sizeof epsilons / sizeof *epsilons
    };
    Figures mean[EPSILONS] = {0};
    for (Shape shape = 0; shape < SHAPE_PLANTED; shape++) {
        Workload workload = workload_generate(shape, shape % ORDER_COUNT, 2);
        for (int i = 0; i < EPSILONS; i++) {
            add_share(&mean[i], figures_of(&workload, epsilons[i]), SHAPE_PLANTED);
        }
        graph_free(&workload.graph);
    }
    for (int i = 0; i < EPSILONS; i++) {
        ck_assert_double_gt(mean[i].cover, 0.88);
        ck_assert(i == 0 || mean[i].skill < mean[i - 1].skill);
        ck_assert(i == 0 || mean[i].factor < mean[i - 1].factor);
    }
}
END_TEST

START_TEST(real_graphs_beat_a_single_number) {
    Figures mean = {0};
    for (int i = 0; i < 6; i++) {
        Workload workload = {0};
        if (!graph_read_real(&workload.graph, REAL_GRAPHS[i])) {
            return;
        }
        graph_scramble_ids(&workload.graph, &(Random){1});
        Figures figures = figures_of(&workload, 1);
        ck_assert_msg(figures.skill < 0.9, "%s: skill %g", REAL_GRAPHS[i], figures.skill);
        add_share(&mean, figures, 6);
        graph_free(&workload.graph);
    }
    ck_assert_double_lt(mean.skill, 0.47);
    ck_assert_double_lt(mean.factor, 1.72);
    ck_assert_double_gt(mean.cover, 0.89);
}
END_TEST

static Stream *stream_of(const TestGraph *graph, uint32_t vertices, int64_t seed) {
    Options options = seeded_options(METHOD_PRACTICAL, ANSWER_CORES, 1, vertices, seed);
    Stream *stream = open_stream(&options);
    feed_edges(stream, graph->edges, graph->count);
    return stream;
}

static double mean_core(const Stream *stream, uint32_t first, uint32_t end) {
    double sum = 0;
    for (uint32_t v = first; v < end; v++) {
        sum += published_core(stream_publication(stream), v).value;
    }
    return sum / (end - first);
}

START_TEST(cliques_come_out_near_their_size) {
    static const uint32_t sizes[][2] = {{80, 80}, {130, 6000}, {200, 1000}, {700, 700}};
    Random random = {1};
    for (int i = 0; i < 8; i++) {
        uint32_t members = sizes[i / 2][0];
        TestGraph graph = {0};
        graph_add_clique(&graph, 0, members);
        if (i % 2) {
            graph_shuffle(&graph, &random);
        }
        Stream *stream = stream_of(&graph, sizes[i / 2][1], i);
        double core = members - 1;
        ck_assert_double_eq_tol(mean_core(stream, 0, members), core, 0.15 * core);
        ck_assert_double_eq_tol(published_degeneracy(stream_publication(stream)), core,
                                0.15 * core);
        stream_destroy(stream);
        graph_free(&graph);
    }
}
END_TEST

START_TEST(the_hub_of_a_star_is_no_core) {
    TestGraph graph = {0};
    graph_add_star(&graph, 0, 5000);
    for (int seed = 0; seed < 20; seed++) {
        Stream *stream = stream_of(&graph, graph.vertices, seed);
        double resolution = stream_publication(stream)->board.cores.resolution;
        ck_assert_double_lt(mean_core(stream, 0, 1), resolution);
        ck_assert_double_lt(published_degeneracy(stream_publication(stream)), resolution);
        stream_destroy(stream);
    }
    graph_free(&graph);
}
END_TEST

START_TEST(a_long_silence_neither_invents_cores_nor_hides_them) {
    TestGraph graph = {0};
    graph_add_clique(&graph, 0, 256);
    Stream *stream = stream_of(&(TestGraph){0}, 2000, 1);
    feed_empty(stream, UINT64_C(1000000000000000));
    ck_assert_double_lt(mean_core(stream, 0, 2000), 5);
    feed_edges(stream, graph.edges, graph.count);
    ck_assert_double_gt(mean_core(stream, 0, 256), 80); /* a burst after silence reads low */
    ck_assert_double_lt(mean_core(stream, 256, 2000), 10);
    stream_destroy(stream);
    graph_free(&graph);
}
END_TEST

TEST_SUITE("ladder accuracy", uneven_graphs_beat_a_single_number_in_any_order,
           errors_fall_as_epsilon_rises, real_graphs_beat_a_single_number,
           cliques_come_out_near_their_size, the_hub_of_a_star_is_no_core,
           a_long_silence_neither_invents_cores_nor_hides_them)
