#include "support/graphs.h"
#include "support/streams.h"
#include "support/suite.h"

START_TEST(finds_a_clique) {
    TestGraph graph = {0};
    graph_add_clique(&graph, 0, 130);
    Options options = seeded_options(METHOD_PRACTICAL, ANSWER_CORES, 1, 1000, 1);
    Stream *stream = open_stream(&options);
    feed_edges(stream, graph.edges, graph.count);
    uint64_t digest = publication_digest(stream);
    stream = reload_stream(stream);
    ck_assert_uint_eq(publication_digest(stream), digest);
    ck_assert_double_eq_tol(published_degeneracy(stream_publication(stream)), 129, 50);
    ck_assert_double_lt(published_core(stream_publication(stream), 500).value, 20);
    stream_destroy(stream);
    graph_free(&graph);
}
END_TEST

TEST_SUITE("ladder", finds_a_clique)
