#include "read/formats/matrix.h"

#include "base/memory.h"
#include "read/formats/cells.h"
#include "read/formats/formats.h"
#include "read/layout.h"

enum {
    MOST_TITLES = 3
};

typedef struct {
    Side vertices;
    Cells cells;
} Matrix;

static bool is_title(Sample *sample, size_t index) {
    const SampleRow *row = &sample->rows[index];
    return index < MOST_TITLES && index + 1 < sample->size && row->filled > 0 &&
           (row->count + 1 < sample->rows[sample->size - 1].count ||
            (row->filled == 1 && row[1].filled > 2 &&
             cell_of(sample_field(sample, index, 0)) == CELL_OTHER));
}

static bool has_word_from(const Record *row, size_t first) {
    for (size_t i = first; i < row->count && i < MAX_COLUMNS; i++) {
        if (cell_of(row->fields[i]) == CELL_OTHER) {
            return true;
        }
    }
    return false;
}

/* No cell after the first is empty or zero, or equal to the one before. */
static bool could_be_labels(const Record *row) {
    for (size_t i = 1; i < row->filled && i < MAX_COLUMNS; i++) {
        if (row->fields[i].size == 0 || (i > 1 && cell_of(row->fields[i]) == CELL_ZERO) ||
            field_equals(row->fields[i], row->fields[i - 1])) {
            return false;
        }
    }
    return true;
}

/* R calls column 1 "V1" or "X1", and row 1 "1". */
static bool is_prefixed(Field column, Field row) {
    return row.size > 0 && is_digit(*row.text) && column.size > 0 &&
           (*column.text == 'V' || *column.text == 'X') &&
           field_equals((Field){.text = column.text + 1, .size = column.size - 1}, row);
}

static bool has_header(Sample *sample, size_t top, bool words_below) {
    const SampleRow *first = &sample->rows[top];
    size_t below = sample->size - top - 1;
    Field corner = sample_field(sample, top, 0);
    bool label_below = sample_field(sample, top + 1, 0).size > 0;
    const Record *row = sample_row(sample, top);
    if (has_word_from(row, words_below) || (below > 0 && first->count + 1 == first[1].count)) {
        return true;
    }
    if (!could_be_labels(row)) {
        return false;
    }
    if (corner.size == 0 && label_below) { /* or the diagonal is left empty */
        return top + 2 > sample->size || sample_field(sample, top + 1, 1).size > 0 ||
               field_equals(sample_field(sample, top, 1), sample_field(sample, top + 1, 0));
    }
    return sample->whole ? below == first->filled - words_below : record_counts_up(row, 0);
}

/* Rows that count up from 0 or 1, and are one field too wide for a square, start with labels. */
static bool has_numbered_rows(Sample *sample, size_t top) {
    size_t rows = sample->size - top;
    size_t width = sample->rows[top].filled;
    return (sample->whole ? width == rows + 1 : width > rows) && rows > 2 &&
           sample_profile(sample, top, 0).counts_up;
}

MatrixShape matrix_shape(Sample *sample, const ReadOptions *options) {
    MatrixShape shape = {.top = 0};
    while (is_title(sample, shape.top)) {
        shape.top++;
    }
    size_t top = shape.top;
    const SampleRow *first = &sample->rows[top];
    bool words_below = false;
    size_t filled = 0;
    for (size_t i = top; i < sample->size; i++) {
        words_below = words_below || (i > top && cell_of(sample_field(sample, i, 0)) == CELL_OTHER);
        filled = sample->rows[i].filled > filled ? sample->rows[i].filled : filled;
    }
    shape.has_header = options->header == HEADER_UNSURE ? has_header(sample, top, words_below)
                                                        : options->header == HEADER_YES;
    if (!shape.has_header) {
        shape.has_row_labels = words_below || has_numbered_rows(sample, top);
        /* Empty cells at the end count only if the matrix needs them to be square. */
        size_t lines = (size_t)(sample->rows[sample->size - 1].line - first->line) + 1;
        bool needs_all = lines + shape.has_row_labels >= first->count;
        size_t fields = needs_all && first->count > filled ? first->count : filled;
        shape.columns = fields > 0 ? fields - shape.has_row_labels : 0;
        return shape;
    }
    Field name = sample_field(sample, top, 1);
    Field label = sample_field(sample, top + 1, 0);
    bool one_short = top + 1 < sample->size && first->count + 1 == first[1].count;
    bool has_corner =
        sample_field(sample, top, 0).size == 0 || words_below || is_prefixed(name, label) ||
        (field_equals(name, label) &&
         field_equals(sample_field(sample, top, 2), sample_field(sample, top + 2, 0)));
    shape.has_corner = has_corner && !one_short;
    shape.has_row_labels = has_corner || one_short;
    shape.columns = first->filled > 0 ? first->filled - shape.has_corner : 0;
    return shape;
}

static Status read_labels(Matrix *matrix, Scanner *scanner, bool has_corner, bool prefixed,
                          Problem *problem) {
    Field label;
    scanner_next_line(scanner);
    if (has_corner) {
        scanner_field(scanner, &label);
    }
    for (int64_t i = 0; i < matrix->vertices.count && scanner_field(scanner, &label); i++) {
        size_t prefix = prefixed && label.size > 1 && is_digit(label.text[1]);
        label = (Field){label.text + prefix, label.size - prefix, label.quote};
        RETURN_IF_FAILED(field_list_add(&matrix->vertices.labels, label, problem));
    }
    return STATUS_OK;
}

static Status start_on_sample(Matrix *matrix, Input *input, Sample *sample, Problem *problem) {
    Layout layout = {.start = sample->text, .line = sample->first_line};
    RETURN_IF_FAILED(guess_dialect(&layout, sample, &input->options, problem));
    if (sample->size == 0) {
        input->finished = true;
        return sample->last ? STATUS_OK
                            : refuse(problem, "the matrix's first row is too long, or cut off; "
                                              "export an edge list, or get a whole copy");
    }
    MatrixShape shape = matrix_shape(sample, &input->options);
    Scanner *scanner = &input->scanner;
    scanner->dialect = layout.dialect;
    /* The sample leaves out rows of empty cells. */
    bool from_top = shape.top == 0 && !shape.has_header;
    scanner->window.next = from_top ? sample->text : sample->rows[shape.top].start;
    scanner->line = from_top ? sample->first_line : sample->rows[shape.top].line;
    matrix->vertices.count = (int64_t)shape.columns;
    matrix->cells = (Cells){.rows = &matrix->vertices,
                            .columns = &matrix->vertices,
                            .has_row_labels = shape.has_row_labels,
                            .row_per_line = true};
    if (shape.columns == 0) {
        return refuse(problem, "the matrix has no columns; name their separator with that option");
    }
    if (shape.has_header) {
        bool prefixed =
            shape.has_row_labels && is_prefixed(sample_field(sample, shape.top, shape.has_corner),
                                                sample_field(sample, shape.top + 1, 0));
        RETURN_IF_FAILED(read_labels(matrix, scanner, shape.has_corner, prefixed, problem));
    }
    return cells_start(&matrix->cells, &input->options, problem);
}

static Status start(void *state, Input *input, Problem *problem) {
    Sample *sample = input_sample(input);
    Status status = sample ? start_on_sample(state, input, sample, problem) : STATUS_NO_MEMORY;
    memory_free(sample);
    return status;
}

static Status next(void *state, Input *input, Problem *problem) {
    bool found = false;
    Status status = cells_next(&((Matrix *)state)->cells, input, &found, problem);
    input->finished = !found;
    return status;
}

static void close_matrix(void *state) {
    Matrix *matrix = state;
    cells_free(&matrix->cells);
    field_list_free(&matrix->vertices.labels);
}

const Parser MATRIX_PARSER = {sizeof(Matrix), start, next, close_matrix};
