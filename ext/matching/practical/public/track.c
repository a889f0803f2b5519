/* Privacy rests on `pay_for_alarm` alone. The other constants only shape the estimate; see
 * docs/internals/practical-matching.md for how they were fitted. */
#include "matching/practical/public/track.h"

#include <math.h>

#include "base/real.h"
#include "noise/hindsight.h"

/* Placing an alarm. Distances are in units of its scale. */
#define GAP 2.9          /* from the level up to the threshold */
#define FIRST_GAP 2.6    /* the same for the first alarm */
#define LEAST_SPAN 0.4   /* the budget is spread over at least this many e-folds of growth */
#define SMALL_SIZE 60.0  /* times 1 / epsilon: sizes below it are planned for as if they were it */
#define REACH 0.4        /* the size planned for, over the number of vertices */
#define LEAD 1.3         /* times the steps that the gap is expected to take */
#define FINEST_GAP 0.005 /* of the level; the proxy's own error is far larger */
#define LARGEST_SHARE 0.5
#define GROWING_SPAN 6.0
#define FEW_VERTICES 30.0 /* times 1 / epsilon: too few to tell anything, so more are expected */

/* Reading a ring. */
#define RING_BIAS 1.5
#define RING_VARIANCE 5.0
#define SPEED_DOUBT 1.2  /* variance of the growth, over the square of the growth expected */
#define SURPRISE 0.06    /* the same, over the square of the ring's distance from the forecast */
#define SPEED_MEMORY 0.2 /* weight of the earlier speed against the latest */
#define FARTHEST 1.4     /* gaps; the most growth that is forecast */
#define SLOWDOWN 0.5     /* speed falls as this power of the size */

/* Between rings. */
#define HEAD_START 0.1
#define RISE 0.6 /* of the gap: the most that the estimate gains without a ring */
#define MOVE 0.02

/* The range, as multiples of the estimate and of its standard error. */
#define LOW_FACTOR 0.79
#define HIGH_FACTOR 1.23
#define LOW_ERRORS 1.7
#define HIGH_ERRORS 1.8

/* An alarm takes a share of what is left, so no number of them overdraws. With 2 / scale spent on
 * each GAP * scale of growth, this scale gives each of `span` e-folds of the size an equal part. */
static double pay_for_alarm(Track *track, double span) {
    double size = track->level + SMALL_SIZE / (track->unspent + track->offset_epsilon);
    double even = sqrt(2 * size * span / (GAP * track->unspent));
    double finest = fmax(FINEST_GAP * track->level, 0.02) / (4 * GAP);
    double scale = fmax(fmax(even, finest), 2 / (LARGEST_SHARE * track->unspent));
    track->unspent -= 2 / scale;
    return scale;
}

static double span_ahead(const Track *track, uint32_t vertices, bool growing) {
    double size = track->level + SMALL_SIZE / (track->unspent + track->offset_epsilon);
    double span = real_log(REACH * vertices / size);
    return real_clamp(span + LEAST_SPAN, growing ? GROWING_SPAN : LEAST_SPAN, GROWING_SPAN);
}

static void place_alarm(Track *track, uint64_t step, double span) {
    double scale = pay_for_alarm(track, span);
    double next_whole = round(track->level) + 0.6; /* without noise, rings count whole edges */
    double gap = (track->rings > 0 ? GAP : FIRST_GAP) * scale;
    gap = fmax(gap, fmax(FINEST_GAP * track->level, next_whole - track->level));
    uint64_t lead = (uint64_t)real_clamp(LEAD * gap / track->speed, 1, (double)LONGEST_LEAD);
    track->setting = (AlarmSetting){step, track->level + gap, scale, lead};
}

Track track_start(double offset_epsilon, double alarms_epsilon, uint32_t vertices, uint64_t step) {
    Track track = {.offset_epsilon = offset_epsilon, .unspent = alarms_epsilon, .speed = 0.25};
    bool only_a_start = vertices * alarms_epsilon < FEW_VERTICES;
    place_alarm(&track, step, span_ahead(&track, vertices, only_a_start));
    return track;
}

static double gap_of(const Track *track) {
    return track->setting.threshold - track->level;
}

/* A filter of one variable: the ring's reading is weighed against the forecast. */
static void read_ring(Track *track, uint64_t step, double most) {
    AlarmSetting setting = track->setting;
    double steps = (double)(step - setting.start);
    double growth = fmin(track->speed * steps, FARTHEST * gap_of(track));
    double forecast = track->level + growth;
    double log_speedup =
        gap_of(track) / setting.scale + real_log(RING_BIAS / alarm_exposure(setting, step));
    double reading = track->level + setting.scale * hindsight_rise(log_speedup);
    double surprise = reading - forecast;
    double doubt = track->variance + SPEED_DOUBT * growth * growth + SURPRISE * surprise * surprise;
    double noise = RING_VARIANCE * setting.scale * setting.scale;
    double gain = track->rings > 0 ? doubt / (doubt + noise) : 1;
    double level = real_clamp(forecast + gain * surprise, track->level, fmax(most, track->level));

    double gained = fmax(level - track->level, gap_of(track) / 2);
    double memory = track->rings > 0 ? SPEED_MEMORY : 0;
    double before = fmin(gained / track->speed, 8 * steps);
    double slowdown = real_pow((level + gained) / (level + 2 * gained), SLOWDOWN);
    track->speed = fmin(slowdown * gained / (memory * before + (1 - memory) * steps), 1);
    track->level = level;
    track->variance = gain * noise;
}

void track_ring(Track *track, uint64_t step, uint32_t vertices, bool growing) {
    uint64_t unused = 0;
    track->floor = track_estimate(track, step - 1, &unused).value;
    read_ring(track, step, fmin(vertices, (double)step));
    track->rings++;
    place_alarm(track, step, span_ahead(track, vertices, growing));
}

/* The growth assumed since the last ring, in moves large enough to be worth a row of history. */
static double rise_by(const Track *track, uint64_t step, uint64_t *next_move) {
    double move = fmax(MOVE * track->setting.threshold, 1);
    double steps_each = ceil(move / track->speed);
    double most = track->rings > 0 ? floor(RISE * gap_of(track) / move) : 0;
    double moves = fmin(floor((double)(step - track->setting.start) / steps_each), most);
    double wait = (moves + 1) * steps_each;
    bool more = moves < most && wait <= 0x1p52;
    *next_move = more ? track->setting.start + (uint64_t)wait : UINT64_MAX;
    return fmin(moves, floor(0x1p52 / steps_each)) * move;
}

Estimate track_estimate(const Track *track, uint64_t step, uint64_t *next_move) {
    double rise = rise_by(track, step, next_move);
    double at_ring = fmin(track->level + HEAD_START * gap_of(track), (double)track->setting.start);
    double size = track->rings > 0 ? at_ring + rise : 0;
    double value = fmax(round(size), track->floor);
    double offset = 1 / track->offset_epsilon;
    double drift = track->rings > 0 ? gap_of(track) / 4 : gap_of(track);
    double error = sqrt(track->variance + 2 * offset * offset + drift * drift);
    double below = (1 - LOW_FACTOR) * value;
    double above = (HIGH_FACTOR - 1) * value;
    below = sqrt(below * below + LOW_ERRORS * LOW_ERRORS * error * error);
    above = sqrt(above * above + HIGH_ERRORS * HIGH_ERRORS * error * error);
    return (Estimate){value, fmax(floor(value - below), 0), ceil(value + above)};
}

void track_save(const Track *track, Writer *writer) {
    const double fields[] = {track->unspent, track->setting.threshold, track->setting.scale,
                             track->level,   track->variance,          track->speed,
                             track->floor};
    write_varint(writer, track->rings);
    write_varint(writer, track->setting.start);
    write_varint(writer, track->setting.lead);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        write_f64(writer, fields[i]);
    }
}

void track_load(Track *track, Reader *reader, uint64_t step) {
    double *const fields[] = {&track->unspent, &track->setting.threshold, &track->setting.scale,
                              &track->level,   &track->variance,          &track->speed,
                              &track->floor};
    track->rings = read_at_most(reader, step);
    track->setting.start = read_at_most(reader, step);
    track->setting.lead = read_at_most(reader, LONGEST_LEAD);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        *fields[i] = read_f64(reader);
        reader_require(reader, *fields[i] >= 0 && *fields[i] < 1e150);
    }
    reader_require(reader, track->unspent > 0 && track->setting.scale > 0 && gap_of(track) > 0);
    reader_require(reader, track->setting.lead >= 1 && track->speed > 1e-100 && track->speed <= 1);
}
