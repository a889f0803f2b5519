#include "read/survey.h"

#include <string.h>

enum {
    EARLIEST_TIME = 800000000, /* 1995 */
    RECENT_TIME = 1200000000,  /* 2008 */
    LATEST_TIME = 1999999999,  /* 2033 */
    LARGEST_RATING = 10,
    SMALLEST_TICK = 5,
    LOOPS_TO_MISS = 5, /* chance gives none of so many less than once in a hundred */
    TIES_TO_TRUST = 8
};

static size_t take_digits(Field *rest) {
    size_t count = 0;
    for (; rest->size > 0 && is_digit(*rest->text); rest->size--, rest->text++) {
        count++;
    }
    return count;
}

static char take_mark(Field *rest, const char *marks) {
    if (rest->size == 0 || !*rest->text || !strchr(marks, *rest->text)) {
        return 0;
    }
    rest->size--;
    return *rest->text++;
}

/* In any country's order: 2024-03-31, 3/31/24, 31.03.2024 or 14:05. */
static bool is_date(Field rest) {
    size_t first = take_digits(&rest);
    char mark = take_mark(&rest, "-/.:");
    size_t second = take_digits(&rest);
    if (first == 0 || first == 3 || first > 4 || !mark || second == 0 || second > 2) {
        return false;
    }
    bool again = take_mark(&rest, (char[]){mark, 0});
    size_t third = take_digits(&rest);
    if (mark == ':') {
        return first <= 2 && second == 2 && (rest.size == 0 || take_mark(&rest, " .Z+"));
    }
    return again &&
           (first == 4 ? third == 1 || third == 2 : third == 4 || (third == 2 && mark == '/')) &&
           (rest.size == 0 || take_mark(&rest, " T"));
}

static ValueKind kind_of(Field field) {
    Decimal unused;
    Looks looks = field_looks(field);
    return looks == LOOKS_EMPTY || looks == LOOKS_MISSING ? VALUES_NONE
           : looks == LOOKS_WHOLE                         ? VALUES_WHOLE
           : is_date(field)                               ? VALUES_DATES
           : decimal_scan(field.text, field.size, &unused) ||
                   (looks == LOOKS_NUMERIC && memchr(field.text, ',', field.size))
               ? VALUES_FRACTIONS
               : VALUES_NAMES;
}

static ValueKind usual_kind(const size_t tallies[VALUES_DATES + 1]) {
    size_t numbers = tallies[VALUES_WHOLE] + tallies[VALUES_FRACTIONS];
    if (tallies[VALUES_DATES] > numbers + tallies[VALUES_NAMES]) {
        return VALUES_DATES;
    }
    if (numbers <= tallies[VALUES_NAMES]) {
        return tallies[VALUES_NAMES] > 0 ? VALUES_NAMES : VALUES_NONE;
    }
    return 10 * tallies[VALUES_FRACTIONS] > numbers ? VALUES_FRACTIONS : VALUES_WHOLE;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    while (b > 0) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

void column_survey(Column *column, Sample *sample, size_t position) {
    size_t tallies[VALUES_DATES + 1] = {0};
    uint64_t step = 0;
    bool falls = false;
    column->least = INT64_MAX;
    column->most = INT64_MIN;
    for (size_t i = 0; i < sample->size; i++) {
        Field field = record_field(sample_row(sample, i), position);
        ValueKind kind = kind_of(field);
        tallies[kind]++;
        bool same_initial = field.size > 0 && (i == 0 || column->initial == *field.text);
        column->initial = (char)(same_initial ? *field.text : 0);
        column->sorted[i] = column->by_row[i] = kind == VALUES_NONE ? 0 : field_hash(field);
        int64_t value = 0;
        if (text_as_integer(field.text, field.size, &value)) {
            falls = falls || value < column->most;
            if (column->least < value) {
                step = common_divisor((uint64_t)value - (uint64_t)column->least, step);
            }
            column->least = value < column->least ? value : column->least;
            column->most = value > column->most ? value : column->most;
        }
    }
    hashes_sort(column->sorted, sample->size);
    column->distinct = 0;
    for (size_t i = 0; i < sample->size; i++) {
        column->distinct += column->sorted[i] != (i > 0 ? column->sorted[i - 1] : 0);
    }
    column->kind = usual_kind(tallies);
    column->rises = column->kind == VALUES_WHOLE && !falls && column->distinct > 1;
    column->ticks = column->rises && step >= SMALLEST_TICK && column->distinct > 2 &&
                    column->distinct < sample->size;
    column->counts_up = column->rises && column->distinct == sample->size &&
                        (uint64_t)column->most - (uint64_t)column->least == sample->size - 1 &&
                        (column->least == 0 || column->least == 1);
}

bool column_is_small(const Column *column) {
    return column->kind == VALUES_WHOLE && column->most <= LARGEST_RATING;
}

bool column_has_gaps(const Column *column) {
    return (double)column->most - (double)column->least >= 4 * (double)column->distinct;
}

/* Ids often count up from a round number such as 10^9, so early times must have gaps. */
bool column_could_be_unix_times(const Column *column) {
    int64_t least = column->least;
    int64_t most = column->most;
    for (; least > LATEST_TIME; least /= 1000) {
        most /= 1000;
    }
    return column->kind == VALUES_WHOLE && most <= LATEST_TIME &&
           least >= (column_has_gaps(column) ? EARLIEST_TIME : RECENT_TIME);
}

bool column_could_be_times(const Column *column) {
    return column_could_be_unix_times(column) ||
           (column->kind == VALUES_WHOLE && column->least >= 1900 && column->most <= 2050);
}

static size_t run_length(const uint64_t *sorted, size_t at, size_t rows) {
    size_t length = 1;
    while (at + length < rows && sorted[at + length] == sorted[at]) {
        length++;
    }
    return length;
}

static bool have_one_range(const Column *a, const Column *b) {
    double low = (double)(a->least > b->least ? a->least : b->least);
    double high = (double)(a->most < b->most ? a->most : b->most);
    double span =
        (double)a->most + (double)b->most - high - ((double)a->least + (double)b->least - low);
    return high - low > span / 2 && !column_is_small(a) && !column_is_small(b) && !b->rises;
}

static Match match_of(const Column *a, const Column *b, const Pairing *pairing, bool has_loops) {
    if (a->kind == VALUES_NAMES) {
        bool classes = has_loops && (pairing->independent || a->distinct <= LARGEST_RATING);
        return !classes && (pairing->overlap >= 0.2 || pairing->shared >= 3) ? MATCH_CLEAR
                                                                             : MATCH_KIND;
    }
    if (pairing->overlap < 0.2) {
        return have_one_range(a, b) ? MATCH_RANGE : MATCH_KIND;
    }
    bool far_from_zero = a->least > LARGEST_RATING && b->least > LARGEST_RATING;
    return pairing->avoids_loops || (far_from_zero && !pairing->independent) ? MATCH_CLEAR
                                                                             : MATCH_SHARED;
}

Pairing pairing_of(const Column *a, const Column *b, size_t rows) {
    Pairing pairing = {.match = MATCH_NONE};
    size_t loops = 0;
    size_t equal_pairs = 0;
    for (size_t i = 0; i < rows; i++) {
        loops += a->by_row[i] && a->by_row[i] == b->by_row[i];
    }
    for (size_t i = 0, j = 0; i < rows && j < rows;) {
        uint64_t left = a->sorted[i];
        uint64_t right = b->sorted[j];
        size_t in_a = left <= right ? run_length(a->sorted, i, rows) : 0;
        size_t in_b = right <= left ? run_length(b->sorted, j, rows) : 0;
        pairing.shared += left && left == right;
        equal_pairs += left ? in_a * in_b : 0;
        i += in_a;
        j += in_b;
    }
    if (pairing.shared > 0) {
        double by_chance = (double)equal_pairs / (double)rows;
        pairing.overlap =
            (double)pairing.shared / (double)(a->distinct + b->distinct - pairing.shared);
        pairing.independent = loops > 0 && 2 * (double)loops >= by_chance;
        pairing.avoids_loops = by_chance >= LOOPS_TO_MISS && 8 * (double)loops <= by_chance;
    }
    if (a->kind == b->kind && (a->kind == VALUES_WHOLE || a->kind == VALUES_NAMES) &&
        5 * loops <= rows) {
        pairing.match = match_of(a, b, &pairing, loops >= 2 && 20 * loops >= rows);
    }
    return pairing;
}

bool sample_is_keyed_by(Sample *sample, const size_t columns[2]) {
    size_t ties = 0;
    int64_t before[2] = {INT64_MIN, INT64_MIN};
    for (size_t i = 0; i < sample->size; i++) {
        const Record *row = sample_row(sample, i);
        int64_t now[2];
        if (!field_as_natural(record_field(row, columns[0]), &now[0]) ||
            !field_as_natural(record_field(row, columns[1]), &now[1]) || now[0] < before[0] ||
            (now[0] == before[0] && now[1] <= before[1])) {
            return false;
        }
        ties += now[0] == before[0];
        memcpy(before, now, sizeof now);
    }
    return ties >= TIES_TO_TRUST;
}
