#include "store/releases/waiting_log.h"

#include "base/memory.h"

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
