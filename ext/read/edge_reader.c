#include "read/edge_reader.h"

#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "read/layout.h"
#include "read/times.h"
#include "read/window.h"

struct EdgeReader {
    ReadOptions options;
    Interrupt interrupt;
    Window window;
    bool started;
    Layout layout;
    IdEncoding encoding;
    uint64_t line;      /* of `row` */
    uint64_t next_line; /* of the window's next byte */
    uint64_t edges;
    bool ends_mid_line;
    Record row;
    IdBuffer ids[2];
    char header[1024]; /* its start, to know it again where files were joined */
    size_t header_size;
};

EdgeReader *edge_reader_new(ByteSource source, const ReadOptions *options, size_t row_bytes,
                            Interrupt interrupt) {
    EdgeReader *reader = memory_zeroed(1, sizeof *reader);
    if (!reader) {
        return NULL;
    }
    reader->options = *options;
    reader->interrupt = interrupt;
    reader->line = reader->next_line = 1;
    if (window_open(&reader->window, source, options->encoding, row_bytes) != STATUS_OK) {
        edge_reader_free(reader);
        return NULL;
    }
    return reader;
}

void edge_reader_free(EdgeReader *reader) {
    if (reader) {
        window_close(&reader->window);
        memory_free(reader);
    }
}

static bool is_drained(const EdgeReader *reader) {
    return reader->window.at_end && reader->window.next == reader->window.end;
}

static Status extend(EdgeReader *reader, Problem *problem) {
    RETURN_IF_FAILED(interrupt_check(&reader->interrupt));
    return window_extend(&reader->window, problem);
}

static Status next_row(EdgeReader *reader, const Dialect *dialect, Problem *problem) {
    Window *window = &reader->window;
    Record *row = &reader->row;
    reader->line = reader->next_line;
    for (;;) {
        record_split(row, dialect, window->next, window->end, window->at_end);
        if (row->kind != RECORD_UNFINISHED) {
            break;
        }
        if (window->at_end) {
            return refuse(problem, "a quote opens here and the file ends before it closes; get a "
                                   "whole copy, or pass quote=none if it is part of a name");
        }
        RETURN_IF_FAILED(extend(reader, problem));
    }
    window->next = row->next;
    reader->next_line += row->lines;
    return STATUS_OK;
}

static Status guess(EdgeReader *reader, Problem *problem) {
    Window *window = &reader->window;
    Sample *sample = memory_resize(NULL, 1, sizeof *sample);
    if (!sample) {
        return STATUS_NO_MEMORY;
    }
    sample->text = window->next;
    sample->end = window->end;
    sample->last = window->at_end;
    sample->first_line = reader->next_line;
    Status status = layout_guess(&reader->layout, sample, &reader->options, problem);
    /* With no row to judge by, a guess is safe only if an error comes before any edge does. */
    bool blind = sample->size == 0 && !window->at_end && window->failure == STATUS_OK;
    memory_free(sample);
    reader->line = reader->next_line = reader->layout.line;
    if (status == STATUS_OK && blind) {
        return refuse(problem,
                      "no row ends within %lu bytes of here; pass skip=N to pass over N lines of "
                      "comments, or quote=none if a quote opened by mistake",
                      (unsigned long)window->span);
    }
    return status;
}

static Status start(EdgeReader *reader, Problem *problem) {
    static const Dialect LINES = {'\n', 0, ""};
    Window *window = &reader->window;
    while (reader->next_line <= reader->options.skip && !is_drained(reader)) {
        RETURN_IF_FAILED(next_row(reader, &LINES, problem));
    }
    if (window->failure == STATUS_OK && (size_t)(window->end - window->next) < window->span) {
        RETURN_IF_FAILED(extend(reader, problem));
    }
    RETURN_IF_FAILED(guess(reader, problem));
    window->next = reader->layout.start;
    reader->encoding = (IdEncoding){window->encoding, reader->options.encoding != ENCODING_UNKNOWN};
    if (reader->layout.has_header && reader->layout.header.size <= sizeof reader->header) {
        record_split_line(&reader->row, &reader->layout.dialect, reader->layout.header);
        Field header = reader->row.whole;
        reader->header_size = field_is_number(record_field(&reader->row, 0)) ? 0 : header.size;
        memcpy(reader->header, header.text, header.size);
    }
    return STATUS_OK;
}

static Excerpt row_excerpt(const EdgeReader *reader) {
    return excerpt_of(reader->row.whole.text, reader->row.whole.size);
}

static bool could_be_edge(const Layout *layout, const Record *row) {
    if (row->kind != RECORD_FIELDS ||
        (layout->width > 0 && !record_has_width(row, layout->width))) {
        return false;
    }
    for (size_t end = 0; end < 2; end++) {
        Looks looks = field_looks(record_field(row, layout->columns[end]));
        if (looks == LOOKS_EMPTY || (looks == LOOKS_TEXT && ids_are_numbers(layout->ids[end]))) {
            return false;
        }
    }
    return true;
}

/* Among names, "#sqlite,#python" may as well be an edge as a comment. */
static Status check_comment(EdgeReader *reader, Problem *problem) {
    const Layout *layout = &reader->layout;
    Field line = reader->row.whole;
    Field body = comment_body(&layout->dialect, line);
    if (reader->options.has_comment || body.size == 0 || is_blank(*body.text) ||
        *body.text == *line.text) {
        return STATUS_OK;
    }
    record_split_line(&reader->row, &layout->dialect, line);
    if (!could_be_edge(layout, &reader->row)) {
        return STATUS_OK;
    }
    RETURN_IF_FAILED(refuse_spreadsheet_error(record_field(&reader->row, 0), problem));
    return refuse(problem,
                  "'%s' may be a comment or an edge; pass comment=\"%.*s\" or comment=none",
                  row_excerpt(reader).text, (int)(body.text - line.text), line.text);
}

/* Whether a row of unusual width still has its ends where the other rows do. */
static bool is_harmlessly_ragged(const Layout *layout, const Record *row) {
    bool numbers = layout_has_number_ids(layout);
    bool delimited = layout->dialect.separator != SEPARATOR_BLANKS;
    Field last = record_field(row, row->filled - 1);
    if (row->filled > layout->width) { /* more whole numbers may be more neighbours */
        return numbers && label_of_text(last.text, last.size).text != NULL;
    }
    if (!row->has_line_end) {
        return false;
    }
    if (layout->has_header && delimited) { /* among names, a number may have moved left */
        return numbers || !field_is_number(last);
    }
    return (numbers && !layout->ends_with_integer) || row->has_attributes;
}

static Status check_shape(const EdgeReader *reader, Problem *problem) {
    const Layout *layout = &reader->layout;
    const Record *row = &reader->row;
    if (row->kind == RECORD_STRAY_QUOTE) {
        return refuse(problem,
                      "text follows a closing quote in '%s'; double the quotes inside a quoted "
                      "field, or pass quote=none if they are part of the names",
                      row_excerpt(reader).text);
    }
    for (size_t end = 0; end < 2; end++) {
        if (field_trimmed(record_field(row, layout->columns[end])).size == 0) {
            return refuse(problem, "'%s' has no vertex in column %lu; %s", row_excerpt(reader).text,
                          (unsigned long)layout->columns[end] + 1,
                          reader->edges == 0  ? "correct the row, or pass skip=N for a title or "
                                                "separator=\"c\" for an unusual separator"
                          : row->has_line_end ? "complete or remove the row"
                                              : "the file may be cut off, so get a whole copy");
        }
    }
    if (layout->width == 0 || record_has_width(row, layout->width) ||
        is_harmlessly_ragged(layout, row)) {
        return STATUS_OK;
    }
    return refuse(problem,
                  "'%s' has %lu fields where %lu are expected; %s, or give the columns, as in "
                  "'u=1, v=2', if only the other fields vary",
                  row_excerpt(reader).text, (unsigned long)row->filled,
                  (unsigned long)layout->width,
                  row->has_line_end || row->filled > layout->width
                      ? "write one edge a row, with quotes around a name that holds the separator"
                      : "the file may be cut off, so get a whole copy");
}

static Status check_matrix_entry(const EdgeReader *reader, const FileEdge *edge, Problem *problem) {
    const Layout *layout = &reader->layout;
    if (reader->edges > layout->promised_edges) {
        return refuse(problem,
                      "there are more entries than the %" PRIu64 " that the matrix's size "
                      "line gives; correct that line",
                      layout->promised_edges);
    }
    for (size_t end = 0; end < 2; end++) {
        Label id = edge->ends[end];
        if (!id.text && (id.integer < 0 || id.integer > layout->matrix_size)) {
            return refuse(problem,
                          "%" PRId64 " lies outside the matrix, whose size is %" PRId64
                          "; correct the entry or the size line",
                          id.integer, layout->matrix_size);
        }
    }
    return STATUS_OK;
}

/* A count in a comment is only a hint: people cut files down with `head`, which leaves whole
 * lines. A broken download seldom does. */
static Status check_complete(const EdgeReader *reader, Problem *problem) {
    const Layout *layout = &reader->layout;
    if (reader->edges >= layout->promised_edges ||
        (!layout->matrix_market && !reader->ends_mid_line)) {
        return STATUS_OK;
    }
    return refuse(problem,
                  "the file is cut off after %" PRIu64 " of the %" PRIu64 " edges that it "
                  "announces; get a whole copy, or pass skip=N to pass over the announcement",
                  reader->edges, layout->promised_edges);
}

static Status read_ends(EdgeReader *reader, FileEdge *edge, Problem *problem) {
    const Layout *layout = &reader->layout;
    RETURN_IF_FAILED(check_shape(reader, problem));
    for (size_t end = 0; end < 2; end++) {
        RETURN_IF_FAILED(id_of_field(record_field(&reader->row, layout->columns[end]),
                                     layout->ids[end], &reader->encoding, &reader->ids[end],
                                     &edge->ends[end], problem));
    }
    reader->edges++;
    reader->ends_mid_line = !reader->row.has_line_end;
    return layout->matrix_market ? check_matrix_entry(reader, edge, problem) : STATUS_OK;
}

static Status advance(EdgeReader *reader, FileEdge *edge, Problem *problem) {
    if (!reader->started) {
        reader->started = true;
        RETURN_IF_FAILED(start(reader, problem));
    }
    const Record *row = &reader->row;
    Field header = {.text = reader->header, .size = reader->header_size};
    while (!is_drained(reader)) {
        RETURN_IF_FAILED(next_row(reader, &reader->layout.dialect, problem));
        if (row->kind == RECORD_EMPTY || (header.size > 0 && field_equals(row->whole, header))) {
            continue;
        }
        if (row->kind != RECORD_COMMENT) {
            return read_ends(reader, edge, problem);
        }
        RETURN_IF_FAILED(check_comment(reader, problem));
    }
    RETURN_IF_FAILED(check_complete(reader, problem));
    reader->line = 0;
    return STATUS_OK;
}

Status edge_reader_next(EdgeReader *reader, FileEdge *edge, Problem *problem) {
    Status status = advance(reader, edge, problem);
    edge->line = reader->line;
    return status;
}

Status edge_reader_time(const EdgeReader *reader, Timestamp *time, Problem *problem) {
    return time_of_row(&reader->layout, &reader->row, time, problem);
}
