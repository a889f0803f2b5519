/* A threshold test that needs no bound on the number of steps. At the k-th step after it is set,
 * an alarm rings with probability 1 - exp(-w * exp((query - threshold - offset) / scale)), where
 * w = ln((k + lead) / (k - 1 + lead)). The weights telescope, so the step is known ahead while the
 * query stands still. Only that step may be published, once it has come.
 *
 * - Queries that move by at most 1 either way: a run of alarms that share one offset costs the
 *   offset's epsilon, and 2 / scale for each that rings.
 * - A count that one edge raises by 1 from some step on: an alarm with an offset of its own, drawn
 *   at an epsilon of 1 / scale, costs 1 / scale in all.
 *
 * See docs/alarm.md. */
#ifndef DPGRAPH_NOISE_ALARM_H
#define DPGRAPH_NOISE_ALARM_H

#include "base/codec.h"
#include "noise/key.h"

/* Public. */
typedef struct {
    uint64_t start; /* the last step before the first test */
    double threshold;
    double scale;
    double lead; /* at least 1 */
} AlarmSetting;

/* Private. */
typedef struct {
    AlarmSetting setting;
    double offset;
    double limit;   /* it rings when the hazard reaches this Exp(1) draw */
    double hazard;  /* summed up to step `since` */
    uint64_t since; /* the query has stood still after this step */
    double query;
    double rate;
    uint64_t due; /* when it rings if the query stays; UINT64_MAX for never */
} Alarm;

/* Laplace noise of scale 1 / epsilon. Offsets and alarms each need a key of their own. */
double alarm_offset(const NoiseKey *key, uint64_t index, double epsilon);

Alarm alarm_set(const NoiseKey *key, uint64_t index, AlarmSetting setting, double offset,
                double query);

/* The query has this value from `step` on; `step` is at most `due`. */
void alarm_update(Alarm *alarm, double query, uint64_t step);

/* The sum of the weights up to `step`. Public. */
double alarm_exposure(AlarmSetting setting, uint64_t step);

/* Loading follows `alarm_set` with the current query; `step` is the last step that was run. */
void alarm_save(const Alarm *alarm, Writer *writer);
void alarm_load(Alarm *alarm, Reader *reader, uint64_t step);

#endif
