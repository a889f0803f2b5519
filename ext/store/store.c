#include "store/store.h"

#include "base/limits.h"
#include "base/memory.h"

enum {
    BATCH_BYTES = 256 << 10
};

Status store_open(Store *store, sqlite3 *db, const char *schema, const char *name) {
    *store = (Store){0};
    return shadow_open(&store->shadow, db, schema, name);
}

void store_close(Store *store) {
    replica_clear(&store->replica);
    shadow_close(&store->shadow);
    memory_free(store->batch);
}

static void empty_batch(Store *store) {
    store->batch_count = 0;
    store->batch_bytes = 0;
    store->batch_steps = 0;
}

static Status check_usable(Store *store) {
    Shadow *shadow = &store->shadow;
    if (!store->busy && !store->broken) {
        return STATUS_OK;
    }
    shadow->code = store->busy ? SQLITE_LOCKED : SQLITE_ABORT;
    refuse(&shadow->problem,
           store->busy ? "'%.100s' cannot be used from a callback of its own statements"
                       : "an earlier error kept this transaction's rows from reaching '%.100s'; "
                         "ROLLBACK and insert them again",
           shadow->name);
    return STATUS_HOST;
}

/* Ends a spell of work on the replica. An error inside it can already have made SQLite roll the
 * transaction back, in which case no writer is left. */
static Status finish_writing(Store *store, Status status) {
    store->busy = false;
    empty_batch(store);
    if (status != STATUS_OK) {
        store->epoch++;
        store->current = false;
        store->broken = store->writers > 0;
        store->sound_savepoints = store->savepoints;
    }
    return status;
}

static Status flush(Store *store) {
    RETURN_IF_FAILED(check_usable(store));
    if (store->batch_count == 0) {
        return STATUS_OK;
    }
    store->busy = true;
    return finish_writing(
        store, replica_append(&store->replica, &store->shadow, store->batch, store->batch_count));
}

static Status refresh(Store *store) {
    if (store->current) {
        return STATUS_OK;
    }
    store->busy = true;
    store->epoch += !store->replica.stream;
    uint64_t before = store->replica.head.checksum;
    Status status = replica_refresh(&store->replica, &store->shadow);
    store->epoch += store->replica.head.checksum != before;
    store->busy = false;
    store->current = status == STATUS_OK && store->writers > 0;
    return status;
}

Status store_quiesce(Store *store) {
    RETURN_IF_FAILED(flush(store));
    store->current = false;
    store->epoch++;
    return STATUS_OK;
}

Status store_create(Store *store, const Options *options) {
    RETURN_IF_FAILED(store_quiesce(store));
    store->busy = true;
    Status status = replica_create(&store->replica, &store->shadow, options);
    store->busy = false;
    return status;
}

Status store_read(Store *store, const Publication **publication) {
    RETURN_IF_FAILED(flush(store));
    RETURN_IF_FAILED(refresh(store));
    *publication = stream_publication(store->replica.stream);
    return STATUS_OK;
}

Status store_check(Store *store) {
    RETURN_IF_FAILED(flush(store));
    return replica_check_storage(&store->shadow);
}

Status store_begin_row(Store *store, const VertexSet **vertices) {
    RETURN_IF_FAILED(store->batch_bytes < BATCH_BYTES ? check_usable(store) : flush(store));
    RETURN_IF_FAILED(refresh(store));
    *vertices = stream_vertices(store->replica.stream);
    return store->batch_count < store->batch_capacity
               ? STATUS_OK
               : memory_reserve(&store->batch, &store->batch_capacity, store->batch_count + 1,
                                sizeof *store->batch);
}

Status store_add_steps(Store *store, Event event, int64_t *rowid) {
    uint64_t step = stream_publication(store->replica.stream)->step + store->batch_steps;
    uint64_t steps = event_steps(event);
    if (steps > MAX_STEPS - step) {
        return refuse(&store->shadow.problem,
                      "%llu more steps after step %llu would pass the limit of 10^18; "
                      "use coarser time slots in a new table",
                      (unsigned long long)steps, (unsigned long long)step);
    }
    store->batch[store->batch_count++] = event;
    store->batch_bytes += sizeof event;
    store->batch_steps += steps;
    *rowid = (int64_t)(step + steps);
    return STATUS_OK;
}

Status store_add_vertex(Store *store, Label label, int64_t *rowid) {
    Stream *stream = store->replica.stream;
    const VertexSet *vertices = stream_vertices(stream);
    uint32_t index = vertex_set_find(vertices, label);
    if (index == NO_VERTEX) {
        index = vertices->count;
        RETURN_IF_FAILED(stream_register(stream, label, &store->shadow.problem));
        bool extends_last = store->batch_count > 0 &&
                            event_kind(store->batch[store->batch_count - 1]) == EVENT_VERTICES;
        store->batch_count += !extends_last;
        store->batch[store->batch_count - 1] = event_vertices(vertices->count);
        store->batch_bytes += sizeof(Event) + label.size;
    }
    *rowid = index + 1;
    return STATUS_OK;
}

void store_join(Store *store) {
    if (store->writers++ == 0) {
        store->savepoints = 0;
    }
}

void store_leave(Store *store) {
    if (--store->writers == 0) {
        store->current = false;
        store->broken = false;
    }
}

Status store_savepoint(Store *store, int savepoint) {
    if (!store->busy) {
        RETURN_IF_FAILED(flush(store));
        store->savepoints = savepoint + 1;
    }
    return STATUS_OK;
}

void store_release(Store *store, int savepoint) {
    if (savepoint < store->savepoints) {
        store->savepoints = savepoint;
    }
    if (savepoint < store->sound_savepoints) {
        store->sound_savepoints = savepoint;
    }
}

void store_roll_back_to(Store *store, int savepoint) {
    store_release(store, savepoint + 1);
    store->broken = store->broken && savepoint >= store->sound_savepoints;
    store->current = false;
    store->epoch++;
    if (store->busy) {
        return; /* one of our statements failed, and its caller is about to clean up */
    }
    if (store->replica.stream) {
        Stream *stream = store->replica.stream;
        vertex_set_truncate(stream_vertices(stream), stream_announced(stream));
    }
    empty_batch(store);
}

Status store_prepare_commit(Store *store) {
    RETURN_IF_FAILED(flush(store));
    if (!store->current) {
        return STATUS_OK;
    }
    store->busy = true;
    return finish_writing(store, replica_prepare_commit(&store->replica, &store->shadow));
}
