/* The one row that says what the other shadow tables must hold. It also holds the newest log
 * records, so that a small commit writes this row alone. */
#ifndef DPGRAPH_STORE_HEAD_H
#define DPGRAPH_STORE_HEAD_H

#include "store/chain.h"

enum {
    FORMAT_VERSION = 1,
    TAIL_CAPACITY = 384 /* with the other fields, it fits the smallest page */
};

typedef struct {
    uint64_t identity; /* the first snapshot's checksum; ties g_dpseen to this table */
    uint64_t step;     /* g_dpseen holds the edges up to here; later ones are in the log */
    uint64_t checksum; /* the sum of its rows' checksums */
} SeenSummary;

typedef struct {
    uint64_t checksum; /* of all the rest, so it names one state of the stream */
    uint32_t revision;
    Chain snapshot;
    Chain log; /* its checksum starts from the snapshot's */
    SeenSummary seen;
    size_t tail_size;
    uint8_t tail[TAIL_CAPACITY];
} Head;

/* `row` is scratch space. A newer format or mechanism revision is an error that says so. */
Status head_read(Shadow *shadow, Head *head, ShadowRow *row);
Status head_write(Shadow *shadow, Head *head);

#endif
