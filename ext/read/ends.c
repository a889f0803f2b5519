/* Chooses the two columns of a wider table by their values. docs/internals/reading.md gives the
 * reasons. */
#include "base/memory.h"
#include "read/pairs.h"

static Status take(const Table *table, const Pair *pair) {
    for (size_t end = 0; end < 2; end++) {
        table->layout->columns[end] = table->candidates->positions[pair->of[end]];
    }
    return STATUS_OK;
}

static Status advise(const Table *table, const Pair *pair, const char *doubt, Problem *problem) {
    Layout *layout = table->layout;
    Sample *sample = table->sample;
    take(table, pair);
    Excerpt ends[2];
    for (size_t end = 0; end < 2; end++) {
        ends[end] = field_excerpt(layout->has_header
                                      ? table->names[pair->of[end]]
                                      : record_field(sample_row(sample, 0), layout->columns[end]));
    }
    int u = (int)layout->columns[0] + 1;
    int v = (int)layout->columns[1] + 1;
    if (layout->has_header) {
        return refuse(problem, "the header '%s' %s; pass 'u=%d, v=%d' if they are %s and %s",
                      field_excerpt(layout->header).text, doubt, u, v, ends[0].text, ends[1].text);
    }
    layout->line = sample->rows[0].line;
    return refuse(problem,
                  "there is no header, and %s; pass 'u=%d, v=%d' if this row joins %s and %s, or "
                  "else the columns that hold its ends",
                  doubt, u, v, ends[0].text, ends[1].text);
}

static Status choose_under_header(const Table *table, Problem *problem) {
    Pair best = best_pair(table);
    bool fits = best.pairing.match == MATCH_CLEAR ||
                (best.named && best.pairing.match == MATCH_SHARED && !best.pairing.independent);
    bool sure = fits && pair_rank(table, &best) > 0 && !table->candidates->more &&
                !pair_has_rival(table, &best);
    return sure ? take(table, &best)
                : advise(table, &best, "does not show which two columns make an edge", problem);
}

static bool is_numeric(const Column *column) {
    return column->kind == VALUES_WHOLE || column->kind == VALUES_FRACTIONS;
}

/* Sorted files show few of the first column's ids, so it is enough that those are in the second. */
static bool first_two_draw_on_the_same_ids(const Table *table, const Pair *first) {
    const Column *u = &table->columns[0];
    const Column *v = &table->columns[1];
    if (u->kind != VALUES_WHOLE) {
        return first->pairing.shared > 0;
    }
    size_t fewer = u->distinct < v->distinct ? u->distinct : v->distinct;
    bool outruns = u->rises && u->most / 2 > v->most;
    return (10 * first->pairing.shared >= 3 * fewer && !first->pairing.independent && !outruns) ||
           (!u->ticks && !column_could_be_times(u) &&
            sample_is_keyed_by(table->sample, table->candidates->positions));
}

typedef enum {
    SIGN_NONE,
    SIGN_WEAK,  /* it rises in even steps, or could hold times or measurements */
    SIGN_STRONG /* dates, a name such as "time", or one word in every row */
} Sign;

/* What shows, apart from any overlap, that those of the first two columns which `best` leaves out
 * are no ends. */
static Sign sign_against_first_two(const Table *table, const Pair *best) {
    Sign weakest = SIGN_STRONG;
    for (size_t i = 0; i < 2; i++) {
        const Column *column = &table->columns[i];
        const Column *other = &table->columns[1 - i];
        bool word = column->kind == VALUES_NAMES && other->kind == VALUES_WHOLE &&
                    (column->distinct == 1 || i == 1);
        bool times = column_could_be_times(column) && !column_could_be_times(other);
        Sign sign =
            is_surely_no_end(table, i) || word || (times && column_could_be_unix_times(column))
                ? SIGN_STRONG
            : times || column->ticks || column->kind == VALUES_FRACTIONS || is_row_number(table, i)
                ? SIGN_WEAK
                : SIGN_NONE;
        weakest = !pair_has(best, i) && sign < weakest ? sign : weakest;
    }
    return weakest;
}

static bool fits_clearly_better(const Table *table, const Pair *first, const Pair *best) {
    const Pairing *pairing = &best->pairing;
    Sign sign = sign_against_first_two(table, best);
    Match match = believed_match(table, best);
    if (match == MATCH_CLEAR) {
        bool ample = pairing->overlap >= 0.33 || table->columns[best->of[0]].kind == VALUES_NAMES;
        bool apart = (first->pairing.shared == 0 && ample) || pairing->avoids_loops;
        return sign != SIGN_NONE ||
               (best->of[0] < 2 && apart && !first_two_draw_on_the_same_ids(table, first));
    }
    return sign == SIGN_STRONG && match >= MATCH_RANGE;
}

static bool may_fit_better(const Table *table, const Pair *first, const Pair *best) {
    const Pairing *pairing = &best->pairing;
    Sign sign = sign_against_first_two(table, best);
    const Column *u = &table->columns[0];
    bool small = pair_has_small_column(table, best);
    if (is_surely_no_end(table, 0) || is_surely_no_end(table, 1)) {
        return true;
    }
    if (first_two_draw_on_the_same_ids(table, first) && !is_row_number(table, 0)) {
        return false;
    }
    size_t rows = table->sample->size;
    bool clock = !pair_has(best, 0) && u->rises && column_has_gaps(u) && rows > SHARED_TO_TRUST;
    switch (believed_match(table, best)) {
    case MATCH_CLEAR:
        return true;
    case MATCH_SHARED:
        return small ? sign == SIGN_STRONG || ((sign || clock) && pairing->overlap >= 0.5)
                     : sign || clock || pairing->overlap >= (pairing->independent ? 0.5 : 0.33);
    case MATCH_RANGE:
        return sign || (!pair_has(best, 0) && u->rises && rows >= ROWS_TO_TRUST_A_PATTERN);
    default:
        return table->columns[best->of[0]].kind == table->columns[best->of[1]].kind &&
               (sign == SIGN_STRONG ||
                (sign && u->ticks && !small && rows >= ROWS_TO_TRUST_A_PATTERN));
    }
}

/* Knowledge graphs: a few names between two columns whose ids the sample seldom repeats. */
static bool may_have_relation_between(const Table *table, const Pair *first) {
    const Column *columns = table->columns;
    bool spelled_alike = columns[0].initial && columns[0].initial == columns[2].initial &&
                         columns[0].initial != columns[1].initial;
    return first->pairing.shared == 0 && columns[0].kind == VALUES_NAMES &&
           columns[1].kind == VALUES_NAMES && columns[2].kind == VALUES_NAMES &&
           columns[1].distinct < columns[2].distinct &&
           (spelled_alike || pair_of(table, 0, 2).pairing.shared > 0 ||
            (4 * columns[1].distinct <= columns[2].distinct &&
             columns[2].distinct < table->sample->size && table->candidates->count == 3));
}

/* In "Ann Lee Bo Chan", given names recur in columns 1 and 3, and family names in 2 and 4. */
static bool has_split_names(const Table *table, const Pair *first) {
    if (table->layout->dialect.separator != SEPARATOR_BLANKS || table->candidates->count < 4 ||
        first->pairing.overlap >= 0.2) {
        return false;
    }
    for (size_t i = 0; i < 4; i++) {
        if (table->columns[i].kind != VALUES_NAMES) {
            return false;
        }
    }
    return pair_of(table, 0, 2).pairing.shared > first->pairing.shared &&
           pair_of(table, 1, 3).pairing.shared > first->pairing.shared;
}

static Status choose_without_header(const Table *table, Problem *problem) {
    Pair first = pair_of(table, 0, 1);
    Pair best = best_pair(table);
    const Column *columns = table->columns;
    if (has_split_names(table, &first)) {
        table->layout->line = table->sample->rows[0].line;
        return refuse_split_names(sample_row(table->sample, 0), problem);
    }
    bool numbered = is_row_number(table, 0) && columns[1].kind == columns[2].kind;
    double lead = numbered ? 1 : 3;
    bool challenged = !(pair_has(&best, 0) && pair_has(&best, 1)) &&
                      (best.pairing.overlap >= lead * first.pairing.overlap ||
                       best.pairing.match < MATCH_SHARED || pair_rank(table, &first) < 0) &&
                      (first.pairing.match < MATCH_SHARED || best.pairing.match >= MATCH_SHARED ||
                       pair_rank(table, &first) < 0);
    if (challenged && fits_clearly_better(table, &first, &best) && !pair_has_rival(table, &best)) {
        return take(table, &best);
    }
    if (is_numeric(&columns[0]) != is_numeric(&columns[1]) ||
        (columns[0].kind == VALUES_WHOLE) != (columns[1].kind == VALUES_WHOLE)) {
        return advise(table, &best, "the first two columns hold different kinds of value", problem);
    }
    if (challenged && may_fit_better(table, &first, &best)) {
        return advise(table, &best, "another pair of columns fits better than the first two",
                      problem);
    }
    if (may_have_relation_between(table, &first)) {
        best = pair_of(table, 0, 2);
        return advise(table, &best, "the second column may hold relations", problem);
    }
    if (numbered && table->layout->dialect.separator != SEPARATOR_BLANKS &&
        first.pairing.overlap < 0.9) {
        bool weights = column_is_small(&columns[2]) || columns[1].distinct == 1;
        return advise(table, weights ? &first : &best, "the first column may hold row numbers",
                      problem);
    }
    return take(table, &first);
}

Status choose_ends(Layout *layout, Sample *sample, const Candidates *candidates, Problem *problem) {
    Table *table = table_survey(layout, sample, candidates);
    if (!table) {
        return STATUS_NO_MEMORY;
    }
    Status status = layout->has_header ? choose_under_header(table, problem)
                                       : choose_without_header(table, problem);
    memory_free(table);
    return status;
}

bool could_be_ends(Sample *sample, const size_t positions[2]) {
    size_t loops = 0;
    size_t fractions = 0;
    for (size_t i = 0; i < sample->size; i++) {
        const Record *row = sample_row(sample, i);
        Field u = record_field(row, positions[0]);
        Decimal unused;
        loops += field_equals(u, record_field(row, positions[1]));
        fractions += field_looks(u) == LOOKS_NUMERIC && decimal_scan(u.text, u.size, &unused);
    }
    return (loops < 2 || 4 * loops <= sample->size) && 2 * fractions <= sample->size;
}
