/* One run of a game: the moves of the writer, and the notes of an observer who sees only the
 * publication, through the accessors that the companions use. */
#ifndef DPGRAPH_TESTS_AUDIT_TRIAL_H
#define DPGRAPH_TESTS_AUDIT_TRIAL_H

#include "audit/view.h"
#include "support/streams.h"

typedef struct {
    Options options;
    Edge secret; /* {0, 1} unless the game sets another */
    bool has_edge;
    Stream *stream;
    View view;
} Trial;

void trial_open(Trial *trial);
void trial_edge(Trial *trial, uint32_t u, uint32_t v);

/* The step in which the neighbours differ: the secret edge, or nothing. */
void trial_secret(Trial *trial);

/* Edges that both streams have, on the vertices from `first` on. */
void trial_clique(Trial *trial, uint32_t first, uint32_t size);
void trial_disjoint_edges(Trial *trial, uint32_t first, uint32_t edges);

/* Empty steps up to this one. */
void trial_wait_until(Trial *trial, double step);

const Publication *trial_shown(const Trial *trial);

/* Every run of a game must take the same number of notes. */
void note(Trial *trial, double value);

/* A vertex's row of g_cores as one number. */
double core_row(const Trial *trial, uint32_t vertex);

/* When a metric's first rows of g_history came, counting from the first after step `from`. */
void note_history_steps(Trial *trial, Metric metric, uint64_t from, int rows);

/* The same rows' values. */
void note_history_values(Trial *trial, Metric metric, uint64_t from, int rows);

void note_matching(Trial *trial);

/* The size of the released set, and whether it holds vertex 0 and vertex 1. */
void note_members(Trial *trial);

#endif
