/* What a file says of itself above its edges. */
#include <string.h>

#include "read/layout.h"

static const Dialect WORDS = {SEPARATOR_BLANKS, 0, ""};

static bool word_is(const Record *words, size_t index, const char *word) {
    return field_is_one_of(record_field(words, index), (const char *const[]){word, NULL});
}

static bool natural_at(const Record *words, size_t index, int64_t *value) {
    Field field = record_field(words, index);
    return text_as_integer(field.text, field.size, value) && *value >= 0;
}

static Status check_one_vertex_set(const ReadOptions *options, Problem *problem) {
    if (options->columns[0].number > 0) {
        return STATUS_OK;
    }
    return refuse(problem, "the graph is bipartite, and each side numbers its vertices from 1; "
                           "pass 'u=1, v=2' and keep the sides apart, as in SELECT u, -v");
}

static Status read_matrix_size(Layout *layout, Sample *sample, const ReadOptions *options,
                               Problem *problem) {
    int64_t rows = 0;
    int64_t columns = 0;
    int64_t entries = 0;
    const Record *row = sample->size > 0 ? sample_row(sample, 0) : NULL;
    layout->line = row ? sample->rows[0].line : layout->line;
    if (!row || row->count != 3 || !natural_at(row, 0, &rows) || !natural_at(row, 1, &columns) ||
        !natural_at(row, 2, &entries)) {
        return refuse(problem,
                      "a Matrix Market file must give its rows, columns and entries "
                      "first; get a whole copy, or pass skip=1 to read it as a plain list");
    }
    if (rows != columns) {
        RETURN_IF_FAILED(check_one_vertex_set(options, problem));
    }
    layout->matrix_market = true;
    layout->matrix_size = rows > columns ? rows : columns;
    layout->promised_edges = (uint64_t)entries;
    layout->start = sample->text = row->next;
    sample->first_line = ++layout->line;
    sample_split(sample, sample->dialect);
    return STATUS_OK;
}

static Status read_comments(Layout *layout, Sample *sample, const ReadOptions *options,
                            Problem *problem) {
    bool konect = false;
    const char *end = sample->size > 0 ? sample->rows[0].start : sample->end;
    Record *words = &sample->scratch;
    for (const char *at = sample->text; at < end;) {
        const Record *row = sample_row_at(sample, at);
        at = row->next;
        if (row->kind != RECORD_COMMENT) {
            continue;
        }
        bool percent = *row->whole.text == '%';
        record_split_line(words, &WORDS, comment_body(&sample->dialect, row->whole));
        int64_t edges = 0;
        if (field_starts_with(record_field(words, 0), "%MatrixMarket") ||
            field_starts_with(record_field(words, 0), "MatrixMarket")) {
            return word_is(words, 2, "array")
                       ? refuse(problem, "this is a dense matrix; write it in coordinate form")
                       : read_matrix_size(layout, sample, options, problem);
        }
        if (percent && word_is(words, 0, "bip")) {
            RETURN_IF_FAILED(check_one_vertex_set(options, problem));
        }
        if ((konect && natural_at(words, 0, &edges)) ||
            (word_is(words, 2, "Edges:") && natural_at(words, 3, &edges))) {
            layout->promised_edges = (uint64_t)edges;
        }
        konect = word_is(words, 0, "sym") || word_is(words, 0, "asym") || word_is(words, 0, "bip");
    }
    return STATUS_OK;
}

static const char *other_format(Field line) {
    static const struct {
        const char *start;
        const char *name;
    } FORMATS[] = {
        {"<?xml", "XML"},        {"<graphml", "GraphML"}, {"<gexf", "GEXF"},
        {"<!doctype", "HTML"},   {"<html", "HTML"},       {"{\"", "JSON"},
        {"[{", "JSON"},          {"[[", "JSON"},          {"graph [", "GML"},
        {"creator \"", "GML"},   {"graph {", "DOT"},      {"digraph ", "DOT"},
        {"strict graph", "DOT"}, {"*vertices", "Pajek"},  {"*network", "Pajek"},
        {"nodedef>", "GDF"},
    };
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        if (field_starts_with(line, FORMATS[i].start)) {
            return FORMATS[i].name;
        }
    }
    return field_is_one_of(line, (const char *const[]){"{", "[", NULL}) ? "JSON" : NULL;
}

Status read_preamble(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem) {
    if (sample->size > 0 && options->header == HEADER_UNSURE) {
        Field line = sample_row(sample, 0)->whole;
        const char *format = memchr(line.text, 0, line.size) ? "binary data" : other_format(line);
        if (format) {
            layout->line = sample->rows[0].line;
            return refuse(problem,
                          "the file looks like %s; export the graph as an edge list, or pass "
                          "header=no if it is one",
                          format);
        }
    }
    return read_comments(layout, sample, options, problem);
}
