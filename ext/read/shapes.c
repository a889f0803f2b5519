#include "read/shapes.h"

#include <inttypes.h>
#include <string.h>

#include "read/formats/cells.h"
#include "read/formats/matrix.h"

enum {
    WIDEST_USUAL_ROW = 8,    /* of numbers, in an edge list */
    FEWEST_COUNTED_EDGES = 8 /* below that, an edge often equals the counts by chance */
};

Status refuse_as(Format format, Problem *problem) {
    static const char *const LOOKS[] = {
        [FORMAT_DIMACS] = "DIMACS without its p line",
        [FORMAT_METIS] = "METIS, with each vertex's neighbours below a line of counts",
        [FORMAT_SIF] = "Cytoscape's SIF, with a relation between a vertex and its neighbours",
        [FORMAT_ADJLIST] = "an adjacency list, each a vertex and then its neighbours",
        [FORMAT_MATRIX] = "an adjacency matrix",
        [FORMAT_TWO_ROWS] = "a 2 x E array, with an edge in each column"};
    return refuse(problem,
                  "the rows look like %s; pass 'format=%s', or name the columns u and v if each "
                  "row is one edge",
                  LOOKS[format], format_name(format));
}

static bool names_its_columns(Sample *sample, const ReadOptions *options) {
    for (size_t i = 0; i < sample->size && i < TITLE_ROWS; i++) {
        const Record *row = sample_row(sample, i);
        if (row->count <= 8 * WIDEST_USUAL_ROW && header_pair(row, options).kind == PAIR_NAMED) {
            return true;
        }
    }
    return false;
}

/* A small square of numbers may be a few weighted edges, unless it has a matrix's zeros. */
static bool has_pattern_of_matrix(Sample *sample, const MatrixShape *shape) {
    size_t first = shape->top + shape->has_header;
    size_t left = shape->has_row_labels;
    bool symmetric = true;
    bool even_diagonal = true;
    size_t zeros = 0;
    for (size_t i = 0; i < shape->columns; i++) {
        for (size_t j = 0; j < shape->columns; j++) {
            Field cell = sample_field(sample, first + i, left + j);
            symmetric = symmetric && field_equals(cell, sample_field(sample, first + j, left + i));
            even_diagonal &= i != j || field_equals(cell, sample_field(sample, first, left));
            zeros += cell_of(cell) == CELL_ZERO;
        }
    }
    bool zero_corner = cell_of(sample_field(sample, first, left)) == CELL_ZERO;
    return (even_diagonal && zero_corner) || (symmetric && (even_diagonal || zeros > 0)) ||
           2 * zeros > shape->columns * shape->columns;
}

static bool rows_are_labelled_like_columns(Sample *sample, const MatrixShape *shape) {
    bool alike = shape->has_header && shape->has_row_labels;
    for (size_t i = 0; i < 3 && alike; i++) {
        Field row = sample_field(sample, shape->top + 1 + i, 0);
        Field cell = sample_field(sample, shape->top + 1 + i, 1);
        alike = row.size > 0 && cell_of(cell) != CELL_OTHER &&
                sample->rows[shape->top + 1 + i].count > shape->columns &&
                labels_are_alike(row, sample_field(sample, shape->top, shape->has_corner + i));
    }
    return alike;
}

static bool is_matrix(Sample *sample, const ReadOptions *options) {
    MatrixShape shape = matrix_shape(sample, options);
    size_t first = shape.top + shape.has_header;
    size_t rows = sample->size - first;
    size_t zero_starts = 0;
    if (shape.columns < 3 || rows < 2) {
        return false;
    }
    if (rows_are_labelled_like_columns(sample, &shape)) {
        return true;
    }
    for (size_t i = first; i < sample->size; i++) {
        const Record *row = sample_row(sample, i);
        const Field *cells = row->fields + shape.has_row_labels;
        if (!record_has_width(row, shape.columns + shape.has_row_labels)) {
            return false;
        }
        for (const Field *cell = cells; cell < row->fields + record_kept(row); cell++) {
            if (cell_of(*cell) == CELL_OTHER) {
                return false;
            }
        }
        zero_starts += cell_of(cells[0]) == CELL_ZERO && cell_of(cells[1]) == CELL_ZERO &&
                       cells[0].size + cells[1].size > 0;
    }
    if (sample->whole ? rows == shape.columns : rows <= shape.columns) {
        bool wide = shape.columns > WIDEST_USUAL_ROW;
        bool named = names_its_columns(sample, options); /* or two vertices are called u and v */
        return (wide && !named) || (sample->whole && (wide || shape.has_row_labels || !named) &&
                                    has_pattern_of_matrix(sample, &shape));
    }
    return zero_starts >= 2 && 4 * zero_starts >= rows && shape.columns > 3 &&
           !names_its_columns(sample, options);
}

/* The share of the values in two rows that stand in both. */
static double overlap_of_rows(Sample *sample, size_t first, size_t width) {
    size_t distinct = 0;
    size_t shared = 0;
    for (size_t i = 0; i < 2 * width; i++) {
        Field value = sample_field(sample, first + i / width, i % width);
        size_t equal = 0;
        while (!field_equals(value, sample_field(sample, first + equal / width, equal % width))) {
            equal++;
        }
        distinct += equal == i;
        for (size_t j = 0; equal == i && i < width && j < width; j++) {
            if (field_equals(value, sample_field(sample, first + 1, j))) {
                shared++;
                break;
            }
        }
    }
    return (double)shared / (double)distinct;
}

/* Ids are, unlike ids beside weights and Unix times. */
static bool are_of_one_size(Sample *sample, size_t first) {
    size_t width = sample->rows[first].filled;
    size_t shortest = SIZE_MAX;
    size_t longest = 0;
    for (size_t i = 0; i < 2 * width; i++) {
        size_t size = sample_field(sample, first + i / width, i % width).size;
        shortest = size < shortest ? size : shortest;
        longest = size > longest ? size : longest;
    }
    return longest <= shortest + 2;
}

static bool are_two_rows_from(Sample *sample, size_t first, bool counted) {
    size_t width = sample->rows[first].filled;
    if (!sample->whole || sample->size != first + 2 || sample->rows[first + 1].filled != width ||
        width < 3) {
        return false;
    }
    bool numbers = record_is_whole_from(sample_row(sample, first), 1) &&
                   record_is_whole_from(sample_row(sample, first + 1), 1);
    if (numbers && (width > WIDEST_USUAL_ROW || counted)) {
        return true;
    }
    size_t seen = width < 4 * WIDEST_USUAL_ROW ? width : 4 * WIDEST_USUAL_ROW;
    for (size_t i = 0; i < seen; i++) {
        Field upper = sample_field(sample, first, i);
        Field lower = sample_field(sample, first + 1, i);
        if ((width <= 5 && field_equals(upper, lower)) ||
            (!numbers && (field_looks(upper) != LOOKS_TEXT || field_looks(lower) != LOOKS_TEXT))) {
            return false;
        }
    }
    if (numbers ? width > 4 && are_of_one_size(sample, first) : width > 6) {
        return true;
    }
    bool starts_with_loop =
        field_equals(sample_field(sample, first, 0), sample_field(sample, first, 1));
    return starts_with_loop || overlap_of_rows(sample, first, seen) >= (width == 3   ? 1
                                                                        : width <= 5 ? 0.6
                                                                                     : 0.2);
}

static bool is_two_rows(Sample *sample) {
    if (!sample->last && sample->size == 1) { /* the second row passes the window's end */
        return sample->rows[0].filled > MAX_COLUMNS;
    }
    bool corner = sample_field(sample, 0, 0).size == 0;
    bool counted = sample->size == 3 && sample->rows[0].count > 4 &&
                   record_counts_up(sample_row(sample, 0), corner);
    return are_two_rows_from(sample, counted, counted);
}

static bool is_dimacs(Sample *sample) {
    size_t edges = 0;
    for (size_t i = 0; i < sample->size; i++) {
        const Record *row = sample_row(sample, i);
        Field tag = record_field(row, 0);
        bool edge = (field_is(tag, "e") || field_is(tag, "a")) && row->filled >= 3 &&
                    field_is_number(row->fields[1]) && field_is_number(row->fields[2]);
        if (!edge && !field_is_one_of(tag, (const char *const[]){"c", "n", "v", "t", NULL})) {
            return false;
        }
        edges += edge;
    }
    return edges > 0 && edges < sample->size && sample->dialect.separator == SEPARATOR_BLANKS;
}

Status refuse_split_names(const Record *row, Problem *problem) {
    return refuse(
        problem,
        "the names in '%s' hold spaces, and nothing shows where the first ends; write "
        "the file with tabs or commas between them (delimiter in NetworkX), or quote them",
        field_excerpt(row->whole).text);
}

/* NetworkX's attributes follow the two ends, or a multigraph's numbered key. */
static bool has_words_before_attributes(const Record *row) {
    size_t brace = 0;
    while (brace < record_kept(row) &&
           (row->fields[brace].size == 0 || *row->fields[brace].text != '{')) {
        brace++;
    }
    return brace > 2 && brace < record_kept(row) && row->whole.text[row->whole.size - 1] == '}' &&
           !field_is_number(record_field(row, 0)) &&
           (brace > 3 || !field_is_number(row->fields[2]));
}

static Status refuse_line_of_counts(Layout *layout, Sample *sample, Problem *problem) {
    const Record *row = sample->size > 2 ? sample_row(sample, 0) : NULL;
    int64_t vertices = 0;
    int64_t edges = 0;
    if (!row || row->filled < 2 || row->filled > 3 ||
        !field_as_natural(record_field(row, 0), &vertices) ||
        !field_as_natural(row->fields[row->filled - 1], &edges) ||
        (row->filled == 3 && !field_equals(record_field(row, 0), row->fields[1]))) {
        return STATUS_OK;
    }
    int64_t most = 0;
    int64_t least = INT64_MAX;
    for (size_t i = 1; i < sample->size; i++) {
        row = sample_row(sample, i);
        for (size_t end = 0; end < 2; end++) {
            int64_t id = 0;
            if (!field_as_natural(record_field(row, end), &id) || id > vertices ||
                row->filled != sample->rows[1].filled) {
                return STATUS_OK;
            }
            most = id > most ? id : most;
            least = id < least ? id : least;
        }
    }
    bool unlike_an_edge = edges > vertices || sample->rows[0].filled != sample->rows[1].filled ||
                          (edges == vertices && sample->size > 3) ||
                          (most < vertices && edges >= FEWEST_COUNTED_EDGES);
    bool counts = sample->whole ? (uint64_t)edges == sample->size - 1 && unlike_an_edge &&
                                      most >= vertices - 1
                                : edges >= (int64_t)sample->size && edges - vertices > vertices / 8;
    if (!counts || (sample->whole && (least > 1 || most - least >= vertices)) ||
        edges / (vertices > 0 ? vertices : 1) > vertices) {
        return STATUS_OK;
    }
    layout->line = sample->rows[0].line;
    return refuse(problem,
                  "'%s' looks like the numbers of vertices and edges; pass 'skip=%" PRIu64
                  "', or name the columns u and v if it is an edge",
                  field_excerpt(sample_row(sample, 0)->whole).text, layout->line);
}

/* The parser of arrays takes no titles, so the advice passes over them. */
static Status refuse_two_rows_below_titles(Layout *layout, Sample *sample, Problem *problem) {
    size_t titles = sample->size - 2;
    if (!sample->whole || sample->size < 3 || titles > TITLE_ROWS / 4 ||
        !field_is_number(sample_field(sample, titles, 0))) {
        return STATUS_OK;
    }
    for (size_t i = 0; i < titles; i++) {
        if (field_is_number(sample_field(sample, i, 0)) ||
            sample->rows[i].filled + 1 >= sample->width) {
            return STATUS_OK;
        }
    }
    if (!are_two_rows_from(sample, titles, false)) {
        return STATUS_OK;
    }
    layout->line = sample->rows[titles].line;
    return refuse(
        problem,
        "the rows look like a 2 x E array below a title; pass 'format=two_rows, skip=%" PRIu64 "'",
        layout->line - 1);
}

Status refuse_other_shapes(Layout *layout, Sample *sample, const ReadOptions *options,
                           Problem *problem) {
    if (sample->size == 0) {
        return STATUS_OK;
    }
    for (size_t i = 0; sample->dialect.separator == SEPARATOR_BLANKS && i < sample->size; i++) {
        if (has_words_before_attributes(sample_row(sample, i))) {
            layout->line = sample->rows[i].line;
            return refuse_split_names(&sample->scratch, problem);
        }
    }
    Format format = is_two_rows(sample)          ? FORMAT_TWO_ROWS
                    : is_matrix(sample, options) ? FORMAT_MATRIX
                    : is_dimacs(sample)          ? FORMAT_DIMACS
                                                 : FORMAT_UNKNOWN;
    if (!format && options->header != HEADER_NO) {
        RETURN_IF_FAILED(refuse_two_rows_below_titles(layout, sample, problem));
        RETURN_IF_FAILED(refuse_line_of_counts(layout, sample, problem));
    }
    format = format ? format : likely_list_format(sample);
    if (!format || (format != FORMAT_MATRIX && names_its_columns(sample, options))) {
        return STATUS_OK;
    }
    layout->line = sample->rows[0].line;
    return refuse_as(format, problem);
}
