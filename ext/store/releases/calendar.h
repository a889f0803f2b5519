/* The due releases in order, and which of them takes a row. That depends on the row's own time and
 * on the releases before and after it, and on no other row. All zeros is empty. */
#ifndef DPGRAPH_STORE_RELEASES_CALENDAR_H
#define DPGRAPH_STORE_RELEASES_CALENDAR_H

#include "base/timestamp.h"

typedef struct {
    Timestamp time;
    uint32_t vertices;
    uint32_t next_untimed; /* this one or a later one, or the calendar's count */
} DueRelease;

typedef struct {
    DueRelease *releases;
    uint32_t count;
    size_t capacity;
} Calendar;

Status calendar_add(Calendar *calendar, Timestamp time, uint32_t vertices);

/* Call it after adding, and before asking. */
void calendar_link(Calendar *calendar);

/* The release that takes a row which came after `earlier` releases, or the count if none does. */
uint32_t calendar_taker(const Calendar *calendar, uint32_t earlier, Timestamp time);

void calendar_clear(Calendar *calendar);

#endif
