#include "cores/practical/public/evidence.h"

#include <math.h>

#include "base/real.h"

/* Each clue stops at the edge of what the model was fitted on. Beyond it, cores are taken to grow
 * in proportion to levels. */
#define MOST_NOISE 40.0
#define MOST_GRADE 128.0

#define CROWD_GRADES 6
#define LEAST_SHARE 0.6 /* of a large core, below which its members' levels hardly ever fall */
#define SMALL_CORE 12.0 /* in units of noise; members of a smaller core may not have risen */

static double model_scale(const Levels *levels) {
    return fmax(1, levels->census.unit / MOST_NOISE);
}

static float grade_clue(double grade) {
    return (float)(fmin(grade, MOST_GRADE) / 64);
}

static float ratio_clue(double above, double below, double limit) {
    return (float)real_clamp(real_log(above / below), -limit, limit);
}

void evidence_overview(const Levels *levels, uint64_t step, Overview *overview) {
    const Census *census = &levels->census;
    overview->step = step;
    overview->clues[CLUE_NOISE] = ratio_clue(fmin(1 / levels->a, MOST_NOISE), 1, INFINITY) / 2;
    overview->clues[CLUE_ALL_RISEN] = (float)sqrt((double)census->risen / census->vertices);
    overview->clues[CLUE_ALL_GRADE] = grade_clue((double)census->grade_sum / census->vertices);
    overview->clues[CLUE_PEAK] = grade_clue(census_grade(census, census->peak));
    overview->at_least[census->top_grade + 1] = 0;
    for (uint32_t grade = census->top_grade + 1; grade-- > 0;) {
        overview->at_least[grade] = overview->at_least[grade + 1] + census->at_grade[grade];
    }
    overview->ceiling = SMALL_CORE * census->unit;
    for (uint32_t grade = census->top_grade; grade > 0; grade--) {
        double core = census_level_of_grade(census, grade) / LEAST_SHARE;
        if (core <= overview->ceiling) {
            break;
        }
        overview->ceiling = fmax(overview->ceiling, fmin(core, overview->at_least[grade] - 1.0));
    }
}

/* The empty places of the last cohort are taken to hold average vertices. */
CohortClass evidence_cohort(const Levels *levels, uint32_t vertex, uint64_t step) {
    const Census *census = &levels->census;
    const Cohort *cohort = &census->cohorts[vertex / COHORT_SIZE];
    uint32_t end = (vertex / COHORT_SIZE + 1) * COHORT_SIZE;
    double missing =
        end > census->vertices ? (end - census->vertices) / (double)census->vertices : 0;
    double grade = (cohort->grade_sum + missing * (double)census->grade_sum) / COHORT_SIZE;
    float age = (float)real_clamp(64 * levels_span(levels, cohort->since, step), 1, 4096);
    return (CohortClass){.grade = (uint8_t)(2 * sqrt(fmin(grade, MOST_GRADE)) + 0.5),
                         .age = (uint8_t)((leading_bits(age) - leading_bits(1)) / 4),
                         .late = cohort->since > 0};
}

static double at_least(const Levels *levels, const Overview *overview, int grade) {
    bool past_top = grade > (int)levels->census.top_grade;
    return past_top ? 0 : overview->at_least[grade > 0 ? grade : 0];
}

Evidence evidence_for_vertex(const Levels *levels, const Overview *overview, uint32_t grade,
                             CohortClass cohort) {
    const Census *census = &levels->census;
    Evidence evidence = {.level = census_level_of_grade(census, grade),
                         .ceiling = overview->ceiling,
                         .scale = model_scale(levels)};
    float *clues = evidence.clues;
    memcpy(clues, overview->clues, sizeof overview->clues);
    clues[CLUE_COHORT_GRADE] = (float)cohort.grade / 16;
    clues[CLUE_COHORT_AGE] = (float)cohort.age / 16;
    clues[CLUE_COHORT_LATE] = cohort.late;
    if (grade == 0) {
        return evidence;
    }
    double height = evidence.level + census->unit;
    double lower = at_least(levels, overview, (int)grade - CROWD_GRADES) + 1;
    double level = at_least(levels, overview, (int)grade) + 1;
    double higher = at_least(levels, overview, (int)grade + CROWD_GRADES) + 1;
    clues[CLUE_RISEN] = 1;
    clues[CLUE_GRADE] = grade_clue(grade);
    clues[CLUE_OVER_PEAK] = ratio_clue(height, census->peak + census->unit, 2);
    clues[CLUE_PEERS] = ratio_clue(lower, height, 3) / 2;
    clues[CLUE_HEADROOM] = 2 * ratio_clue(overview->ceiling, evidence.level, 0.5);
    clues[CLUE_RARITY] = ratio_clue(level, levels->vertices, 10) / 5;
    clues[CLUE_CROWD_BELOW] = ratio_clue(lower, level, 4) / 2;
    clues[CLUE_CROWD_ABOVE] = ratio_clue(level, higher, 4) / 2;
    return evidence;
}

/* That of the middle one of the `peak` highest vertices, in a cohort of which only the age is
 * known. */
Evidence evidence_for_degeneracy(const Levels *levels, uint64_t step) {
    Overview overview;
    evidence_overview(levels, step, &overview);
    uint32_t grade = levels->census.top_grade;
    while (grade > 0 && 2 * overview.at_least[grade] <= levels->census.peak) {
        grade--;
    }
    CohortClass middle = evidence_cohort(levels, levels->vertices / 2, step);
    Evidence evidence = evidence_for_vertex(levels, &overview, grade,
                                            (CohortClass){.age = middle.age, .late = middle.late});
    evidence.clues[CLUE_DEGENERACY] = 1;
    return evidence;
}
