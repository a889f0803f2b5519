/* The practical matching: alarms and measurements on a proxy of sensitivity 1. It costs its share
 * of epsilon however many steps and vertices come. See docs/internals/practical-matching.md. */
#ifndef DPGRAPH_MATCHING_PRACTICAL_PRACTICAL_H
#define DPGRAPH_MATCHING_PRACTICAL_PRACTICAL_H

#include "mechanism/algorithm.h"

extern const Algorithm PRACTICAL_MATCHING;

#endif
