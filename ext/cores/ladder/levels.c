#include "cores/ladder/levels.h"

#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/real.h"

#define KAPPA 3.0

Levels levels_for(double epsilon, double eta) {
    double a = fmin(epsilon / 2, 8);
    return (Levels){.a = a, .sample = fmax(100, 5 / (eta * a))};
}

static Status reserve(Levels *levels, size_t count) {
    size_t capacity[3] = {levels->capacity, levels->capacity, levels->capacity};
    RETURN_IF_FAILED(memory_reserve(&levels->level, &capacity[0], count, sizeof(float)));
    RETURN_IF_FAILED(memory_reserve(&levels->climb, &capacity[1], count, sizeof(Climb)));
    RETURN_IF_FAILED(memory_reserve(&levels->at_level, &capacity[2], count, sizeof(uint32_t)));
    levels->capacity = capacity[0];
    return STATUS_OK;
}

Status levels_grow(Levels *levels, uint32_t vertices, uint64_t step) {
    RETURN_IF_FAILED(reserve(levels, vertices));
    levels->origin = levels->origin ? levels->origin : vertices;
    for (uint32_t vertex = levels->vertices; vertex < vertices; vertex++) {
        levels->level[vertex] = 0;
        levels->climb[vertex] = (Climb){.since = step - 1};
        levels->at_level[vertex] = 0;
    }
    levels->vertices = vertices;
    return STATUS_OK;
}

static void set_level(Levels *levels, uint32_t vertex, float level) {
    uint32_t last = levels->vertices - 1;
    uint32_t from = (uint32_t)levels->level[vertex];
    uint32_t to = (uint32_t)level < last ? (uint32_t)level : last;
    levels->level[vertex] = (uint32_t)level > last ? (float)(last & ~1U) : level;
    levels->at_level[from] -= from > 0;
    levels->at_level[to] += to > 0;
    levels->above_peak += from <= levels->peak && to > levels->peak;
    while (levels->above_peak > levels->peak) {
        levels->above_peak -= levels->at_level[++levels->peak];
    }
}

double levels_patience(const Levels *levels, uint32_t vertex) {
    (void)vertex;
    return real_exp(KAPPA + levels->a / 2) * 1.2;
}

void levels_raise(Levels *levels, uint32_t vertex, uint64_t step) {
    Climb *climb = &levels->climb[vertex];
    double pace = (double)(step + levels->origin) / (double)(step - climb->since);
    double scale = -real_expm1(-levels->a) * pace;
    double credit = KAPPA / levels->a;
    for (int round = 0; round < 3; round++) {
        credit = fmax(1, (KAPPA - 0.5 + real_log(credit * scale)) / levels->a);
    }
    double level = levels->level[vertex];
    double raised = fmin(level + credit / levels_rate(levels, level), levels->vertices - 1);
    set_level(levels, vertex, (float)fmax(level, raised));
    *climb = (Climb){step, climb->rungs + 1};
}

static Estimate around(const Levels *levels, double level) {
    double spread = 3 / levels->a + 0.2 * level;
    return (Estimate){round(level * 10) / 10, floor(fmax(0, level - spread)), ceil(level + spread)};
}

static Estimate estimate(const void *state, uint32_t vertex, uint64_t step) {
    const Levels *levels = state;
    if (levels->climb[vertex].rungs == 0) {
        return around(levels, fmin(0.3 * (double)step / levels->vertices, 1 / levels->a));
    }
    return around(levels, levels->level[vertex]);
}

void levels_post(const Levels *levels, ReleasedCores *cores) {
    *cores = (ReleasedCores){.levels = levels,
                             .estimate = estimate,
                             .degeneracy = around(levels, levels->peak),
                             .resolution = 5 / levels->a,
                             .peak = levels->peak};
}

void levels_save(const Levels *levels, Writer *writer) {
    write_varint(writer, levels->origin);
    for (uint32_t vertex = 0; vertex < levels->vertices; vertex++) {
        write_f64(writer, levels->level[vertex]);
        write_varint(writer, levels->climb[vertex].since);
        write_varint(writer, levels->climb[vertex].rungs);
    }
}

Status levels_load(Levels *levels, Reader *reader, uint32_t vertices, uint64_t step) {
    levels->origin = read_at_most(reader, vertices);
    RETURN_IF_FAILED(levels_grow(levels, vertices, 1));
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        double level = read_f64(reader);
        if (!reader_require(reader, level >= 0 && level <= vertices - 1)) {
            break;
        }
        set_level(levels, vertex, (float)level);
        levels->climb[vertex].since = read_at_most(reader, step);
        levels->climb[vertex].rungs = read_at_most(reader, step);
    }
    return reader->status;
}

void levels_clear(Levels *levels) {
    memory_free(levels->level);
    memory_free(levels->climb);
    memory_free(levels->at_level);
}
