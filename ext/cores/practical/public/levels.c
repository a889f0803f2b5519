#include "cores/practical/public/levels.h"

#include <math.h>

#include "base/memory.h"
#include "base/real.h"
#include "noise/rung.h"

/* docs/internals/practical-cores.md says what each of these trades. */
#define MAX_COST 32.0 /* one count then ends a rung at once, so more would buy nothing */
#define FIRST_KAPPA 3.7
#define LATER_KAPPA 1.9
#define AMPLE_COST 14.0 /* half of any cost beyond this goes into patience */
#define MARGIN 0.5
#define MIN_SAMPLE 100.0
#define ORIGIN_PER_VERTEX 8
#define CREDIT_OFFSET 2.3
#define IDLE_SPAN 3.0

Levels levels_for(double epsilon, double eta) {
    double a = fmin(epsilon / 2, MAX_COST);
    double spare = fmax(0, a - AMPLE_COST) / 2;
    Levels levels = {.a = a,
                     .sample = fmax(MIN_SAMPLE, fmax(10, 5 / a) / eta),
                     .margin = MARGIN / a,
                     .kappa = {FIRST_KAPPA + spare, LATER_KAPPA + spare},
                     .census = census_for(1 / a)};
    levels.patience[0] = real_exp(levels.kappa[0]);
    levels.patience[1] = real_exp(levels.kappa[1]);
    return levels;
}

static Status add_vertices(Levels *levels, uint32_t vertices, uint64_t since) {
    size_t capacity = levels->capacity;
    RETURN_IF_FAILED(memory_reserve(&levels->level, &capacity, vertices, sizeof *levels->level));
    RETURN_IF_FAILED(
        memory_reserve(&levels->since, &levels->capacity, vertices, sizeof *levels->since));
    for (; levels->vertices < vertices; levels->vertices++) {
        levels->level[levels->vertices] = 0;
        levels->since[levels->vertices] = since;
    }
    return census_grow(&levels->census, vertices, since);
}

Status levels_grow(Levels *levels, uint32_t vertices, uint64_t step) {
    if (levels->origin == 0) {
        levels->origin = (uint64_t)vertices * ORIGIN_PER_VERTEX;
    }
    return add_vertices(levels, vertices, step - 1);
}

double levels_span(const Levels *levels, uint64_t from, uint64_t to) {
    Moment start = rung_clock(from + levels->origin);
    Moment end = rung_clock(to + levels->origin);
    return (end.head - start.head) + (end.tail - start.tail);
}

static void set_level(Levels *levels, uint32_t vertex, uint32_t level) {
    census_move(&levels->census, vertex, levels->level[vertex], level);
    levels->level[vertex] = level;
}

/* A rung ends when e^(a c) times the span of its last few counts is about the patience. So the
 * shorter it was, the more it must have counted. A later rung that lasted several doublings of the
 * stream most likely ended by noise alone. */
void levels_raise(Levels *levels, uint32_t vertex, uint64_t step) {
    uint32_t level = levels->level[vertex];
    double span = levels_span(levels, levels->since[vertex], step);
    double count = (levels->kappa[level > 0] + CREDIT_OFFSET + real_log(1 + 1 / span)) / levels->a;
    if (level > 0) {
        count /= 1 + span * span / (IDLE_SPAN * IDLE_SPAN);
    }
    double credit = fmax(1, count) / levels_rate(levels, level);
    set_level(levels, vertex, (uint32_t)fmin(level + credit + 0.5, levels->vertices));
    levels->since[vertex] = step;
}

void levels_save(const Levels *levels, Writer *writer) {
    write_varint(writer, levels->origin / ORIGIN_PER_VERTEX);
    for (uint32_t vertex = 0; vertex < levels->vertices; vertex++) {
        if (vertex % COHORT_SIZE == 0) {
            write_varint(writer, levels->census.cohorts[vertex / COHORT_SIZE].since);
        }
        write_varint(writer, levels->level[vertex]);
        write_varint(writer, levels->since[vertex]);
    }
}

Status levels_load(Levels *levels, Reader *reader, uint32_t vertices, uint64_t step) {
    levels->origin = read_at_most(reader, vertices) * ORIGIN_PER_VERTEX;
    RETURN_IF_FAILED(add_vertices(levels, vertices, 0));
    reader_require(reader, levels->origin > 0);
    for (uint32_t vertex = 0; vertex < vertices && reader->status == STATUS_OK; vertex++) {
        if (vertex % COHORT_SIZE == 0) {
            levels->census.cohorts[vertex / COHORT_SIZE].since = read_at_most(reader, step);
        }
        set_level(levels, vertex, (uint32_t)read_at_most(reader, vertices));
        levels->since[vertex] = read_at_most(reader, step);
    }
    return reader->status;
}

void levels_clear(Levels *levels) {
    memory_free(levels->level);
    memory_free(levels->since);
    census_clear(&levels->census);
}
