/* The log of format 2: the rows that wait, and among them the releases that are due. */
#ifndef DPGRAPH_STORE_RELEASES_WAITING_LOG_H
#define DPGRAPH_STORE_RELEASES_WAITING_LOG_H

#include "graph/edge.h"
#include "store/head.h"

typedef struct {
    bool is_release;
    Timestamp time;
    Edge edge;         /* of a row */
    uint32_t vertices; /* of a release: how many there were */
} LogRecord;

/* Writes all of the record or, for lack of memory, none of it. */
Status log_record_write(const LogRecord *record, Writer *writer);
LogRecord log_record_read(Reader *reader);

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
