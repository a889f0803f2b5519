/* Where a file's edges are, and how they are written. docs/files.md gives the rules. */
#ifndef DPGRAPH_READ_LAYOUT_H
#define DPGRAPH_READ_LAYOUT_H

#include "read/header.h"
#include "read/sample.h"

typedef struct {
    bool known;
    size_t column;
    bool has_candidate; /* `column` could hold times, and the user must say so */
} TimeColumn;

typedef struct {
    Dialect dialect;
    const char *start; /* below the titles and the header */
    uint64_t line;     /* of `start`, or of what was refused */
    bool has_header;
    Field header; /* the whole row, or a comment that may be one; it points into the sample */
    bool ends_come_first; /* by the format's own rules */
    size_t columns[2];
    IdKind ids[2];
    size_t shift; /* 1 where R has put row numbers first, in a column with no name */
    TimeColumn time;

    /* A row of another width may have lost a field, or had a name split in two. */
    size_t width; /* 0 if the user's column numbers settle that */
    bool ends_with_integer;
    bool has_later_words; /* in the column after the ends */
    bool has_wide_rows;   /* some have two fields or more */

    uint64_t promised_edges; /* by a comment at the top; 0 if none does */
    bool matrix_market;      /* whose promise is exact */
    int64_t matrix_size;
} Layout;

static inline bool layout_has_number_ids(const Layout *layout) {
    return ids_are_numbers(layout->ids[0]) && ids_are_numbers(layout->ids[1]);
}

static inline size_t layout_last_end(const Layout *layout) {
    return layout->columns[layout->columns[0] < layout->columns[1]];
}

/* The layout keeps a pointer into `options`. */
Status layout_guess(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem);

/* It has no fields if there is none. Valid until the next call on the sample. */
const Record *layout_header(const Layout *layout, Sample *sample);

/* Refuses a row that may not have its ends where the layout says. `first_line` is its line if no
 * edge came before it, and else 0. */
Status check_row_shape(const Layout *layout, const Record *row, uint64_t first_line,
                       Problem *problem);

/* The stages of the guess, in order. Each fills in its part of the layout. */

Status guess_dialect(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem);

/* Reads what Matrix Market, KONECT and SNAP files say of themselves, and refuses other formats. */
Status read_preamble(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem);

/* Moves `start` below the titles and the header. */
Status guess_top(Layout *layout, Sample *sample, const ReadOptions *options, Problem *problem);

enum {
    MAX_CANDIDATES = 24
};

/* The columns that may hold an end, in order. */
typedef struct {
    size_t positions[MAX_CANDIDATES];
    size_t count;
    bool more;
} Candidates;

/* By their values. It needs two candidates under a header, and three and a row without one. */
Status choose_ends(Layout *layout, Sample *sample, const Candidates *candidates, Problem *problem);

/* False for columns of measurements, and for classes that the two ends often share. */
bool could_be_ends(Sample *sample, const size_t positions[2]);

Status refuse_split_names(const Record *row, Problem *problem);

#endif
