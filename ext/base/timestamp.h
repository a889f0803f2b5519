/* The time of a row or a release. It holds any 64-bit integer, and any double in their range,
 * without rounding, so that ticks of any unit compare exactly. All zeros is no time. */
#ifndef DPGRAPH_BASE_TIMESTAMP_H
#define DPGRAPH_BASE_TIMESTAMP_H

#include "base/codec.h"

typedef struct {
    bool given;
    int64_t whole;   /* rounded towards 0 */
    double fraction; /* the rest */
} Timestamp;

/* Ends a message that names a value that is no time. */
#define TIMESTAMP_CURE                                                                             \
    "give a number, or ISO 8601 text such as '2024-03-31' or '2024-03-31T14:05:00+02:00'"

static inline Timestamp timestamp_of_integer(int64_t integer) {
    return (Timestamp){.given = true, .whole = integer};
}

/* False outside the range of 64-bit integers. */
bool timestamp_of_real(double real, Timestamp *time);

/* A decimal number, or an ISO 8601 date with or without a time of day, which stands for its Unix
 * seconds: UTC unless it names a zone. */
bool timestamp_of_text(const char *text, size_t size, Timestamp *time);

static inline double timestamp_as_real(Timestamp time) {
    return (double)time.whole + time.fraction;
}

/* Both are given. */
static inline bool timestamp_before(Timestamp a, Timestamp b) {
    return a.whole < b.whole || (a.whole == b.whole && a.fraction < b.fraction);
}

enum {
    TIMESTAMP_BYTES = 17
};

void timestamp_save(Timestamp time, Writer *writer);
Timestamp timestamp_load(Reader *reader);

#endif
