/* One graph on one connection, across transactions.
 *
 * Inserted rows wait in a batch. The batch is written at every savepoint, read and commit, and
 * thrown away at every rollback; SQLite undoes the rest, and the replica then notices. So only
 * rows newer than the newest savepoint ever wait, and every call here can safely come twice, as it
 * does when several tables or instances share the store. */
#ifndef DPGRAPH_STORE_STORE_H
#define DPGRAPH_STORE_STORE_H

#include "store/replica.h"

typedef struct {
    Shadow shadow;
    Replica replica;

    Event *batch;
    size_t batch_count;
    size_t batch_capacity;
    size_t batch_bytes;
    uint64_t batch_steps;

    int writers;    /* tables that are in the current write transaction */
    int savepoints; /* open ones */
    bool current;   /* the replica is known to match the shadow tables; only while writing */
    bool busy;      /* our own statements are running, and SQLite may call back */

    /* After a failed write, rows that were accepted are gone. All use fails, commit included,
     * until a rollback to one of the `sound_savepoints` that were open before them. */
    bool broken;
    int sound_savepoints;

    /* Rises whenever a Publication from store_read may have been freed or rolled back. */
    uint64_t epoch;
} Store;

Status store_open(Store *store, sqlite3 *db, const char *schema, const char *name);
void store_close(Store *store);

Status store_create(Store *store, const Options *options);

/* Writes the batch and forgets that the replica is current. Call it before any DDL. */
Status store_quiesce(Store *store);

/* The state after every row so far. */
Status store_read(Store *store, const Publication **publication);
Status store_check(Store *store);

/* Call before each row: all that can fail for other reasons than the row happens here. */
Status store_begin_row(Store *store, const VertexSet **vertices);

/* Each gives the row's id: its last step, or the vertex's position from 1. */
Status store_add_steps(Store *store, Event event, int64_t *rowid);
Status store_add_vertex(Store *store, Label label, int64_t *rowid);

void store_join(Store *store);
void store_leave(Store *store); /* after a commit or a rollback */
Status store_savepoint(Store *store, int savepoint);
void store_release(Store *store, int savepoint);
void store_roll_back_to(Store *store, int savepoint); /* -1 is the whole transaction */
Status store_prepare_commit(Store *store);

#endif
