/* Vertices are graded instead of sorted. Those of one grade stay together: no order is known. */
#include "densest/practical/public/slices.h"

#include <string.h>

#include "base/memory.h"
#include "base/pace.h"
#include "base/real.h"

#define WIDENING 1.1     /* of the growth, from one slice to the next */
#define STEEP_DROP 128.0 /* grades; a slice that spans as many is cut, however few it adds */
#define CLIFF 96.0       /* grades that nobody has */

enum {
    GRADES_PER_DOUBLING_LOG = 8,
    GRADES = 30 << GRADES_PER_DOUBLING_LOG,
    WORK_PER_ESTIMATE = 16
};

typedef struct {
    uint32_t population[GRADES];
    uint8_t slice[GRADES];
    uint16_t of_vertex[];
} Grades;

/* The leading bits of a double are a logarithm. Grade 0 is the highest core. */
static uint16_t grade_of(double core) {
    double clamped = real_clamp(core, 0x1p-4, 0x1p25);
    uint64_t bits = 0;
    memcpy(&bits, &clamped, sizeof bits);
    return (uint16_t)(((1023 + 25) << GRADES_PER_DOUBLING_LOG) -
                      (bits >> (52 - GRADES_PER_DOUBLING_LOG)));
}

static bool cliff_follows(const Grades *grades, int grade) {
    int next = grade + 1;
    while (next < GRADES && grades->population[next] == 0) {
        next++;
    }
    return next < GRADES && next - grade > CLIFF;
}

static void group_grades(Slices *slices, Grades *grades, uint32_t vertices, SliceShape shape) {
    uint32_t size = 0;
    uint32_t before = 0;
    int cut_grade = 0;
    for (int grade = 0; size < vertices; grade++) {
        if (grades->population[grade] == 0) {
            continue;
        }
        size += grades->population[grade];
        grades->slice[grade] = (uint8_t)slices->count;
        bool cliff = cliff_follows(grades, grade);
        bool full = cliff || grade - cut_grade >= STEEP_DROP || size >= before * (1 + shape.growth);
        bool allowed = size >= shape.smallest && slices->count < MOST_SLICES - 1;
        if (size == vertices || (full && allowed)) {
            slices->ends_at_cliff[slices->count] = cliff;
            slices->size[slices->count++] = before = size;
            shape.growth *= WIDENING;
            cut_grade = grade;
        }
    }
}

static Status grade_vertices(Grades *grades, const ReleasedCores *cores, uint32_t vertices,
                             uint64_t step, const Interrupt *interrupt) {
    Pace pace = {interrupt, 0};
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        uint16_t grade = grade_of(cores->estimate(cores->levels, vertex, step).value);
        grades->of_vertex[vertex] = grade;
        grades->population[grade]++;
        RETURN_IF_FAILED(pace_add(&pace, WORK_PER_ESTIMATE));
    }
    return STATUS_OK;
}

Status slices_cut(Slices *slices, const ReleasedCores *cores, uint32_t vertices, uint64_t step,
                  SliceShape shape, const Interrupt *interrupt) {
    *slices = (Slices){.slice_of = memory_resize(NULL, vertices, sizeof *slices->slice_of)};
    Grades *grades = memory_zeroed(1, sizeof *grades + vertices * sizeof *grades->of_vertex);
    Status status = grades && slices->slice_of
                        ? grade_vertices(grades, cores, vertices, step, interrupt)
                        : STATUS_NO_MEMORY;
    if (status == STATUS_OK) {
        group_grades(slices, grades, vertices, shape);
        for (uint32_t vertex = 0; vertex < vertices; vertex++) {
            slices->slice_of[vertex] = grades->slice[grades->of_vertex[vertex]];
        }
    }
    memory_free(grades);
    return status;
}
