#include "store/releases/calendar.h"

#include "base/memory.h"

Status calendar_add(Calendar *calendar, Timestamp time, uint32_t vertices) {
    RETURN_IF_FAILED(memory_reserve(&calendar->releases, &calendar->capacity,
                                    (size_t)calendar->count + 1, sizeof *calendar->releases));
    calendar->releases[calendar->count++] = (DueRelease){time, vertices, 0};
    return STATUS_OK;
}

void calendar_link(Calendar *calendar) {
    uint32_t untimed = calendar->count;
    for (uint32_t i = calendar->count; i-- > 0;) {
        untimed = calendar->releases[i].time.given ? untimed : i;
        calendar->releases[i].next_untimed = untimed;
    }
}

/* The times rise, so the first that is later than the row's is found by halving. */
uint32_t calendar_taker(const Calendar *calendar, uint32_t earlier, Timestamp time) {
    if (!time.given || earlier == calendar->count) {
        return earlier;
    }
    uint32_t low = earlier;
    for (uint32_t high = calendar->releases[earlier].next_untimed; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        bool takes = timestamp_before(time, calendar->releases[middle].time);
        high = takes ? middle : high;
        low = takes ? low : middle + 1;
    }
    return low;
}

void calendar_clear(Calendar *calendar) {
    memory_free(calendar->releases);
    *calendar = (Calendar){0};
}
