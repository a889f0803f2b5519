#include "stream/label.h"

#include "base/limits.h"

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static const char *skip_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static const char *skip_digits(const char *at, const char *end) {
    while (at < end && is_digit(*at)) {
        at++;
    }
    return at;
}

static bool append_digit(uint64_t *magnitude, int digit) {
    if (*magnitude > (UINT64_MAX - 9) / 10) {
        return false;
    }
    *magnitude = *magnitude * 10 + (uint64_t)digit;
    return true;
}

/* What follows the digits: nothing, or an exponent. */
static bool read_exponent(const char *at, const char *end, int64_t *exponent) {
    *exponent = 0;
    if (at == end) {
        return true;
    }
    bool negative = false;
    const char *digits = skip_sign(at + 1, end, &negative);
    if ((*at != 'e' && *at != 'E') || digits == end || end - digits > 4 ||
        skip_digits(digits, end) != end) {
        return false;
    }
    for (; digits < end; digits++) {
        *exponent = *exponent * 10 + (negative ? '0' - *digits : *digits - '0');
    }
    return true;
}

bool text_as_integer(const char *text, size_t size, int64_t *integer) {
    const char *end = text + size;
    while (text < end && is_space(*text)) {
        text++;
    }
    while (text < end && is_space(end[-1])) {
        end--;
    }
    bool negative = false;
    const char *digits = skip_sign(text, end, &negative);
    const char *point = skip_digits(digits, end);
    bool has_point = point < end && *point == '.';
    const char *after = has_point ? skip_digits(point + 1, end) : point;
    int64_t whole_digits = 0;
    if (after - digits == has_point || !read_exponent(after, end, &whole_digits)) {
        return false;
    }
    whole_digits += point - digits;

    uint64_t magnitude = 0;
    for (const char *at = digits; at < after || whole_digits > 0; at += at < after) {
        if (has_point && at == point) {
            continue;
        }
        int digit = at < after ? *at - '0' : 0;
        if (whole_digits-- > 0 ? !append_digit(&magnitude, digit) : digit != 0) {
            return false;
        }
    }
    if (magnitude > (uint64_t)INT64_MAX + negative) {
        return false;
    }
    *integer = (int64_t)(negative ? 0 - magnitude : magnitude);
    return true;
}

Label label_of_text(const char *text, size_t size) {
    const char *end = text + size;
    const char *digits = text + (size > 0 && *text == '-');
    bool plain = digits < end && skip_digits(digits, end) == end && (*digits != '0' || size == 1);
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
