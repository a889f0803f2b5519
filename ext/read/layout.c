/* Runs the stages of the guess, and chooses the two columns. */
#include "read/layout.h"

#include "read/times.h"

enum {
    SURVEYED_COLUMNS = 16,
    ROWS_TO_TRUST_COUNTING = 20
};

static const char NAME_THE_COLUMNS[] = "say which columns hold the vertices, as in 'u=1, v=2'";

static bool is_vacant(const Profile *profile) {
    return profile->looks[LOOKS_EMPTY] == profile->rows;
}

const Record *layout_header(const Layout *layout, Sample *sample) {
    record_split_line(&sample->scratch, &layout->dialect, layout->header);
    return &sample->scratch;
}

/* Leaves out what cannot be a vertex, and hopes for two columns to remain. */
static bool eliminate_columns(Layout *layout, Sample *sample, size_t shift) {
    size_t found = 0;
    size_t named = layout_header(layout, sample)->filled;
    for (size_t i = 0; i < named && found <= 2; i++) {
        Field name = record_field(layout_header(layout, sample), i);
        Profile profile = sample_profile(sample, 0, i + shift);
        bool row_numbers = i == 0 && named > 2 && profile.counts_up &&
                           field_is_one_of(name, (const char *const[]){"id", "#", "no", NULL});
        bool vacant = profile.rows > 0 && is_vacant(&profile);
        if (name.size > 0 && !header_names_no_vertex(name) && !row_numbers && !vacant &&
            !(layout->time.known && layout->time.column == i + shift)) {
            layout->columns[found++ % 2] = i + shift;
        }
    }
    return found == 2;
}

/* The first column counts up, and the next two could be the ends of an edge. */
static bool may_start_with_row_numbers(Sample *sample, size_t rows_needed) {
    Profile second = sample_profile(sample, 0, 1);
    Profile third = sample_profile(sample, 0, 2);
    return sample->size >= rows_needed && sample_profile(sample, 0, 0).counts_up &&
           !second.counts_up && second.looks[LOOKS_WHOLE] == third.looks[LOOKS_WHOLE] &&
           second.looks[LOOKS_TEXT] == third.looks[LOOKS_TEXT];
}

static bool looks_like_matrix(const Layout *layout, Sample *sample) {
    return sample->size >= 3 && sample->width >= 3 &&
           sample_profile(sample, 0, layout->columns[0]).only_bits &&
           sample_profile(sample, 0, layout->columns[1]).only_bits &&
           sample_profile(sample, 0, sample->width - 1).only_bits;
}

static Status columns_by_header(Layout *layout, Sample *sample, const ReadOptions *options,
                                Problem *problem) {
    const Record *header = layout_header(layout, sample);
    size_t named = header->filled;
    ColumnPair pair = header_pair(header, options);

    bool unnamed = sample->width == header->count + 1;
    size_t shift = layout->shift;
    if (layout->dialect.separator != SEPARATOR_BLANKS || sample->width > named) {
        layout->width = named + shift;
    }
    Excerpt shown = excerpt_of(layout->header.text, layout->header.size);
    if (pair.kind == PAIR_NAMED || pair.kind == PAIR_NUMBERED) {
        layout->columns[0] = pair.columns[0] + (options->columns[0].number ? 0 : shift);
        layout->columns[1] = pair.columns[1] + (options->columns[1].number ? 0 : shift);
    } else if (pair.kind == PAIR_SEVERAL || !eliminate_columns(layout, sample, shift)) {
        return refuse(problem, "the header '%s' does not show which two columns make an edge; %s",
                      shown.text, NAME_THE_COLUMNS);
    }
    if (pair.kind != PAIR_NAMED && looks_like_matrix(layout, sample)) {
        return refuse(problem, "the rows look like an adjacency matrix; export an edge list, or %s",
                      NAME_THE_COLUMNS);
    }
    if (unnamed && !shift && may_start_with_row_numbers(sample, 2)) {
        return refuse(problem,
                      "the header '%s' is one name short, and the first column may hold "
                      "row numbers; %s",
                      shown.text, NAME_THE_COLUMNS);
    }
    return STATUS_OK;
}

static bool is_arrow(Sample *sample, size_t column) {
    static const char *const ARROWS[] = {"->", "--", "-", "<->", "-->", "=>", "\xe2\x86\x92", NULL};
    return field_is_one_of(record_field(sample_row(sample, 0), column), ARROWS);
}

/* With no header, the first two columns are the ends, unless they look like something else. */
static const char *doubt_about_first_two(const Layout *layout, Sample *sample) {
    Profile u = sample_profile(sample, 0, layout->columns[0]);
    Profile v = sample_profile(sample, 0, layout->columns[1]);
    if (profile_is_numbered_ids(&u) != profile_is_numbered_ids(&v) ||
        profile_is_numeric(&u) != profile_is_numeric(&v)) {
        return "the first two columns hold different kinds of value";
    }
    if (looks_like_matrix(layout, sample)) {
        return "the rows look like an adjacency matrix";
    }
    bool spreadsheet = layout->dialect.separator != SEPARATOR_BLANKS;
    if (spreadsheet && may_start_with_row_numbers(sample, ROWS_TO_TRUST_COUNTING)) {
        return "the first column may hold row numbers";
    }
    return NULL;
}

static Status columns_by_position(Layout *layout, Sample *sample, Problem *problem) {
    size_t found = 0;
    size_t columns[2] = {0, 1};
    for (size_t i = 0; i < sample->width && i < SURVEYED_COLUMNS && found < 2; i++) {
        Profile profile = sample_profile(sample, 0, i);
        if (!is_vacant(&profile) && !(layout->time.known && layout->time.column == i) &&
            !(found == 1 && is_arrow(sample, i))) {
            columns[found++] = i;
        }
    }
    if (found < 2) {
        return STATUS_OK; /* the first row is then refused, with its cause */
    }
    layout->columns[0] = columns[0];
    layout->columns[1] = columns[1];
    const char *doubt = sample->width > columns[1] + 1 && !layout->matrix_market
                            ? doubt_about_first_two(layout, sample)
                            : NULL;
    if (doubt) {
        layout->line = sample->rows[0].line;
        return refuse(problem, "there is no header, and %s; %s", doubt, NAME_THE_COLUMNS);
    }
    return STATUS_OK;
}

static Status choose_columns(Layout *layout, Sample *sample, const ReadOptions *options,
                             Problem *problem) {
    const ColumnChoice *chosen = options->columns;
    if (chosen[0].number && chosen[1].number) {
        layout->columns[0] = chosen[0].number - 1;
        layout->columns[1] = chosen[1].number - 1;
        return STATUS_OK;
    }
    layout->width = sample->width;
    if (!layout->has_header) {
        return columns_by_position(layout, sample, problem);
    }
    Status status = columns_by_header(layout, sample, options, problem);
    layout->line -= status != STATUS_OK; /* the header's */
    return status;
}

static Status check_chosen_names(Layout *layout, Sample *sample, const ReadOptions *options,
                                 Problem *problem) {
    const ColumnChoice *chosen = options->columns;
    if (!*chosen[0].name && !*chosen[1].name) {
        return STATUS_OK;
    }
    ColumnPair pair = {PAIR_NONE, {0, 0}};
    if (layout->has_header) {
        pair = header_pair(layout_header(layout, sample), options);
    }
    if (pair.kind != PAIR_NONE && pair.columns[0] != pair.columns[1]) {
        return STATUS_OK;
    }
    Field top = layout->has_header ? layout->header
                : sample->size > 0 ? sample_row(sample, 0)->whole
                                   : (Field){.text = ""};
    layout->line -= layout->has_header;
    return refuse(problem,
                  "u and v must name two columns of the header, which reads '%s'; correct them, "
                  "or give numbers, as in 'u=1, v=2'",
                  excerpt_of(top.text, top.size).text);
}

Status layout_guess(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem) {
    *layout = (Layout){.start = sample->text, .line = sample->first_line, .columns = {0, 1}};
    RETURN_IF_FAILED(guess_dialect(layout, sample, options, problem));
    RETURN_IF_FAILED(read_preamble(layout, sample, options, problem));
    RETURN_IF_FAILED(guess_top(layout, sample, options, problem));
    RETURN_IF_FAILED(check_chosen_names(layout, sample, options, problem));
    layout->shift =
        layout->has_header && sample->width == layout_header(layout, sample)->count + 1 &&
        sample_profile(sample, 0, 0).counts_up && record_field(sample_row(sample, 0), 0).quote;
    RETURN_IF_FAILED(time_column_as_chosen(layout, sample, options, problem));
    RETURN_IF_FAILED(choose_columns(layout, sample, options, problem));
    time_column_guess(layout, sample);
    for (size_t end = 0; end < 2; end++) {
        Profile profile = sample_profile(sample, 0, layout->columns[end]);
        bool numbers = layout->matrix_market || profile_is_numbered_ids(&profile);
        layout->ids[end] = options->ids ? options->ids : numbers ? IDS_NUMBERS : IDS_NAMES;
    }
    Profile last = sample_profile(sample, 0, sample->width - 1);
    if (layout->width > 0 && layout->width < sample->width && layout_has_number_ids(layout)) {
        layout->width = sample->width; /* extra columns that the header does not name */
    }
    layout->ends_with_integer = last.looks[LOOKS_WHOLE] + last.looks[LOOKS_EMPTY] == last.rows;
    return STATUS_OK;
}
