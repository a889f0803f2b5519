#include "stream/label.h"

#include "base/limits.h"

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

/* 0 and the integer with its sign in the lowest bit, or the text's size + 1 and the text. */
void label_save(Label label, Writer *writer) {
    write_varint(writer, label.text ? label.size + 1 : 0);
    if (label.text) {
        write_bytes(writer, label.text, label.size);
    } else {
        uint64_t doubled = (uint64_t)label.integer << 1;
        write_varint(writer, label.integer < 0 ? ~doubled : doubled);
    }
}

Label label_load(Reader *reader, char *buffer) {
    size_t tag = (size_t)read_at_most(reader, MAX_LABEL_BYTES + 1);
    if (tag == 0) {
        uint64_t folded = read_varint(reader);
        return label_of_integer((int64_t)(folded & 1 ? ~(folded >> 1) : folded >> 1));
    }
    read_bytes(reader, buffer, tag - 1);
    return (Label){.text = buffer, .size = tag - 1};
}
