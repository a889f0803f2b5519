#include "sqlite/guard/tokens.h"

#include <string.h>

#include "base/ascii.h"
#include "base/memory.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static bool is_word_character(char c) {
    return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'z') || c == '_' || c == '$' ||
           (c & 0x80);
}

static char closing_quote(char opening) {
    if (opening == '[') {
        return ']';
    }
    return (char)(opening && strchr("'\"`", opening) ? opening : 0);
}

static const char *skip_past(const char *at, const char *closing) {
    const char *found = strstr(at, closing);
    return found ? found + strlen(closing) : at + strlen(at);
}

static const char *skip_spaces(const char *at) {
    for (;;) {
        if (is_space(*at)) {
            at++;
        } else if (strncmp(at, BYTE_ORDER_MARK, 3) == 0) {
            at += 3;
        } else if (strncmp(at, "--", 2) == 0 || strncmp(at, "/*", 2) == 0) {
            at = skip_past(at + 2, *at == '-' ? "\n" : "*/");
        } else {
            return at;
        }
    }
}

Span token_take(const char **sql) {
    const char *at = skip_spaces(*sql);
    const char *end = at + (*at != 0);
    const char quote[] = {closing_quote(*at), 0};
    if (*quote) {
        end = skip_past(end, quote);
        while (*end == *at && *at != '[') { /* a doubled quote */
            end = skip_past(end + 1, quote);
        }
    } else if (is_word_character(*at) || *at == ':' || *at == '@') {
        while (is_word_character(*end)) {
            end++;
        }
    }
    *sql = end;
    return (Span){at, (int)(end - at)};
}

/* While a parenthesis is open, its partner is the open one around it. */
Status tokens_read(const char *sql, Tokens *tokens) {
    *tokens = (Tokens){0};
    int open = -1;
    for (Span span = token_take(&sql); span.size > 0; span = token_take(&sql)) {
        int at = tokens->count;
        RETURN_IF_FAILED(
            memory_reserve(&tokens->items, &tokens->capacity, (size_t)at + 1, sizeof(Token)));
        Token *items = tokens->items;
        items[tokens->count++] = (Token){span, at, 0};
        if (*span.text == '(') {
            items[at].partner = open;
            open = at;
        } else if (*span.text == ')' && open >= 0) {
            items[at].partner = open;
            open = items[open].partner;
            items[items[at].partner].partner = at;
        }
    }
    return open < 0 ? STATUS_OK : STATUS_HOST;
}

bool span_is_any(Span span, const char *words) {
    while (*words) {
        int size = (int)strcspn(words, " ");
        int same = 0;
        while (size == span.size && same < size && to_lower(span.text[same]) == words[same]) {
            same++;
        }
        if (same == size) {
            return true;
        }
        words += size + (words[size] == ' ');
    }
    return false;
}

bool token_is(const Tokens *tokens, int at, const char *words) {
    return at >= 0 && at < tokens->count && span_is_any(tokens->items[at].span, words);
}

bool token_names(const Tokens *tokens, int at, const char *name) {
    if (at < 0 || at >= tokens->count) {
        return false;
    }
    Span span = tokens->items[at].span;
    char quote = closing_quote(*span.text);
    int end = span.size - (quote != 0);
    for (int i = quote != 0; i < end; i += 1 + (span.text[i] == quote)) {
        if (to_lower(span.text[i]) != to_lower(*name++)) {
            return false;
        }
    }
    return *name == 0 && (quote || is_word_character(*span.text));
}

int token_find(const Tokens *tokens, int at, int end, const char *words) {
    while (at < end && !token_is(tokens, at, words)) {
        int partner = tokens->items[at].partner;
        at = (partner > at ? partner : at) + 1;
    }
    return at < end ? at : end;
}
