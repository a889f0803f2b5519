/* The log of format 2: the rows that wait, and among them the releases that are due. */
#ifndef DPGRAPH_STORE_RELEASES_WAITING_LOG_H
#define DPGRAPH_STORE_RELEASES_WAITING_LOG_H

#include <math.h>

#include "base/limits.h"
#include "graph/edge.h"
#include "store/head.h"

typedef struct {
    bool is_release;
    Timestamp time;
    Edge edge;         /* of a row */
    uint32_t vertices; /* of a release: how many there were */
} LogRecord;

/* A record starts with TIME_FORMS * v plus one of these, where v is 0 for a release. */
enum {
    NO_TIME,
    WHOLE_TIME,
    FRACTIONAL_TIME,
    TIME_FORMS
};

/* Writes all of the record or, for lack of memory, none of it. */
Status log_record_write(const LogRecord *record, Writer *writer);

static inline LogRecord log_record_read(Reader *reader) {
    uint32_t tag = (uint32_t)read_at_most(reader, TIME_FORMS * MAX_VERTICES - 1);
    uint32_t v = tag / TIME_FORMS;
    uint32_t second = (uint32_t)read_at_most(reader, v > 0 ? v - 1 : MAX_VERTICES);
    LogRecord record = {.is_release = v == 0, .edge = {second, v}, .vertices = second};
    if (tag % TIME_FORMS != NO_TIME) {
        record.time = timestamp_of_integer(read_signed(reader));
    }
    if (tag % TIME_FORMS == FRACTIONAL_TIME) {
        record.time.fraction = read_f64(reader);
        reader_require(reader, fabs(record.time.fraction) < 1);
    }
    return record;
}

/* Goes through the log a piece at a time: its parts after `chain`, the head's tail, and then the
 * records that are still in memory. Set the first four fields. */
typedef struct {
    Shadow *shadow;
    const Head *head;
    const Writer *unwritten;
    Chain chain;
    int past_parts;
    ShadowRow row;
} LogScan;

/* `*found` is false at the end. */
Status log_scan_next(LogScan *scan, Reader *piece, bool *found);
void log_scan_end(LogScan *scan);

#endif
