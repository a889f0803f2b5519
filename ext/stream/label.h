/* What a user calls a vertex: an integer or a text. */
#ifndef DPGRAPH_STREAM_LABEL_H
#define DPGRAPH_STREAM_LABEL_H

#include "base/ascii.h"
#include "base/codec.h"

typedef struct {
    const char *text; /* NULL for an integer; borrowed, and not terminated */
    size_t size;
    int64_t integer;
} Label;

static inline Label label_of_integer(int64_t integer) {
    return (Label){.integer = integer};
}

/* The label that registering this text creates: the integer if the text is just how that integer
 * is printed ('12', but not '012' or '12.0'), or else the text. */
Label label_of_text(const char *text, size_t size);

void label_save(Label label, Writer *writer);

/* A text goes into `buffer`, which has room for MAX_LABEL_BYTES. */
Label label_load(Reader *reader, char *buffer);

#endif
