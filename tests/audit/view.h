/* What an observer wrote down in one run: figures that the companions showed, and no others. */
#ifndef DPGRAPH_TESTS_AUDIT_VIEW_H
#define DPGRAPH_TESTS_AUDIT_VIEW_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MOST_NOTES = 62
};

typedef enum {
    VIEW_ORDINARY,
    VIEW_OUTSIDE, /* the run counts, but no event may contain it */
    VIEW_DROPPED  /* chances are conditional on this not happening */
} Standing;

typedef struct {
    float notes[MOST_NOTES];
    unsigned count;
    Standing standing;
} View;

#endif
