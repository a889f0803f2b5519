#include "base/span.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/ascii.h"
#include "base/limits.h"

Span span_trim(Span span) {
    while (span.size > 0 && is_space(span.text[0])) {
        span.text++;
        span.size--;
    }
    while (span.size > 0 && is_space(span.text[span.size - 1])) {
        span.size--;
    }
    return span;
}

static bool is_quote(char c) {
    return c == '\'' || c == '"';
}

Span span_unquote(Span span) {
    bool quoted = span.size >= 2 && is_quote(*span.text) && span.text[span.size - 1] == *span.text;
    return quoted ? span_trim((Span){span.text + 1, span.size - 2}) : span;
}

Span span_take(Span *rest, const char *separator) {
    Span whole = *rest;
    int width = (int)strlen(separator);
    char open_quote = 0;
    for (int at = 0; at + width <= whole.size; at++) {
        if (!open_quote && memcmp(whole.text + at, separator, (size_t)width) == 0) {
            *rest = span_trim((Span){whole.text + at + width, whole.size - at - width});
            return span_trim((Span){whole.text, at});
        }
        if (whole.text[at] == open_quote) {
            open_quote = 0;
        } else if (!open_quote && is_quote(whole.text[at])) {
            open_quote = whole.text[at];
        }
    }
    *rest = (Span){0};
    return span_trim(whole);
}

bool span_is(Span span, const char *word) {
    if ((size_t)span.size != strlen(word)) {
        return false;
    }
    for (int i = 0; i < span.size; i++) {
        if (to_lower(span.text[i]) != word[i]) {
            return false;
        }
    }
    return true;
}

/* strtod expects the locale's decimal mark, so it gets the digits alone and an exponent. */
bool span_as_real(Span span, double *value) {
    char plain[MAX_OPTION_BYTES + 16];
    Decimal decimal;
    if (span.size > MAX_OPTION_BYTES || !decimal_scan(span.text, (size_t)span.size, &decimal)) {
        return false;
    }
    snprintf(plain, sizeof plain, "%s%.*s%.*se%d", decimal.negative ? "-" : "",
             (int)decimal.whole_size, decimal.whole, (int)decimal.fraction_size, decimal.fraction,
             decimal.exponent - (int)decimal.fraction_size);
    *value = strtod(plain, NULL);
    return isfinite(*value);
}
