/* Core numbers under release=once: a private peeling, and a model that reads its levels. */
#ifndef DPGRAPH_CORES_ONCE_ONCE_H
#define DPGRAPH_CORES_ONCE_ONCE_H

#include "mechanism/algorithm.h"

extern const Algorithm ONCE_CORES;

#endif
