/* Streams the edges of an edge-list file, in constant memory. It knows nothing of SQLite. */
#ifndef DPGRAPH_READ_EDGE_READER_H
#define DPGRAPH_READ_EDGE_READER_H

#include "read/read_options.h"
#include "read/unzip.h"

enum {
    MAX_ROW_BYTES = 1 << 20
};

/* Its texts last until the next edge is read. */
typedef struct {
    Label ends[2];
    uint64_t line; /* from 1; 0 after the last edge */
} FileEdge;

typedef struct EdgeReader EdgeReader;

/* Reads nothing yet. It holds about `row_bytes` of the file at a time. NULL if out of memory. */
EdgeReader *edge_reader_new(ByteSource source, const ReadOptions *options, size_t row_bytes,
                            Interrupt interrupt);

/* A refusal sets `edge->line` to the line at fault. After any failure, only free the reader. */
Status edge_reader_next(EdgeReader *reader, FileEdge *edge, Problem *problem);

void edge_reader_free(EdgeReader *reader);

#endif
