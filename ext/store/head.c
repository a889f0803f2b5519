#include "store/head.h"

#include "base/checksum.h"
#include "mechanism/options.h"

enum {
    FIELD_BYTES = 4 + 9 * 8
};

static void write_chain(Writer *writer, const Chain *chain) {
    write_u64(writer, chain->parts);
    write_u64(writer, chain->bytes);
    write_u64(writer, chain->checksum);
}

static void read_chain(Reader *reader, Chain *chain) {
    chain->parts = read_u64(reader);
    chain->bytes = read_u64(reader);
    chain->checksum = read_u64(reader);
}

static Status too_new(Shadow *shadow, const char *what, long long found, int known) {
    shadow->code = SQLITE_ERROR;
    refuse(&shadow->problem,
           "'%.100s' has %s %lld, and this dpgraph knows those up to %d; load a newer dpgraph",
           shadow->name, what, found, known);
    return STATUS_HOST;
}

Status head_read(Shadow *shadow, Head *head, ShadowRow *row) {
    Status status = shadow_fetch(shadow, SHADOW_HEAD, INT64_MAX, row);
    if (row->found && row->id > FORMAT_VERSION) {
        return too_new(shadow, "format version", row->id, FORMAT_VERSION);
    }
    RETURN_IF_FAILED(status);
    if (!row->found || row->id != FORMAT_VERSION ||
        row->checksum != checksum(row->bytes.data, row->bytes.size, 0)) {
        return STATUS_DAMAGED;
    }
    Reader reader = reader_of(row->bytes.data, row->bytes.size);
    uint32_t revision = read_u32(&reader);
    if (revision > NEWEST_REVISION) {
        return too_new(shadow, "mechanism version", revision, NEWEST_REVISION);
    }
    head->checksum = row->checksum;
    head->revision = revision;
    read_chain(&reader, &head->snapshot);
    read_chain(&reader, &head->log);
    head->seen.identity = read_u64(&reader);
    head->seen.step = read_u64(&reader);
    head->seen.checksum = read_u64(&reader);
    head->tail_size = (size_t)reader_remaining(&reader);
    if (reader_require(&reader, revision > 0 && head->tail_size <= TAIL_CAPACITY)) {
        read_bytes(&reader, head->tail, head->tail_size);
    }
    return reader.status;
}

Status head_write(Shadow *shadow, Head *head) {
    uint8_t bytes[FIELD_BYTES + TAIL_CAPACITY];
    Writer writer = {.data = bytes, .capacity = sizeof bytes};
    write_u32(&writer, head->revision);
    write_chain(&writer, &head->snapshot);
    write_chain(&writer, &head->log);
    write_u64(&writer, head->seen.identity);
    write_u64(&writer, head->seen.step);
    write_u64(&writer, head->seen.checksum);
    write_bytes(&writer, head->tail, head->tail_size);
    head->checksum = checksum(bytes, writer.size, 0);
    return shadow_put(shadow, SHADOW_HEAD, FORMAT_VERSION, head->checksum, bytes, writer.size);
}
