/* Refuses a stream that is too large before any of it is built. It looks at public values only. */
#ifndef DPGRAPH_STREAM_FOOTPRINT_H
#define DPGRAPH_STREAM_FOOTPRINT_H

#include "mechanism/options.h"

/* Memory for this many vertices, before any edge is kept. */
double footprint_bytes(const Options *options, uint32_t vertices);

/* Whether a stream that has memory for `held` vertices can have it for `vertices`. */
Status footprint_check(const Options *options, uint32_t vertices, uint32_t held, Problem *problem);

#endif
