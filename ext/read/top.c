/* Tells titles and the header from the first edge. Taking an edge for a title would lose it in
 * silence, so a row is passed over only on evidence. */
#include <string.h>

#include "read/layout.h"

static const size_t FIRST_TWO[2] = {0, 1};

static bool holds_number(const Record *row) {
    for (size_t i = 0; i < row->count; i++) {
        if (field_looks(record_field(row, i)) == LOOKS_WHOLE) {
            return true;
        }
    }
    return false;
}

static bool names_the_time(const Record *row, const ReadOptions *options) {
    size_t column = 0;
    return *options->time.name && row->filled > 2 &&
           header_find_column(row, &options->time, &column);
}

/* Whether the row has a word above a column of numbers. */
static bool heads_numbers(Sample *sample, size_t index) {
    for (size_t column = 0; column < sample->width && column < TITLE_ROWS; column++) {
        if (field_looks(record_field(sample_row(sample, index), column)) == LOOKS_TEXT) {
            Profile below = sample_profile(sample, index + 1, column);
            if (profile_is_numeric(&below) && 2 * below.looks[LOOKS_EMPTY] < below.rows) {
                return true;
            }
        }
    }
    return false;
}

static bool is_surely_an_edge(Sample *sample, size_t index) {
    const Record *row = sample_row(sample, index);
    if (row->kind != RECORD_FIELDS || row->has_attributes ||
        (field_looks(record_field(row, 0)) == LOOKS_WHOLE &&
         field_is_number(record_field(row, 1)))) {
        return true;
    }
    return sample_recurs(sample, index, FIRST_TWO);
}

/* In a file with every other line empty, a gap is wider than the next one. */
static bool followed_by_gap(const Sample *sample, size_t index) {
    const SampleRow *rows = &sample->rows[index];
    uint64_t usual = index + 2 < sample->size ? rows[2].line - rows[1].line : 1;
    return index + 1 < sample->size && rows[1].line - rows[0].line > usual;
}

static bool is_title(Sample *sample, size_t index) {
    if (sample->width == 0 || index + 1 >= sample->size || index >= TITLE_ROWS ||
        is_surely_an_edge(sample, index)) {
        return false;
    }
    const Record *row = sample_row(sample, index);
    bool fits = row->filled >= 2 && record_has_width(row, sample->width);
    if (field_is_number(record_field(row, 0))) {
        return false;
    }
    if (holds_number(row) && row->filled >= 2) { /* "Contacts 2024" */
        return heads_numbers(sample, index) && (followed_by_gap(sample, index) || !fits);
    }
    if (!fits) { /* without a gap, "Mary Ann Bob" over names may be an edge */
        return row->filled < 2 || followed_by_gap(sample, index) || heads_numbers(sample, index);
    }
    /* The upper of two rows of words over numbers. */
    return index < 2 && heads_numbers(sample, index) &&
           !holds_number(sample_row(sample, index + 1)) &&
           sample->rows[index + 1].filled == sample->width &&
           !sample_recurs(sample, index + 1, FIRST_TWO) && heads_numbers(sample, index + 1);
}

/* user1,user2 is a header over alice,bob, but may be an edge over user3,user4. */
static HasHeader judge_numbered(Sample *sample, size_t index, const ColumnPair *pair) {
    Field stem = record_field(sample_row(sample, index), pair->columns[0]);
    stem.size--;
    bool alike = index + 1 == sample->size;
    for (size_t i = index + 1; i < sample->size && !alike; i++) {
        Field id = record_field(sample_row(sample, i), pair->columns[0]);
        alike = stem.size == 0 ? id.size == 1
                               : id.size > stem.size && memcmp(id.text, stem.text, stem.size) == 0;
    }
    return !alike ? HEADER_YES : stem.size == 0 ? HEADER_NO : HEADER_UNSURE;
}

/* Whether the second column below this row repeats a few words, as relations do. */
static bool heads_relations(Sample *sample, size_t index) {
    size_t repeats = 0;
    for (size_t i = index + 2; i < sample->size; i++) {
        repeats += field_equals(sample_field(sample, i, 1), sample_field(sample, i - 1, 1));
    }
    return sample->width == 3 && repeats > 0 && 8 * repeats >= sample->size &&
           field_looks(sample_field(sample, index + 1, 2)) == LOOKS_TEXT;
}

/* Two names that are not seen again, over more names. */
static HasHeader judge_names(Sample *sample, size_t index) {
    const Record *row = sample_row(sample, index);
    Field u = record_field(row, 0);
    Field v = record_field(row, 1);
    if (header_names_a_vertex(u) || header_names_a_vertex(v) || header_names_no_vertex(u) ||
        header_names_no_vertex(v)) {
        return HEADER_UNSURE;
    }
    if (index + 1 == sample->size || (field_digits(u) > 0 && field_digits(v) > 0) ||
        memchr(u.text, '@', u.size)) {
        return HEADER_NO;
    }
    bool blanks = sample->dialect.separator == SEPARATOR_BLANKS; /* such files seldom have one */
    return blanks && !followed_by_gap(sample, index) && !heads_relations(sample, index)
               ? HEADER_NO
               : HEADER_UNSURE;
}

/* pandas calls columns 0 and 1 when they have no names, and leaves its index without one. */
static HasHeader judge_numbers(Sample *sample, size_t index) {
    const Record *row = sample_row(sample, index);
    bool unnamed = record_field(row, 0).size == 0;
    bool counting =
        field_is_one_of(record_field(row, unnamed), (const char *const[]){"0", NULL}) &&
        field_is_one_of(record_field(row, unnamed + 1U), (const char *const[]){"1", NULL});
    Profile below = sample_profile(sample, index + 1, 0);
    if (counting && unnamed && below.counts_up) {
        return HEADER_YES;
    }
    bool over_names = below.rows > 0 && below.looks[LOOKS_TEXT] == below.rows;
    return counting && over_names ? HEADER_UNSURE : HEADER_NO;
}

static HasHeader judge(Sample *sample, size_t index, const ReadOptions *options) {
    const Record *row = sample_row(sample, index);
    if (row->kind != RECORD_FIELDS || row->has_attributes || row->filled < 2) {
        return HEADER_NO;
    }
    if (names_the_time(row, options)) {
        return HEADER_YES;
    }
    ColumnPair pair = header_pair(row, options);
    if (pair.kind != PAIR_NAMED && holds_number(row)) {
        return judge_numbers(sample, index);
    }
    bool recurs = sample_recurs(sample, index, pair.kind == PAIR_NONE ? FIRST_TWO : pair.columns);
    if (pair.kind == PAIR_NAMED) {
        return !recurs || heads_numbers(sample, index) ? HEADER_YES : HEADER_UNSURE;
    }
    if (recurs) {
        return HEADER_NO;
    }
    if (heads_numbers(sample, index) || pair.kind == PAIR_SEVERAL) {
        return HEADER_YES;
    }
    row = sample_row(sample, index);
    if (sample->width > 2 && field_is_number(record_field(row, sample->width - 1))) {
        return HEADER_NO;
    }
    return pair.kind == PAIR_NUMBERED ? judge_numbered(sample, index, &pair)
                                      : judge_names(sample, index);
}

/* The first row that names the columns, with nothing above it that is surely an edge. */
static bool find_named_header(Sample *sample, const ReadOptions *options, size_t *index) {
    bool chosen = *options->columns[0].name || *options->columns[1].name;
    bool blanks = sample->dialect.separator == SEPARATOR_BLANKS;
    for (size_t i = 0; i < sample->size && i < TITLE_ROWS; i++) {
        const Record *row = sample_row(sample, i);
        bool prose = blanks && row->count > sample->width + 1; /* "Calls from here to there" */
        PairKind kind = prose ? PAIR_NONE : header_pair(row, options).kind;
        bool plain = kind == PAIR_NAMED || (!prose && !chosen && names_the_time(row, options)) ||
                     (kind != PAIR_NONE && heads_numbers(sample, i));
        if (plain && (chosen || judge(sample, i, options) == HEADER_YES)) {
            *index = i;
            return true;
        }
        if (is_surely_an_edge(sample, i)) {
            break;
        }
    }
    return false;
}

static bool names_columns(Sample *sample, const ReadOptions *options, Field line) {
    Record *row = &sample->scratch;
    record_split_line(row, &sample->dialect, line);
    return row->kind == RECORD_FIELDS && row->filled == sample->width &&
           (header_pair(row, options).kind != PAIR_NONE || names_the_time(row, options));
}

/* SNAP and NumPy put the header in the last comment above the edges. One that names no known pair
 * may be a remark, and is kept only as a hint. */
static bool find_commented_header(Layout *layout, Sample *sample, const ReadOptions *options,
                                  size_t first) {
    Field comment = {.size = 0};
    for (const char *at = sample->text; at < sample->rows[first].start;) {
        const Record *row = sample_row_at(sample, at);
        comment = row->kind == RECORD_COMMENT ? row->whole : comment;
        at = row->next;
    }
    if (comment.size == 0) {
        return false;
    }
    Field body = comment_body(&sample->dialect, comment);
    layout->header = names_columns(sample, options, body) ? body : comment;
    if (!names_columns(sample, options, layout->header)) {
        record_split_line(&sample->scratch, &sample->dialect, body);
        bool fits = sample->scratch.filled == sample->width && !holds_number(&sample->scratch);
        Field word = record_field(&sample->scratch, 0);
        bool prose = sample->dialect.separator == SEPARATOR_BLANKS && !header_names_a_time(word) &&
                     !memchr(word.text, '_', word.size);
        layout->header = fits && !prose ? body : (Field){.text = ""};
        return false;
    }
    /* "#a,#b" may be an edge between hashtags. */
    return field_looks(record_field(sample_row(sample, first), 0)) != LOOKS_TEXT ||
           !memchr(body.text, *comment.text, body.size);
}

static void start_at(Layout *layout, Sample *sample, const char *start, uint64_t line) {
    layout->start = sample->text = start;
    layout->line = sample->first_line = line;
    sample_split(sample, sample->dialect);
}

static void start_below(Layout *layout, Sample *sample, size_t index) {
    const Record *row = sample_row(sample, index);
    start_at(layout, sample, row->next, sample->rows[index].line + row->lines);
}

static void take_header(Layout *layout, Sample *sample, size_t index) {
    layout->has_header = true;
    layout->header = sample_row(sample, index)->whole;
    layout->header.size += (size_t)(layout->header.text - sample->rows[index].start);
    layout->header.text = sample->rows[index].start;
    start_below(layout, sample, index);
}

Status guess_top(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem) {
    size_t first = 0;
    if (sample->size == 0 || options->header == HEADER_NO || layout->matrix_market) {
        return STATUS_OK;
    }
    if (find_named_header(sample, options, &first)) {
        take_header(layout, sample, first);
        return STATUS_OK;
    }
    while (is_title(sample, first)) {
        first++;
    }
    HasHeader verdict = judge(sample, first, options);
    if (verdict != HEADER_YES && find_commented_header(layout, sample, options, first)) {
        layout->has_header = true;
        start_at(layout, sample, sample->rows[first].start, sample->rows[first].line);
    } else if (verdict == HEADER_YES || options->header == HEADER_YES) {
        take_header(layout, sample, first);
    } else if (verdict == HEADER_UNSURE) {
        Field row = sample_row(sample, first)->whole;
        layout->line = sample->rows[first].line;
        return refuse(problem, "'%s' may be a header or an edge; pass header=yes or header=no",
                      excerpt_of(row.text, row.size).text);
    } else if (first > 0) {
        start_below(layout, sample, first - 1);
    }
    return STATUS_OK;
}
