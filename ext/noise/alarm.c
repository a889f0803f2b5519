#include "noise/alarm.h"

#include <math.h>

#include "base/limits.h"
#include "base/real.h"
#include "noise/draw.h"

/* Keeps rates finite and above zero. A clamp never widens a difference, so it costs no privacy. */
#define LARGEST_EXPONENT 200.0

static double weight_between(AlarmSetting setting, uint64_t after, uint64_t last) {
    return real_log1p((double)(last - after) / ((double)(after - setting.start) + setting.lead));
}

static void schedule(Alarm *alarm) {
    const AlarmSetting *setting = &alarm->setting;
    double exponent = ((alarm->query - setting->threshold) - alarm->offset) / setting->scale;
    alarm->rate = real_exp(real_clamp(exponent, -LARGEST_EXPONENT, LARGEST_EXPONENT));
    double age = (double)(alarm->since - setting->start) + setting->lead;
    double wait = ceil(age * real_expm1((alarm->limit - alarm->hazard) / alarm->rate));
    alarm->due = wait <= (double)MAX_STEPS ? alarm->since + (uint64_t)fmax(wait, 1) : UINT64_MAX;
}

double alarm_offset(const NoiseKey *key, uint64_t index, double epsilon) {
    return noise_laplace(key, index, 0) / epsilon;
}

Alarm alarm_set(const NoiseKey *key, uint64_t index, AlarmSetting setting, double offset,
                double query) {
    Alarm alarm = {.setting = setting,
                   .offset = offset,
                   .limit = noise_exponential(key, index, 0),
                   .since = setting.start,
                   .query = query};
    schedule(&alarm);
    return alarm;
}

void alarm_update(Alarm *alarm, double query, uint64_t step) {
    if (query != alarm->query) {
        alarm->hazard += alarm->rate * weight_between(alarm->setting, alarm->since, step - 1);
        alarm->since = step - 1;
        alarm->query = query;
        schedule(alarm);
    }
}

double alarm_exposure(AlarmSetting setting, uint64_t step) {
    return weight_between(setting, setting.start, step);
}

void alarm_save(const Alarm *alarm, Writer *writer) {
    write_f64(writer, alarm->hazard);
    write_varint(writer, alarm->since);
}

void alarm_load(Alarm *alarm, Reader *reader, uint64_t step) {
    double hazard = read_f64(reader);
    uint64_t since = read_at_most(reader, step);
    if (reader_require(reader, hazard >= 0 && hazard < INFINITY && since >= alarm->setting.start)) {
        alarm->hazard = hazard;
        alarm->since = since;
        schedule(alarm);
        reader_require(reader, alarm->due > step);
    }
}
