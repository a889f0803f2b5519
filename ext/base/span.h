/* Pieces of option text. Nothing here depends on the locale. */
#ifndef DPGRAPH_BASE_SPAN_H
#define DPGRAPH_BASE_SPAN_H

#include <stdbool.h>

/* `text` is NULL for no span at all, as after the last of a list. */
typedef struct {
    const char *text;
    int size;
} Span;

/* For "%.*s", cut short so that the cure still fits in the message. */
#define SHOWN(span) ((span).size < 64 ? (span).size : 64), (span).text

Span span_trim(Span span);
Span span_unquote(Span span);

/* Takes what precedes the first separator outside quotes, and leaves what follows in `rest`. */
Span span_take(Span *rest, const char *separator);

/* Ignores ASCII case. `word` is lower case. */
bool span_is(Span span, const char *word);

/* A finite decimal number of at most MAX_OPTION_BYTES characters. */
bool span_as_real(Span span, double *value);

#endif
