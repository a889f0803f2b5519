#include "stream/label.h"

#include <string.h>

#include "base/limits.h"
#include "graph/edge_set.h"

Label label_of_text(const char *text, size_t size) {
    size_t first = size > 0 && *text == '-';
    size_t end = first;
    while (end < size && is_digit(text[end])) {
        end++;
    }
    bool plain = first < size && end == size && (text[first] != '0' || size == 1);
    int64_t integer = 0;
    if (plain && text_as_integer(text, size, &integer)) {
        return label_of_integer(integer);
    }
    return (Label){.text = text, .size = size};
}

static bool as_integer(Label label, int64_t *integer) {
    *integer = label.integer;
    return !label.text || text_as_integer(label.text, label.size, integer);
}

bool labels_are_same(Label a, Label b) {
    if (!a.text || !b.text) {
        return a.text == b.text && a.integer == b.integer;
    }
    return a.size == b.size && memcmp(a.text, b.text, a.size) == 0;
}

bool labels_are_equal_numbers(Label a, Label b) {
    int64_t integers[2];
    return as_integer(a, &integers[0]) && as_integer(b, &integers[1]) && integers[0] == integers[1];
}

/* SQLite takes an exponent of any length, so all but the first of the last digits are left out. */
static bool looks_like_a_number(const char *text, size_t size) {
    while (size > 0 && is_space(text[size - 1])) {
        size--;
    }
    while (size > 1 && is_digit(text[size - 1]) && is_digit(text[size - 2])) {
        size--;
    }
    Decimal decimal;
    return decimal_scan(text, size, &decimal);
}

Spelling label_spelling(Label label) {
    int64_t integer = 0;
    if (!label.text || !looks_like_a_number(label.text, label.size)) {
        return label.text ? 0 : SPELLING_INTEGERS;
    }
    return SPELLING_NUMERALS | (as_integer(label, &integer) ? 0 : SPELLING_AMBIGUOUS);
}

/* For a text, FNV-1a. */
uint32_t label_hash(Label label) {
    int64_t integer = 0;
    if (as_integer(label, &integer)) {
        return (uint32_t)scramble((uint64_t)integer);
    }
    while (label.size > 0 && label.text[label.size - 1] == ' ') {
        label.size--;
    }
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < label.size; i++) {
        hash = (hash ^ (uint8_t)to_lower(label.text[i])) * UINT64_C(0x100000001b3);
    }
    return (uint32_t)scramble(hash);
}

/* 0 and the integer, or the text's size + 1 and the text. */
void label_save(Label label, Writer *writer) {
    write_varint(writer, label.text ? label.size + 1 : 0);
    if (label.text) {
        write_bytes(writer, label.text, label.size);
    } else {
        write_signed(writer, label.integer);
    }
}

Label label_load(Reader *reader, char *buffer) {
    size_t tag = (size_t)read_at_most(reader, MAX_LABEL_BYTES + 1);
    if (tag == 0) {
        return label_of_integer(read_signed(reader));
    }
    read_bytes(reader, buffer, tag - 1);
    return (Label){.text = buffer, .size = tag - 1};
}

Label label_borrow(Reader *reader) {
    size_t tag = (size_t)read_at_most(reader, MAX_LABEL_BYTES + 1);
    if (tag == 0 || !reader_require(reader, tag - 1 <= (size_t)(reader->end - reader->next))) {
        return label_of_integer(read_signed(reader));
    }
    reader->next += tag - 1;
    return (Label){.text = (const char *)reader->next - (tag - 1), .size = tag - 1};
}
