/* The whole engine, saved as a chain of parts in g_dpstate. */
#ifndef DPGRAPH_STORE_SNAPSHOT_H
#define DPGRAPH_STORE_SNAPSHOT_H

#include "store/chain.h"
#include "stream/stream.h"

Status snapshot_write(Shadow *shadow, const Stream *stream, Chain *written);
Status snapshot_read(Shadow *shadow, const Chain *expected, Stream **stream);

#endif
