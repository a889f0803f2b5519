/* SQL that SQLite has accepted, as words, quoted texts and single signs. */
#ifndef DPGRAPH_SQLITE_GUARD_TOKENS_H
#define DPGRAPH_SQLITE_GUARD_TOKENS_H

#include <stddef.h>

#include "base/span.h"
#include "base/status.h"

typedef struct {
    Span span;
    int partner; /* of a parenthesis; any other token is its own */
    int call;    /* from 1 for the name in a written call of a private aggregate, or else 0 */
} Token;

/* It borrows the text. */
typedef struct {
    Token *items;
    int count;
    size_t capacity;
} Tokens;

/* The next token, passing over spaces and comments. It is empty at the end. */
Span token_take(const char **sql);

/* Free `items` whatever the status. */
Status tokens_read(const char *sql, Tokens *tokens);

/* These are false for a position beyond either end. `words` are lower case, with a space between
 * each two; a quoted word is none of them. */
bool span_is_any(Span span, const char *words);
bool token_is(const Tokens *tokens, int at, const char *words);

/* Whether the token is this name, quoted or not. */
bool token_names(const Tokens *tokens, int at, const char *name);

/* The first of `words` from `at` on that is outside parentheses, or else `end`. */
int token_find(const Tokens *tokens, int at, int end, const char *words);

#endif
