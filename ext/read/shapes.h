/* Files that would pass for an edge list, and give wrong edges. Each is refused with the option
 * that reads it. */
#ifndef DPGRAPH_READ_SHAPES_H
#define DPGRAPH_READ_SHAPES_H

#include "read/layout.h"

/* Comes before the titles and the header are sought. */
Status refuse_other_shapes(Layout *layout, Sample *sample, const ReadOptions *options,
                           Problem *problem);

/* FORMAT_SIF, FORMAT_ADJLIST or FORMAT_UNKNOWN, for a sample that has rows. */
Format likely_list_format(Sample *sample);

Status refuse_as(Format format, Problem *problem);

#endif
