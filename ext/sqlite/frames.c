#include "sqlite/frames.h"

#include <string.h>

#include "base/ascii.h"
#include "base/span.h"

#define GROWING_FRAME "ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW"

void refuse_shrinking_frame(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    (void)argv;
    sqlite3_result_error(context,
                         "dpgraph: this window frame drops rows, and edges cannot be deleted (see "
                         "docs/deletions.md); use " GROWING_FRAME,
                         -1);
}

static bool is_word_character(char c) {
    return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'z') || c == '_' || (c & 0x80);
}

static const char *skip_past(const char *at, const char *closing) {
    const char *found = strstr(at, closing);
    return found ? found + strlen(closing) : at + strlen(at);
}

/* The next word or sign, passing over spaces and comments. A quoted text is one token. */
static Span next_token(const char **sql) {
    const char *at = *sql;
    while (is_space(*at) || strncmp(at, "--", 2) == 0 || strncmp(at, "/*", 2) == 0) {
        at = is_space(*at) ? at + 1 : skip_past(at + 2, *at == '-' ? "\n" : "*/");
    }
    const char *end = at + (*at != 0);
    if (*at && strchr("'\"`[", *at)) {
        end = skip_past(end, *at == '[' ? "]" : (const char[]){*at, 0});
    }
    while (is_word_character(*at) && is_word_character(*end)) {
        end++;
    }
    *sql = end;
    return (Span){at, (int)(end - at)};
}

static bool has_exclude_clause(const char *sql) {
    Span before = {0};
    Span token = next_token(&sql);
    while (token.size > 0) {
        Span after = next_token(&sql);
        if (span_is(token, "exclude") &&
            (span_is(before, "row") || span_is(before, "preceding") ||
             span_is(before, "following")) &&
            (span_is(after, "no") || span_is(after, "current") || span_is(after, "group") ||
             span_is(after, "ties"))) {
            return true;
        }
        before = token;
        token = after;
    }
    return false;
}

Status refuse_exclude_clause(sqlite3 *db, Problem *problem) {
    for (sqlite3_stmt *at = sqlite3_next_stmt(db, NULL); at; at = sqlite3_next_stmt(db, at)) {
        const char *sql = sqlite3_stmt_busy(at) ? sqlite3_sql(at) : NULL;
        if (sql && has_exclude_clause(sql)) {
            return refuse(problem, "a window frame with EXCLUDE would spend epsilon again for "
                                   "every row; use plain " GROWING_FRAME);
        }
    }
    return STATUS_OK;
}
