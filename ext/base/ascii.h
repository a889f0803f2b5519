/* Characters and decimal numbers, whatever the host's locale. */
#ifndef DPGRAPH_BASE_ASCII_H
#define DPGRAPH_BASE_ASCII_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline int to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* The parts of a number such as " -12.50e3 ". */
typedef struct {
    bool negative;
    const char *whole;
    size_t whole_size;
    const char *fraction;
    size_t fraction_size;
    int exponent; /* at most four digits */
} Decimal;

bool decimal_scan(const char *text, size_t size, Decimal *decimal);

/* Reads text as a whole number, exactly, however it is written: ' 12 ', '12.0', '1.2e1'. */
bool text_as_integer(const char *text, size_t size, int64_t *integer);

#endif
