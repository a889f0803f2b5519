#include "base/codec.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

static bool host_is_little_endian(void) {
    const uint32_t one = 1;
    return get_u32((const uint8_t *)&one) == 1;
}

Status writer_flush(Writer *writer) {
    if (writer->sink && writer->size > 0) {
        if (writer->status == STATUS_OK) {
            writer->status = writer->sink(writer->context, writer->data, writer->size);
        }
        writer->size = 0;
    }
    return writer->status;
}

void write_bytes(Writer *writer, const void *data, size_t size) {
    const uint8_t *bytes = data;
    if (!writer->sink && writer->status == STATUS_OK) {
        writer->status = memory_reserve(&writer->data, &writer->capacity, writer->size + size, 1);
    }
    while (size > 0 && writer->status == STATUS_OK) {
        size_t room = writer->capacity - writer->size;
        size_t piece = size < room ? size : room;
        memcpy(writer->data + writer->size, bytes, piece);
        writer->size += piece;
        bytes += piece;
        size -= piece;
        if (size > 0) {
            writer_flush(writer);
        }
    }
}

/* The fast path of each small field: `size` is a constant, so the copy is one move. */
static inline void write_field(Writer *writer, const uint8_t *bytes, size_t size) {
    if (writer->capacity - writer->size >= size) {
        memcpy(writer->data + writer->size, bytes, size);
        writer->size += size;
    } else {
        write_bytes(writer, bytes, size);
    }
}

void write_u32(Writer *writer, uint32_t value) {
    uint8_t bytes[4];
    put_u32(bytes, value);
    write_field(writer, bytes, sizeof bytes);
}

void write_u64(Writer *writer, uint64_t value) {
    uint8_t bytes[8];
    put_u64(bytes, value);
    write_field(writer, bytes, sizeof bytes);
}

void write_f64(Writer *writer, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    write_u64(writer, bits);
}

void write_varint(Writer *writer, uint64_t value) {
    if (writer->capacity - writer->size >= VARINT_MAX_BYTES) {
        writer->size = (size_t)(put_varint(writer->data + writer->size, value) - writer->data);
    } else {
        uint8_t bytes[VARINT_MAX_BYTES];
        write_bytes(writer, bytes, (size_t)(put_varint(bytes, value) - bytes));
    }
}

void write_u32_array(Writer *writer, const uint32_t *values, size_t count) {
    if (host_is_little_endian()) {
        write_bytes(writer, values, count * sizeof *values);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        write_u32(writer, values[i]);
    }
}

Reader reader_of(const void *data, size_t size) {
    const uint8_t *bytes = size ? data : (const void *)"";
    return (Reader){.next = bytes, .end = bytes + size};
}

uint64_t reader_remaining(const Reader *reader) {
    return (uint64_t)(reader->end - reader->next) + reader->unfetched;
}

static void fetch(Reader *reader) {
    const uint8_t *data = NULL;
    size_t size = 0;
    if (!reader_require(reader, reader->unfetched > 0)) {
        return;
    }
    reader->status = reader->source(reader->context, &data, &size);
    if (reader_require(reader, size > 0 && size <= reader->unfetched)) {
        reader->next = data;
        reader->end = data + size;
        reader->unfetched -= size;
    }
}

void read_bytes(Reader *reader, void *data, size_t size) {
    uint8_t *bytes = data;
    while (size > 0) {
        if (reader->next == reader->end) {
            fetch(reader);
        }
        if (reader->status != STATUS_OK) {
            memset(bytes, 0, size);
            return;
        }
        size_t ready = (size_t)(reader->end - reader->next);
        size_t piece = size < ready ? size : ready;
        memcpy(bytes, reader->next, piece);
        reader->next += piece;
        bytes += piece;
        size -= piece;
    }
}

static inline void read_field(Reader *reader, uint8_t *bytes, size_t size) {
    if (reader->status == STATUS_OK && (size_t)(reader->end - reader->next) >= size) {
        memcpy(bytes, reader->next, size);
        reader->next += size;
    } else {
        read_bytes(reader, bytes, size);
    }
}

uint32_t read_u32(Reader *reader) {
    uint8_t bytes[4];
    read_field(reader, bytes, sizeof bytes);
    return get_u32(bytes);
}

uint64_t read_u64(Reader *reader) {
    uint8_t bytes[8];
    read_field(reader, bytes, sizeof bytes);
    return get_u64(bytes);
}

double read_f64(Reader *reader) {
    uint64_t bits = read_u64(reader);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return reader_require(reader, !isnan(value)) ? value : 0;
}

uint64_t read_varint_slowly(Reader *reader) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
        uint8_t byte = 0;
        read_field(reader, &byte, 1);
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80) {
            return reader->status == STATUS_OK ? value : 0;
        }
    }
    reader_require(reader, false);
    return 0;
}

void read_u32_array(Reader *reader, uint32_t *values, size_t count) {
    read_bytes(reader, values, count * sizeof *values);
    for (size_t i = 0; !host_is_little_endian() && i < count; i++) {
        values[i] = get_u32((const uint8_t *)&values[i]);
    }
}

size_t read_count(Reader *reader, size_t bytes_each) {
    uint64_t count = read_varint(reader);
    bool fits = count <= reader_remaining(reader) / bytes_each && count <= SIZE_MAX / bytes_each;
    return reader_require(reader, fits) ? (size_t)count : 0;
}
