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

bool labels_are_same(Label a, Label b);

/* As 7, '007' and '7.0' are. */
bool labels_are_equal_numbers(Label a, Label b);

/* Labels are *alike* if they are equal numbers, or differ only in ASCII case and trailing spaces.
 * That covers all that SQLite's affinities and built-in collations can make equal. Alike labels
 * have the same hash, which format 2 stores. */
uint32_t label_hash(Label label);

/* Which kinds of label a set holds. A *numeral* is a text that looks like a number, as '007'. */
typedef unsigned Spelling;

enum {
    SPELLING_INTEGERS = 1,
    SPELLING_NUMERALS = 2,
    SPELLING_AMBIGUOUS = 4, /* two are equal numbers, or a numeral such as '1.5' is no integer */
    SPELLING_FLAGS = 3
};

/* Of this label alone. */
Spelling label_spelling(Label label);

void label_save(Label label, Writer *writer);

/* A text goes into `buffer`, which has room for MAX_LABEL_BYTES. */
Label label_load(Reader *reader, char *buffer);

/* A text points into the reader, which holds all its bytes at once. */
Label label_borrow(Reader *reader);

#endif
