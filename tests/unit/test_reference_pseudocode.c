/* The paper's k-core and matching pseudocode, line by line, against the product on the same draws.
 * Every "above" must agree in its test, step, query and threshold. */
// wrap: groups_for guess_for sparse_vector_is_above
#include <math.h>

#include "cores/reference/groups.h"
#include "cores/reference/reference.h"
#include "matching/reference/guess.h"
#include "matching/reference/reference.h"
#include "noise/draw.h"
#include "support/graphs.h"
#include "support/streams.h"
#include "support/suite.h"
#include "support/toy_constants.h"

enum {
    VERTICES = 20,
    EDGES = 150,
    GROUPS = 8,
    SEEDS = 24
};

static const double NOISES[] = {0.001, 0.1, 0.3, 1.5};

/* A digest of aboves that does not depend on their order. */
typedef struct {
    uint64_t sum;
    uint64_t count;
} Aboves;

static Aboves of_product;
static Aboves of_pseudocode;
static Aboves *noted;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
bool __real_sparse_vector_is_above(const SparseVector *, double, double, uint64_t);

bool __wrap_sparse_vector_is_above(const SparseVector *test, double query, double threshold,
                                   uint64_t step) {
    bool above = __real_sparse_vector_is_above(test, query, threshold, step);
    if (above) {
        uint64_t when = scramble(scramble(test->instance + test->aboves) + step);
        noted->sum += scramble(scramble(when + (uint64_t)query) + (uint64_t)(threshold * 64));
        noted->count++;
    }
    return above;
}
// NOLINTEND(bugprone-reserved-identifier)

typedef struct {
    NoiseKey test;
    NoiseKey coin;
} Keys;

static Keys keys_of(const Options *options, const Algorithm *algorithm) {
    MasterKey table;
    MasterKey own;
    Keys keys;
    master_key_from_seed(&table, options->seed);
    master_key_derive(&own, &table, algorithm->name);
    noise_key_derive(&keys.test, &own, "test");
    noise_key_derive(&keys.coin, &own, "coin");
    return keys;
}

static bool process_query(SparseVector *svt, double query, double threshold, uint64_t t) {
    bool above = sparse_vector_is_above(svt, query, threshold, t);
    if (above) {
        sparse_vector_count_above(svt, t);
    }
    return above;
}

typedef struct {
    Keys keys;
    Groups groups;
    uint32_t levels[GROUPS][VERTICES];
    SparseVector svt[GROUPS][VERTICES];
    bool sampled[GROUPS][VERTICES][VERTICES];
} PrivateCore;

static void fresh_svt(PrivateCore *core, uint32_t j, uint32_t v, uint64_t t) {
    const Groups *groups = &core->groups;
    uint64_t instance = ((uint64_t)v * groups->count + j) << 32 | core->levels[j][v];
    core->svt[j][v] = sparse_vector_start(&core->keys.test, instance, groups->cost, t);
}

static void sample_edge(PrivateCore *core, Edge e) {
    const Groups *groups = &core->groups;
    for (uint32_t j = 0; j < groups->count; j++) {
        if ((core->levels[j][e.u] < groups->top || core->levels[j][e.v] < groups->top) &&
            noise_coin(&core->keys.coin, e) < group_at(groups, j).rate) {
            core->sampled[j][e.u][e.v] = core->sampled[j][e.v][e.u] = true;
        }
    }
}

static uint32_t up_degree(const PrivateCore *core, uint32_t j, uint32_t v) {
    uint32_t degree = 0;
    for (uint32_t w = 0; w < VERTICES; w++) {
        degree += core->sampled[j][v][w] && core->levels[j][w] >= core->levels[j][v];
    }
    return degree;
}

static void update_levels(PrivateCore *core, uint64_t t) {
    const Groups *groups = &core->groups;
    for (uint32_t j = 0; j < groups->count; j++) {
        double threshold = group_at(groups, j).threshold;
        for (uint32_t level = 0; level < groups->top; level++) {
            for (uint32_t v = 0; v < VERTICES; v++) {
                if (core->levels[j][v] == level &&
                    process_query(&core->svt[j][v], up_degree(core, j, v), threshold, t)) {
                    core->levels[j][v]++;
                    fresh_svt(core, j, v, t);
                }
            }
        }
    }
}

static void core_update(void *state, uint64_t t, const Edge *e) {
    if (e) {
        sample_edge(state, *e);
    }
    update_levels(state, t);
}

static void require_same_cores(void *state, const Publication *publication) {
    PrivateCore *core = state;
    const Groups *groups = &core->groups;
    for (uint32_t v = 0; v < VERTICES; v++) {
        double release = 1;
        for (uint32_t j = 0; j < groups->count; j++) {
            if (core->levels[j][v] == groups->top) {
                release = fmin(group_at(groups, j + 1).at_most, VERTICES - 1);
            }
        }
        REQUIRE(published_core(publication, v).value == release, "core of %u", v);
    }
}

typedef struct {
    Edge edge;
    uint32_t counter_u;
    uint32_t counter_v;
} Sampled;

typedef struct {
    Keys keys;
    Guess guess;
    SparseVector estimate_svt;
    SparseVector subsample_svt;
    double p;
    uint32_t j;
    uint32_t size;
    Sampled sample[EDGES];
} PrivateMatching;

static void keep_those_that_pass(PrivateMatching *m) {
    uint32_t size = 0;
    for (uint32_t i = 0; i < m->size; i++) {
        Sampled s = m->sample[i];
        if (s.counter_u <= m->guess.arboricity && s.counter_v <= m->guess.arboricity &&
            noise_coin(&m->keys.coin, s.edge) < m->p) {
            m->sample[size++] = s;
        }
    }
    m->size = size;
}

static void matching_update(void *state, uint64_t t, const Edge *e) {
    PrivateMatching *m = state;
    if (e) {
        for (Sampled *s = m->sample; s < m->sample + m->size; s++) {
            s->counter_u += s->edge.u == e->u || s->edge.u == e->v;
            s->counter_v += s->edge.v == e->u || s->edge.v == e->v;
        }
        m->sample[m->size++] = (Sampled){*e, 0, 0};
        keep_those_that_pass(m);
    }
    while (process_query(&m->estimate_svt, m->size, m->p * guess_size(&m->guess, m->j), t)) {
        m->j++;
    }
    if (!sparse_vector_exhausted(&m->estimate_svt) &&
        process_query(&m->subsample_svt, m->size, m->guess.capacity, t)) {
        m->p /= 2;
        keep_those_that_pass(m);
    }
}

static void require_same_matching(void *state, const Publication *publication) {
    PrivateMatching *m = state;
    REQUIRE(publication->board.matching.size.value == guess_size(&m->guess, m->j), "estimate");
}

typedef struct {
    void *state;
    void (*update)(void *state, uint64_t t, const Edge *e);
    void (*require_same)(void *state, const Publication *publication);
} Pseudocode;

/* The product skips runs of empty steps, and is saved and loaded now and then. */
static void run_side_by_side(const Options *options, Pseudocode plain) {
    Random random = {(uint64_t)options->seed};
    TestGraph graph = {0};
    graph_add_uniform(&graph, 0, VERTICES, EDGES, &random);
    Stream *stream = open_stream(options);
    uint64_t t = 0;
    for (size_t i = 0; i < graph.count; i++) {
        uint32_t pause = random_below(&random, 8) == 0 ? random_below(&random, 20) : 0;
        noted = &of_product;
        feed_edges(stream, &graph.edges[i], 1);
        stream = random_below(&random, 16) == 0 ? reload_stream(stream) : stream;
        feed_empty(stream, pause);
        noted = &of_pseudocode;
        for (uint32_t k = 0; k <= pause; k++) {
            plain.update(plain.state, ++t, k == 0 ? &graph.edges[i] : NULL);
        }
        REQUIRE(of_product.count == of_pseudocode.count && of_product.sum == of_pseudocode.sum,
                "seed %d parts at step %d", (int)options->seed, (int)t);
        plain.require_same(plain.state, stream_publication(stream));
    }
    stream_destroy(stream);
    graph_free(&graph);
}

START_TEST(cores_follow_the_pseudocode) {
    int topped_a_sampled_group = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        toy_noise = NOISES[seed / 2 % 4];
        Options options = toy_options(ANSWER_CORES, VERTICES, seed);
        PrivateCore core = {.keys = keys_of(&options, &REFERENCE_CORES),
                            .groups = groups_for(&options, options.epsilon)};
        const Groups *groups = &core.groups;
        ck_assert(groups->count > 2 && groups->count <= GROUPS && group_at(groups, 2).rate < 1);
        for (uint32_t cell = 0; cell < groups->count * VERTICES; cell++) {
            fresh_svt(&core, cell / VERTICES, cell % VERTICES, 1);
        }
        run_side_by_side(&options, (Pseudocode){&core, core_update, require_same_cores});
        topped_a_sampled_group += core.levels[2][0] == groups->top;
    }
    ck_assert_int_gt(topped_a_sampled_group, SEEDS / 2);
}
END_TEST

START_TEST(matching_follows_the_pseudocode) {
    int halved = 0;
    for (int seed = 0; seed < 8 * SEEDS; seed++) {
        toy_noise = NOISES[seed / 2 % 4];
        Options options = toy_options(ANSWER_MATCHING, VERTICES, seed);
        options.arboricity = 1 + (uint32_t)seed % 5;
        PrivateMatching m = {.keys = keys_of(&options, &REFERENCE_MATCHING), .p = 1};
        ck_assert(guess_for(&options, 0, options.epsilon / 2, &m.guess) == STATUS_OK);
        m.estimate_svt = sparse_vector_start(&m.keys.test, 0, m.guess.estimate, 1);
        m.subsample_svt =
            sparse_vector_start(&m.keys.test, UINT64_C(1) << 32, m.guess.subsample, 1);
        run_side_by_side(&options, (Pseudocode){&m, matching_update, require_same_matching});
        halved += m.p < 0.5;
    }
    ck_assert_int_gt(halved, SEEDS);
}
END_TEST

TEST_SUITE("reference pseudocode", cores_follow_the_pseudocode, matching_follows_the_pseudocode)
