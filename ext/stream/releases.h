/* The published list of a table's releases. All zeros is the empty list. */
#ifndef DPGRAPH_STREAM_RELEASES_H
#define DPGRAPH_STREAM_RELEASES_H

#include "base/timestamp.h"

typedef struct {
    Timestamp time;
    uint64_t edges; /* the private estimate of the distinct edges so far */
} Release;

typedef struct {
    Release *entries;
    size_t count;
    size_t capacity;
} Releases;

enum {
    RELEASE_BYTES = TIMESTAMP_BYTES + 8
};

Status releases_append(Releases *releases, Release release);

void release_save(Release release, Writer *writer);
Release release_load(Reader *reader);

void releases_save(const Releases *releases, Writer *writer);
Status releases_load(Releases *releases, Reader *reader);
void releases_clear(Releases *releases);

#endif
