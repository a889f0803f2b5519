#include "stream/releases.h"

#include "base/limits.h"
#include "base/memory.h"

Status releases_append(Releases *releases, Release release) {
    RETURN_IF_FAILED(memory_reserve(&releases->entries, &releases->capacity, releases->count + 1,
                                    sizeof release));
    releases->entries[releases->count++] = release;
    return STATUS_OK;
}

void release_save(Release release, Writer *writer) {
    timestamp_save(release.time, writer);
    write_u64(writer, release.edges);
}

Release release_load(Reader *reader) {
    Release release = {.time = timestamp_load(reader)};
    release.edges = read_u64(reader);
    reader_require(reader, release.edges <= MAX_STEPS);
    return release;
}

void releases_save(const Releases *releases, Writer *writer) {
    write_varint(writer, releases->count);
    for (size_t i = 0; i < releases->count; i++) {
        release_save(releases->entries[i], writer);
    }
}

Status releases_load(Releases *releases, Reader *reader) {
    size_t count = read_count(reader, RELEASE_BYTES);
    for (size_t i = 0; i < count && reader_require(reader, count <= MAX_RELEASES); i++) {
        RETURN_IF_FAILED(releases_append(releases, release_load(reader)));
    }
    return reader->status;
}

void releases_clear(Releases *releases) {
    memory_free(releases->entries);
    *releases = (Releases){0};
}
