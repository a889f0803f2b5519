/* The generated streams that every fit of the practical method draws from. */
#ifndef DPGRAPH_TESTS_CALIBRATE_STREAMS_H
#define DPGRAPH_TESTS_CALIBRATE_STREAMS_H

#include "support/families.h"

/* Free it with graph_free. */
Workload pick_workload(Random *random);

/* Picks anew how the edges are fed: by row, with or without empty steps, or in batches. */
void pick_feeding(Workload *workload, Random *random);

/* Half are near 1, and the rest go from `low` to `high`. */
double pick_epsilon(Random *random, double low, double high);

#endif
