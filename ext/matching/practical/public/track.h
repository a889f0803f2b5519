/* The public half of the practical matching: where the next alarm stands, what it may cost, and
 * what the rings so far say about the size. It sees steps and vertex counts, never an edge. */
#ifndef DPGRAPH_MATCHING_PRACTICAL_PUBLIC_TRACK_H
#define DPGRAPH_MATCHING_PRACTICAL_PUBLIC_TRACK_H

#include "mechanism/board.h"
#include "noise/alarm.h"

typedef struct {
    double offset_epsilon;
    double unspent; /* after the current alarm is paid for */
    uint64_t rings;
    AlarmSetting setting;
    double level;    /* the size at the last ring */
    double variance; /* of `level` */
    double speed;    /* the growth expected in a step */
    double floor;    /* the size shown before that ring; what is shown never falls */
} Track;

/* The first alarm tests the steps after `step`. */
Track track_start(double offset_epsilon, double alarms_epsilon, uint32_t vertices, uint64_t step);

/* Takes in a ring, and pays for the next alarm. `growing` says that more vertices are likely. */
void track_ring(Track *track, uint64_t step, uint32_t vertices, bool growing);

/* Also gives the next step at which the estimate moves without a ring, or UINT64_MAX. */
Estimate track_estimate(const Track *track, uint64_t step, uint64_t *next_move);

void track_save(const Track *track, Writer *writer);

/* The caller sets `offset_epsilon`. */
void track_load(Track *track, Reader *reader, uint64_t step);

#endif
