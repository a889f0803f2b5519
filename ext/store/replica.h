/* The engine in memory, as a cache of what the shadow tables hold. Its one invariant: if there is
 * a stream, it is in the state that `head` describes. Any failure drops the stream. */
#ifndef DPGRAPH_STORE_REPLICA_H
#define DPGRAPH_STORE_REPLICA_H

#include "store/repeats.h"
#include "stream/stream.h"

/* All zeros is an empty cache. */
typedef struct {
    Stream *stream;
    Head head;
    Repeats repeats;
    ShadowRow head_row; /* scratch space */
    Writer records;     /* scratch space */
} Replica;

/* Starts a stream, and writes it to empty shadow tables. */
Status replica_create(Replica *replica, Shadow *shadow, const Options *options);

/* Brings the cache to the stored state, by replay where that continues it. It never writes. */
Status replica_refresh(Replica *replica, Shadow *shadow);

/* Stores and applies events. Repeated edges among them are overwritten with empty steps. */
Status replica_append(Replica *replica, Shadow *shadow, Event *events, size_t count);

/* Folds the log into a new snapshot if it has grown long enough to slow the next open. */
Status replica_prepare_commit(Replica *replica, Shadow *shadow);

void replica_clear(Replica *replica);

/* Reads and checks every stored byte, with no help from any cache. */
Status replica_check_storage(Shadow *shadow);

#endif
