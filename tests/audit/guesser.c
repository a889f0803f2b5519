#include "audit/guesser.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#define LEARNING_RATE 0.6
#define CAUTION 8.0 /* pulls a leaf with few runs towards 0 */

enum {
    MOST_CUTS = 127,
    RUNS_FOR_CUTS = 4096,
    LEAVES = 1 << TREE_DEPTH
};

/* One note of every example, as the number of cuts that it is above. */
typedef struct {
    float cuts[MOST_CUTS];
    unsigned cut_count;
    uint8_t *bin;
} Column;

/* The slope and curvature of the logistic loss. */
typedef struct {
    double slope;
    double curvature;
} Pull;

typedef struct {
    Pull pull;
    double score;
    unsigned leaf;
} Example;

typedef struct {
    Column columns[MOST_NOTES];
    unsigned column_count;
    Example *examples;
    size_t count;
} Lesson;

void *audit_allocate(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block) {
        abort();
    }
    return block;
}

static int by_value(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Cuts crowd into both tails, where privacy is lost. */
static void choose_cuts(Column *column, const View *views, size_t count, unsigned note) {
    float sorted[RUNS_FOR_CUTS];
    count = count < RUNS_FOR_CUTS ? count : RUNS_FOR_CUTS;
    for (size_t i = 0; i < count; i++) {
        sorted[i] = views[i].notes[note];
    }
    qsort(sorted, count, sizeof *sorted, by_value);
    for (int i = 0; i < MOST_CUTS; i++) {
        float cut = sorted[(size_t)((double)count / (1 + exp(8 - 16.0 * i / (MOST_CUTS - 1))))];
        bool repeat = column->cut_count > 0 && cut == column->cuts[column->cut_count - 1];
        if (!repeat && cut < sorted[count - 1]) {
            column->cuts[column->cut_count++] = cut;
        }
    }
}

static uint8_t bin_of(const Column *column, float value) {
    unsigned bin = 0;
    for (unsigned stride = (MOST_CUTS + 1) / 2; stride > 0; stride /= 2) {
        bool above = bin + stride <= column->cut_count && value > column->cuts[bin + stride - 1];
        bin += above ? stride : 0;
    }
    return (uint8_t)bin;
}

static void add_pull(Pull *sum, Pull more) {
    sum->slope += more.slope;
    sum->curvature += more.curvature;
}

static double gain_of(double slope, double curvature) {
    return slope * slope / (curvature + CAUTION);
}

/* What splitting all `leaves` at the column's best cut would gain. */
static double best_cut(const Lesson *lesson, const Column *column, unsigned leaves, unsigned *cut) {
    Pull up_to[MOST_CUTS + 1][LEAVES / 2] = {{{0}}};
    for (size_t i = 0; i < lesson->count; i++) {
        add_pull(&up_to[column->bin[i]][lesson->examples[i].leaf], lesson->examples[i].pull);
    }
    for (unsigned bin = 1; bin <= column->cut_count; bin++) {
        for (unsigned leaf = 0; leaf < leaves; leaf++) {
            add_pull(&up_to[bin][leaf], up_to[bin - 1][leaf]);
        }
    }
    double best = 0;
    for (unsigned bin = 0; bin < column->cut_count; bin++) {
        double gain = 0;
        for (unsigned leaf = 0; leaf < leaves; leaf++) {
            Pull low = up_to[bin][leaf];
            Pull all = up_to[column->cut_count][leaf];
            gain += gain_of(low.slope, low.curvature) +
                    gain_of(all.slope - low.slope, all.curvature - low.curvature);
        }
        *cut = gain > best ? bin : *cut;
        best = fmax(best, gain);
    }
    return best;
}

static void deepen(Lesson *lesson, Tree *tree, int depth) {
    double best = 0;
    const Column *asked = NULL;
    unsigned chosen = 0;
    for (unsigned note = 0; note < lesson->column_count; note++) {
        const Column *column = &lesson->columns[note];
        unsigned cut = 0;
        double gain = column->cut_count > 0 ? best_cut(lesson, column, 1U << depth, &cut) : 0;
        if (gain > best) {
            best = gain;
            asked = column;
            chosen = cut;
            tree->note[depth] = note;
        }
    }
    tree->cut[depth] = asked ? asked->cuts[chosen] : INFINITY;
    for (size_t i = 0; asked && i < lesson->count; i++) {
        lesson->examples[i].leaf |= (unsigned)(asked->bin[i] > chosen) << depth;
    }
}

static Tree grow_tree(Lesson *lesson, const View *views) {
    for (size_t i = 0; i < lesson->count; i++) {
        Example *example = &lesson->examples[i];
        double belief = 1 / (1 + exp(-example->score));
        Pull pull = {(double)(i % 2) - belief, belief * (1 - belief)};
        example->pull = views[i].standing == VIEW_ORDINARY ? pull : (Pull){0, 0};
        example->leaf = 0;
    }
    Tree tree = {0};
    for (int depth = 0; depth < TREE_DEPTH; depth++) {
        deepen(lesson, &tree, depth);
    }
    Pull sums[LEAVES] = {{0}};
    for (size_t i = 0; i < lesson->count; i++) {
        add_pull(&sums[lesson->examples[i].leaf], lesson->examples[i].pull);
    }
    for (int leaf = 0; leaf < LEAVES; leaf++) {
        tree.leaf[leaf] = LEARNING_RATE * sums[leaf].slope / (sums[leaf].curvature + CAUTION);
    }
    for (size_t i = 0; i < lesson->count; i++) {
        lesson->examples[i].score += tree.leaf[lesson->examples[i].leaf];
    }
    return tree;
}

Guesser guesser_fit(const View *views, size_t count) {
    Lesson lesson = {.column_count = views[0].count, .count = count};
    lesson.examples = audit_allocate(count, sizeof *lesson.examples);
    uint8_t *bins = audit_allocate(count, lesson.column_count + 1);
    for (unsigned note = 0; note < lesson.column_count; note++) {
        Column *column = &lesson.columns[note];
        choose_cuts(column, views, count, note);
        column->bin = bins + note * count;
        for (size_t i = 0; i < count; i++) {
            column->bin[i] = bin_of(column, views[i].notes[note]);
        }
    }
    Guesser guesser;
    for (int tree = 0; tree < TREES; tree++) {
        guesser.trees[tree] = grow_tree(&lesson, views);
    }
    free(bins);
    free(lesson.examples);
    return guesser;
}

double guesser_score(const Guesser *guesser, const View *view) {
    double score = 0;
    for (const Tree *tree = guesser->trees; tree < guesser->trees + TREES; tree++) {
        unsigned leaf = 0;
        for (int depth = 0; depth < TREE_DEPTH; depth++) {
            leaf |= (unsigned)(view->notes[tree->note[depth]] > tree->cut[depth]) << depth;
        }
        score += tree->leaf[leaf];
    }
    return score;
}
