/* Runs the stages of the guess, and chooses the two columns. */
#include "read/layout.h"

#include "read/shapes.h"
#include "read/times.h"

static bool is_vacant(const Profile *profile) {
    return profile->looks[LOOKS_EMPTY] == profile->rows;
}

const Record *layout_header(const Layout *layout, Sample *sample) {
    record_split_line(&sample->scratch, &layout->dialect, layout->header);
    return &sample->scratch;
}

static void add_candidate(Candidates *candidates, const Layout *layout, size_t position) {
    if (layout->time.known && layout->time.column == position) {
        return;
    }
    candidates->more = candidates->count == MAX_CANDIDATES;
    if (!candidates->more) {
        candidates->positions[candidates->count++] = position;
    }
}

/* With `by_name`, it leaves out the columns whose names rule out a vertex. */
static Candidates named_candidates(const Layout *layout, Sample *sample, bool by_name) {
    Candidates candidates = {.count = 0};
    size_t named = layout_header(layout, sample)->filled;
    for (size_t i = 0; i < named && !candidates.more && i < 4 * MAX_CANDIDATES; i++) {
        Field name = record_field(layout_header(layout, sample), i);
        Profile profile = sample_profile(sample, 0, i + layout->shift);
        bool row_numbers = i == 0 && named > 2 && profile.counts_up &&
                           field_is_one_of(name, (const char *const[]){"id", "#", "no", NULL});
        bool vacant = profile.rows > 0 && is_vacant(&profile);
        if (!vacant &&
            (!by_name || (name.size > 0 && !header_names_no_vertex(name) && !row_numbers))) {
            add_candidate(&candidates, layout, i + layout->shift);
        }
    }
    return candidates;
}

/* The first column counts up, and the next two could be the ends of an edge. */
static bool may_start_with_row_numbers(Sample *sample) {
    Profile second = sample_profile(sample, 0, 1);
    Profile third = sample_profile(sample, 0, 2);
    return sample->size >= 2 && sample_profile(sample, 0, 0).counts_up && !second.counts_up &&
           second.looks[LOOKS_WHOLE] == third.looks[LOOKS_WHOLE] &&
           second.looks[LOOKS_TEXT] == third.looks[LOOKS_TEXT];
}

static bool looks_like_matrix(const Layout *layout, Sample *sample) {
    return sample->size >= 3 && sample->width >= 3 &&
           sample_profile(sample, 0, layout->columns[0]).only_bits &&
           sample_profile(sample, 0, layout->columns[1]).only_bits &&
           sample_profile(sample, 0, sample->width - 1).only_bits;
}

static Status columns_by_elimination(Layout *layout, Sample *sample, Problem *problem) {
    Candidates candidates = named_candidates(layout, sample, true);
    if (candidates.count == 2) {
        layout->columns[0] = candidates.positions[0];
        layout->columns[1] = candidates.positions[1];
        return STATUS_OK;
    }
    if (candidates.count < 2) {
        candidates = named_candidates(layout, sample, false);
    }
    return candidates.count >= 2
               ? choose_ends(layout, sample, &candidates, problem)
               : refuse(problem,
                        "the header '%s' has no two columns that could make an edge; "
                        "check the separator",
                        field_excerpt(layout->header).text);
}

/* Neo4j numbers each kind of vertex on its own. */
static Status check_id_spaces(const Layout *layout, Sample *sample, Problem *problem) {
    const Record *header = layout_header(layout, sample);
    Field u = header_id_space(record_field(header, layout->columns[0]));
    Field v = header_id_space(record_field(header, layout->columns[1]));
    uint64_t starts[SAMPLE_ROWS];
    size_t rows = field_equals(u, v) ? 0 : sample->size;
    for (size_t i = 0; i < rows; i++) {
        starts[i] = field_hash(sample_field(sample, i, layout->columns[0]));
    }
    hashes_sort(starts, rows);
    for (size_t i = 0; i < rows; i++) {
        Field end = sample_field(sample, i, layout->columns[1]);
        if (hashes_hold(starts, rows, field_hash(end))) {
            return refuse(problem,
                          "the graph is bipartite, and '%s' is an id on both sides; pass 'u=%d, "
                          "v=%d' and keep the sides apart, as in SELECT u, 'v' || v",
                          field_excerpt(end).text, (int)layout->columns[0] + 1,
                          (int)layout->columns[1] + 1);
        }
    }
    return STATUS_OK;
}

static Status columns_by_header(Layout *layout, Sample *sample, const ReadOptions *options,
                                Problem *problem) {
    const Record *header = layout_header(layout, sample);
    size_t named = header->filled;
    ColumnPair pair = header_pair(header, options);
    bool unnamed = sample->width == header->count + 1;
    if (layout->dialect.separator != SEPARATOR_BLANKS || sample->width > named) {
        layout->width = named + layout->shift;
    }
    for (size_t end = 0; end < 2; end++) {
        layout->columns[end] =
            pair.columns[end] + (options->columns[end].number ? 0 : layout->shift);
    }
    bool believed = pair.kind == PAIR_NAMED ||
                    (pair.kind == PAIR_NUMBERED && could_be_ends(sample, layout->columns));
    Status status = believed ? STATUS_OK : columns_by_elimination(layout, sample, problem);
    if (pair.kind != PAIR_NAMED && status != STATUS_NO_MEMORY && !options->format &&
        looks_like_matrix(layout, sample)) {
        return refuse_as(FORMAT_MATRIX, problem);
    }
    RETURN_IF_FAILED(status);
    if (unnamed && !layout->shift && may_start_with_row_numbers(sample)) {
        return refuse(problem,
                      "the header '%s' is one name short, and the first column may hold row "
                      "numbers; pass 'u=%d, v=%d' if it does",
                      field_excerpt(layout->header).text, (int)layout->columns[0] + 2,
                      (int)layout->columns[1] + 2);
    }
    return column_is_chosen(&options->columns[0]) ? STATUS_OK
                                                  : check_id_spaces(layout, sample, problem);
}

static Status columns_by_position(Layout *layout, Sample *sample, const ReadOptions *options,
                                  Problem *problem) {
    Candidates candidates = {.count = 0};
    for (size_t i = 0; i < sample->width && i < MAX_CANDIDATES; i++) {
        Profile profile = sample_profile(sample, 0, i);
        if (!is_vacant(&profile) &&
            !(candidates.count == 1 && field_is_arrow(sample_field(sample, 0, i)))) {
            add_candidate(&candidates, layout, i);
        }
    }
    if (candidates.count < 2) {
        return STATUS_OK; /* the first row is then refused, with its cause */
    }
    layout->columns[0] = candidates.positions[0];
    layout->columns[1] = candidates.positions[1];
    if (candidates.count == 2 || layout->ends_come_first) {
        return STATUS_OK;
    }
    if (!options->format && looks_like_matrix(layout, sample)) {
        layout->line = sample->rows[0].line;
        return refuse_as(FORMAT_MATRIX, problem);
    }
    return choose_ends(layout, sample, &candidates, problem);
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
        return columns_by_position(layout, sample, options, problem);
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
                  "or give their positions from 1",
                  excerpt_of(top.text, top.size).text);
}

Status layout_guess(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem) {
    *layout = (Layout){.start = sample->text,
                       .line = sample->first_line,
                       .header = {.text = ""},
                       .columns = {0, 1}};
    RETURN_IF_FAILED(guess_dialect(layout, sample, options, problem));
    RETURN_IF_FAILED(read_preamble(layout, sample, options, problem));
    if (!layout->ends_come_first && !options->format && !column_is_chosen(&options->columns[0])) {
        RETURN_IF_FAILED(refuse_other_shapes(layout, sample, options, problem));
    }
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
    if (layout->time.known &&
        (layout->time.column == layout->columns[0] || layout->time.column == layout->columns[1])) {
        return refuse(problem,
                      "column %d holds an end, and cannot be the time too; correct time, "
                      "or name the columns u and v",
                      (int)layout->time.column + 1);
    }
    Profile last = sample_profile(sample, 0, sample->width - 1);
    if (layout->width > 0 && layout->width < sample->width && layout_has_number_ids(layout)) {
        layout->width = sample->width; /* extra columns that the header does not name */
    }
    Profile later = sample_profile(sample, 0, layout_last_end(layout) + 1);
    layout->has_later_words = later.looks[LOOKS_TEXT] > 0;
    layout->has_wide_rows = sample->width >= 2;
    layout->ends_with_integer = last.looks[LOOKS_WHOLE] + last.looks[LOOKS_EMPTY] == last.rows;
    return STATUS_OK;
}
