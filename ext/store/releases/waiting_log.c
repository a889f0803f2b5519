#include "store/releases/waiting_log.h"

#include <math.h>

#include "base/limits.h"
#include "base/memory.h"

/* A record starts with TIME_FORMS * v plus one of these, where v is 0 for a release. */
enum {
    NO_TIME,
    WHOLE_TIME,
    FRACTIONAL_TIME,
    TIME_FORMS
};

enum {
    LONGEST_RECORD = 4 * VARINT_MAX_BYTES
};

Status log_record_write(const LogRecord *record, Writer *writer) {
    if (writer->capacity - writer->size < LONGEST_RECORD) {
        RETURN_IF_FAILED(
            memory_reserve(&writer->data, &writer->capacity, writer->size + LONGEST_RECORD, 1));
    }
    Timestamp time = record->time;
    unsigned form = !time.given ? NO_TIME : time.fraction == 0 ? WHOLE_TIME : FRACTIONAL_TIME;
    write_varint(writer, (record->is_release ? 0 : TIME_FORMS * record->edge.v) + form);
    write_varint(writer, record->is_release ? record->vertices : record->edge.u);
    if (form != NO_TIME) {
        write_signed(writer, time.whole);
    }
    if (form == FRACTIONAL_TIME) {
        write_f64(writer, time.fraction);
    }
    return STATUS_OK;
}

LogRecord log_record_read(Reader *reader) {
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

Status log_scan_next(LogScan *scan, Reader *piece, bool *found) {
    const Head *head = scan->head;
    *found = true;
    if (scan->chain.parts < head->log.parts) {
        RETURN_IF_FAILED(chain_next(scan->shadow, SHADOW_LOG, &scan->chain, &scan->row));
        *piece = reader_of(scan->row.bytes.data, scan->row.bytes.size);
        return STATUS_OK;
    }
    if (scan->past_parts++ == 0) {
        *piece = reader_of(head->tail, head->tail_size);
        return chain_check_end(scan->shadow, SHADOW_LOG, &scan->chain, &head->log, &scan->row);
    }
    *piece = reader_of(scan->unwritten->data, scan->unwritten->size);
    *found = scan->past_parts == 2;
    return STATUS_OK;
}

void log_scan_end(LogScan *scan) {
    shadow_row_clear(&scan->row);
}
