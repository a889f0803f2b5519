#include "support/edge_files.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/codec.h"

static Status give_bytes(void *bytes, uint8_t *out, size_t capacity, size_t *size,
                         Problem *problem) {
    (void)problem;
    uint64_t left = reader_remaining(bytes);
    *size = left < capacity ? (size_t)left : capacity;
    read_bytes(bytes, out, *size);
    return STATUS_OK;
}

static void print_id(FILE *out, Label id, char after) {
    if (id.text) {
        fprintf(out, "'%.*s'%c", (int)id.size, id.text, after);
    } else {
        fprintf(out, "%" PRId64 "%c", id.integer, after);
    }
}

char *edges_as_text(const void *file, size_t size, const char *options, size_t row_bytes) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    Reader bytes = reader_of(file, size);
    ReadOptions parsed;
    Problem problem = {"no refusal"};
    FileEdge edge = {.line = 0};
    Status status = read_options_parse(&parsed, options, strlen(options), &problem);
    EdgeReader *reader =
        edge_reader_new((ByteSource){give_bytes, &bytes}, &parsed, row_bytes, (Interrupt){0});
    while (status == STATUS_OK) {
        status = edge_reader_next(reader, &edge, &problem);
        if (status != STATUS_OK || edge.line == 0) {
            break;
        }
        print_id(out, edge.ends[0], '-');
        print_id(out, edge.ends[1], ' ');
        Timestamp time = {.given = false};
        if (column_is_chosen(&parsed.time)) {
            status = edge_reader_time(reader, &time, &problem);
        }
        if (time.given) {
            fprintf(out, "@%g ", timestamp_as_real(time));
        }
    }
    if (status != STATUS_OK) {
        fprintf(out, "line %" PRIu64 ": %s", edge.line, problem.text);
    }
    edge_reader_free(reader);
    fclose(out);
    return text;
}
