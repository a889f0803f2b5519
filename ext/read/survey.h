/* What the sample shows of each column, and of each pair as the two ends of an edge.
 * docs/internals/reading.md gives the reasons. */
#ifndef DPGRAPH_READ_SURVEY_H
#define DPGRAPH_READ_SURVEY_H

#include "read/sample.h"

typedef enum {
    VALUES_NONE,
    VALUES_WHOLE,
    VALUES_NAMES,
    VALUES_FRACTIONS,
    VALUES_DATES /* or times of day */
} ValueKind;

typedef struct {
    ValueKind kind;
    size_t distinct;
    char initial;  /* of every value; 0 if they differ */
    int64_t least; /* this and the next four are for whole numbers */
    int64_t most;
    bool rises;                   /* it never falls, and is not constant */
    bool ticks;                   /* it rises by multiples of one step, and repeats */
    bool counts_up;               /* as row numbers do */
    uint64_t by_row[SAMPLE_ROWS]; /* hashes of the values; 0 for none */
    uint64_t sorted[SAMPLE_ROWS];
} Column;

void column_survey(Column *column, Sample *sample, size_t position);

/* Ratings, signs and classes, which meet the lowest ids by accident. */
bool column_is_small(const Column *column);

/* Most numbers between its least and its most are missing, as with times and unlike most ids. */
bool column_has_gaps(const Column *column);

bool column_could_be_unix_times(const Column *column);
bool column_could_be_times(const Column *column); /* those, or years */

typedef enum {
    MATCH_NONE,   /* other kinds of value, or the same value in many rows */
    MATCH_KIND,   /* both names, or both whole numbers */
    MATCH_RANGE,  /* numbers of the same size */
    MATCH_SHARED, /* many values stand in both */
    MATCH_CLEAR   /* and that is no accident of counting from 0 or 1 */
} Match;

typedef struct {
    Match match;
    size_t shared;
    double overlap;    /* the share of all their values that stand in both */
    bool independent;  /* they are equal in about as many rows as chance would have it */
    bool avoids_loops; /* in far fewer */
} Pairing;

Pairing pairing_of(const Column *a, const Column *b, size_t rows);

/* Whether the rows are sorted by these two columns, with many ties in the first alone. */
bool sample_is_keyed_by(Sample *sample, const size_t columns[2]);

#endif
