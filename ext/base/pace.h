/* Polls an interrupt in proportion to the work done. */
#ifndef DPGRAPH_BASE_PACE_H
#define DPGRAPH_BASE_PACE_H

#include <stddef.h>

#include "base/status.h"

enum {
    WORK_BETWEEN_POLLS = 1 << 17
};

typedef struct {
    const Interrupt *interrupt;
    size_t work;
} Pace;

/* A unit of work is about one access to memory. */
static inline Status pace_add(Pace *pace, size_t work) {
    pace->work += work;
    if (pace->work < WORK_BETWEEN_POLLS) {
        return STATUS_OK;
    }
    pace->work = 0;
    return interrupt_check(pace->interrupt);
}

#endif
