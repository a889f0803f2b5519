/* Which column holds the times of a file's edges, and what they are. */
#ifndef DPGRAPH_READ_TIMES_H
#define DPGRAPH_READ_TIMES_H

#include "base/timestamp.h"
#include "read/layout.h"

/* Comes before the ends are chosen, so that they are sought in the other columns. */
Status time_column_as_chosen(Layout *layout, Sample *sample, const ReadOptions *options,
                             Problem *problem);

/* Comes after the ends are chosen. */
void time_column_guess(Layout *layout, Sample *sample);

Status time_of_row(const Layout *layout, const Record *row, Timestamp *time, Problem *problem);

#endif
