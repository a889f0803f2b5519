#include "base/timestamp.h"

#include <math.h>

#include "base/ascii.h"
#include "base/span.h"

enum {
    LONGEST_TEXT = 128,
    SECONDS_PER_DAY = 86400,
    DAYS_TO_1970 = 719162 /* from the year 1 */
};

bool timestamp_of_real(double real, Timestamp *time) {
    if (!(fabs(real) < 0x1p63)) {
        return false;
    }
    *time = timestamp_of_integer((int64_t)real);
    time->fraction = real - (double)time->whole;
    return true;
}

static bool take_sign(Span *rest, char sign) {
    bool found = rest->size > 0 && to_lower(*rest->text) == sign;
    rest->text += found;
    rest->size -= found;
    return found;
}

static bool digit_follows(Span rest) {
    return rest.size > 0 && is_digit(*rest.text);
}

static bool take_number(Span *rest, int digits, int least, int most, int *number) {
    for (*number = 0; digits > 0 && digit_follows(*rest); digits--, rest->size--) {
        *number = *number * 10 + (*rest->text++ - '0');
    }
    return digits == 0 && *number >= least && *number <= most;
}

static int days_in_month(int year, int month) {
    static const int DAYS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return DAYS[month - 1] + (month == 2 && leap);
}

/* 2024-03-31 or 20240331, or 2024-03 for the first of the month. */
static bool take_date(Span *rest, int64_t *seconds) {
    int year = 0;
    int month = 0;
    int day = 1;
    if (!take_number(rest, 4, 1, 9999, &year)) {
        return false;
    }
    bool dashed = take_sign(rest, '-');
    if (!take_number(rest, 2, 1, 12, &month)) {
        return false;
    }
    if (rest->size > 0 && (take_sign(rest, '-') != dashed ||
                           !take_number(rest, 2, 1, days_in_month(year, month), &day))) {
        return false;
    }
    int64_t past = year - 1;
    int64_t days = past * 365 + past / 4 - past / 100 + past / 400 + day - 1;
    while (--month > 0) {
        days += days_in_month(year, month);
    }
    *seconds = (days - DAYS_TO_1970) * SECONDS_PER_DAY;
    return true;
}

/* Minutes or seconds, which may be left out. */
static bool take_part(Span *rest, int most, int *part) {
    return !(take_sign(rest, ':') || digit_follows(*rest)) || take_number(rest, 2, 0, most, part);
}

static bool take_fraction(Span *rest, double *fraction) {
    double digits = 0;
    double scale = 1;
    for (; digit_follows(*rest); rest->size--) {
        digits = digits * 10 + (*rest->text++ - '0');
        scale *= 10;
    }
    *fraction = digits / scale;
    return scale > 1;
}

static bool take_clock(Span *rest, int64_t *seconds, double *fraction) {
    int hour = 0;
    int minute = 0;
    int second = -1;
    if (!take_number(rest, 2, 0, 24, &hour) || !take_part(rest, 59, &minute) ||
        !take_part(rest, 60, &second)) {
        return false;
    }
    if (second >= 0 && (take_sign(rest, '.') || take_sign(rest, ',')) &&
        !take_fraction(rest, fraction)) {
        return false;
    }
    int into_day = hour * 3600 + minute * 60 + (second > 0 ? second : 0);
    *seconds += into_day;
    return hour < 24 || (into_day == SECONDS_PER_DAY && *fraction == 0);
}

static bool is_zone(Span rest, int64_t *seconds) {
    rest = span_trim(rest);
    if (rest.size == 0 || span_is(rest, "z") || span_is(rest, "utc")) {
        return true;
    }
    int hours = 0;
    int minutes = 0;
    bool east = take_sign(&rest, '+');
    if (!(east || take_sign(&rest, '-')) || !take_number(&rest, 2, 0, 23, &hours) ||
        !take_part(&rest, 59, &minutes)) {
        return false;
    }
    *seconds += (east ? -60 : 60) * (hours * 60 + minutes);
    return rest.size == 0;
}

/* What stands between a date and its clock. */
static bool take_gap(Span *rest) {
    int size = rest->size;
    *rest = span_trim(*rest);
    return rest->size < size || take_sign(rest, 't');
}

static bool timestamp_of_iso(Span rest, Timestamp *time) {
    int64_t seconds = 0;
    double fraction = 0;
    if (!take_date(&rest, &seconds)) {
        return false;
    }
    if (rest.size > 0 &&
        !(take_gap(&rest) && take_clock(&rest, &seconds, &fraction) && is_zone(rest, &seconds))) {
        return false;
    }
    /* Through one double, so that it equals the same time given as a number. */
    return timestamp_of_real((double)seconds + fraction, time);
}

bool timestamp_of_text(const char *text, size_t size, Timestamp *time) {
    if (size > LONGEST_TEXT) {
        return false;
    }
    Span span = span_trim((Span){text, (int)size});
    int64_t integer = 0;
    double real = 0;
    if (text_as_integer(text, size, &integer)) {
        *time = timestamp_of_integer(integer);
        return true;
    }
    return span_as_real(span, &real) ? timestamp_of_real(real, time) : timestamp_of_iso(span, time);
}

void timestamp_save(Timestamp time, Writer *writer) {
    write_varint(writer, time.given);
    write_u64(writer, (uint64_t)time.whole);
    write_f64(writer, time.fraction);
}

Timestamp timestamp_load(Reader *reader) {
    Timestamp time;
    time.given = read_at_most(reader, 1);
    time.whole = (int64_t)read_u64(reader);
    time.fraction = read_f64(reader);
    reader_require(reader, fabs(time.fraction) < 1);
    return time;
}
