/* The sparse vector technique: tests of a private query against a public threshold, one test at
 * every step, of which at most `limit` come out "above". For queries of the stated sensitivity the
 * whole run costs `epsilon`. See docs/internals/sparse-vector.md.
 *
 * A test is above when query + step noise >= threshold + threshold noise. The step noise is a keyed
 * function of the step and of the aboves so far, and not of the query. So looking changes nothing,
 * a larger query is above no later than a smaller one, and a step that an upper bound on the query
 * rules out need not be visited. What a look returns is private: the only thing that may be
 * published is the step at which the true query was above. */
#ifndef DPGRAPH_NOISE_SPARSE_VECTOR_H
#define DPGRAPH_NOISE_SPARSE_VECTOR_H

#include "base/codec.h"
#include "noise/key.h"

typedef struct {
    double epsilon;
    double sensitivity;
    uint32_t limit;
} SparseVectorCost;

typedef struct {
    const NoiseKey *key;
    uint64_t instance;
    double threshold_noise;
    double step_scale;
    uint32_t limit;
    uint32_t aboves;
    uint64_t since; /* the step of the last above, or else the first step */
} SparseVector;

/* The key serves sparse vectors only, and outlives this one, which takes its labels from `instance`
 * to `instance + limit - 1`. */
SparseVector sparse_vector_start(const NoiseKey *key, uint64_t instance, SparseVectorCost cost,
                                 uint64_t first_step);

/* The first step from `from` on at which this query would be above. UINT64_MAX if there is none,
 * or if the aboves are used up. From 1 to about 150 draws. */
uint64_t sparse_vector_next_above(const SparseVector *test, double query, double threshold,
                                  uint64_t from);

/* The same, but only up to step `last`. A near `last` takes fewer draws. */
uint64_t sparse_vector_above_between(const SparseVector *test, double query, double threshold,
                                     uint64_t from, uint64_t last);

/* Whether this query would be above at just this step. */
bool sparse_vector_is_above(const SparseVector *test, double query, double threshold,
                            uint64_t step);

/* An upper bound worth scheduling by: at least `query`, and yet rarely above when `query` is not.
 */
double sparse_vector_ceiling(const SparseVector *test, double query, double threshold);

/* Must follow each above of the true query. The noise is then fresh, for this step too. */
void sparse_vector_count_above(SparseVector *test, uint64_t step);

bool sparse_vector_exhausted(const SparseVector *test);

/* Except with probability `beta`, each of `tests` tests has |step noise - threshold noise| at most
 * this. */
double sparse_vector_error(SparseVectorCost cost, double tests, double beta);

/* Loading follows `sparse_vector_start`; `step` is the last step that was run. */
void sparse_vector_save(const SparseVector *test, Writer *writer);
void sparse_vector_load(SparseVector *test, Reader *reader, uint64_t step);

#endif
