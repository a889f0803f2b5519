#include "store/replica.h"

#include "base/memory.h"
#include "store/log.h"
#include "store/seen_table.h"
#include "store/snapshot.h"

/* A log byte takes some twenty times longer to replay than a snapshot byte takes to load, so a
 * commit folds early. Within a transaction nobody can open the log, and only its size matters. */
enum {
    SNAPSHOT_BYTES_PER_LOG_BYTE = 24,
    SMALLEST_FOLD_AT_COMMIT = 16 << 10,
    SMALLEST_FOLD_BEFORE_COMMIT = 32 << 20,
    LIKELY_BYTES_PER_VERTEX = 16
};

void replica_clear(Replica *replica) {
    stream_destroy(replica->stream);
    repeats_clear(&replica->repeats);
    shadow_row_clear(&replica->head_row);
    memory_free(replica->records.data);
    *replica = (Replica){0};
}

static Status clear_if_failed(Replica *replica, Status status) {
    if (status != STATUS_OK) {
        replica_clear(replica);
    }
    return status;
}

static bool tracks_repeats(const Replica *replica) {
    return !stream_publication(replica->stream)->options.trust_no_duplicates;
}

static Status create(Replica *replica, Shadow *shadow, const Options *options) {
    Head *head = &replica->head;
    RETURN_IF_FAILED(
        stream_create(options, host_interrupt(shadow->db), &replica->stream, &shadow->problem));
    RETURN_IF_FAILED(shadow_create_tables(shadow));
    RETURN_IF_FAILED(snapshot_write(shadow, replica->stream, &head->snapshot));
    log_forget(head);
    head->revision = options->revision;
    head->seen.identity = head->snapshot.checksum;
    RETURN_IF_FAILED(seen_table_create(shadow, &head->seen));
    return head_write(shadow, head);
}

Status replica_create(Replica *replica, Shadow *shadow, const Options *options) {
    replica_clear(replica);
    return clear_if_failed(replica, create(replica, shadow, options));
}

static Status replay_to(Replica *replica, Shadow *shadow, const Head *stored) {
    EdgeSet *recent = &replica->repeats.recent;
    if (stored->seen.step != replica->head.seen.step) {
        edge_set_clear(recent);
    }
    RETURN_IF_FAILED(log_replay(shadow, &replica->head, stored, replica->stream,
                                tracks_repeats(replica) ? recent : NULL));
    replica->head = *stored;
    return STATUS_OK;
}

/* Replay itself finds out whether the log still begins with what was applied. */
static bool may_continue_to(const Replica *replica, const Head *stored) {
    const Head *cached = &replica->head;
    return replica->stream && stored->snapshot.checksum == cached->snapshot.checksum &&
           stored->log.bytes + stored->tail_size >= cached->log.bytes + cached->tail_size &&
           (stored->seen.step == cached->seen.step ||
            stored->seen.step >= stream_publication(replica->stream)->step);
}

static Status refresh(Replica *replica, Shadow *shadow) {
    Head stored;
    RETURN_IF_FAILED(head_read(shadow, &stored, &replica->head_row));
    if (replica->stream && stored.checksum == replica->head.checksum) {
        return STATUS_OK;
    }
    if (may_continue_to(replica, &stored)) {
        Status status = replay_to(replica, shadow, &stored);
        if (status != STATUS_DAMAGED) {
            return status;
        }
    }
    replica_clear(replica);
    RETURN_IF_FAILED(seen_table_check_ends(shadow, &stored.seen, &replica->repeats.row));
    RETURN_IF_FAILED(snapshot_read(shadow, &stored.snapshot, &replica->stream));
    replica->head = stored;
    log_forget(&replica->head);
    return replay_to(replica, shadow, &stored);
}

Status replica_refresh(Replica *replica, Shadow *shadow) {
    return clear_if_failed(replica, refresh(replica, shadow));
}

static Status settle_repeats(Replica *replica, Shadow *shadow) {
    return repeats_settle(&replica->repeats, shadow, &replica->head.seen,
                          stream_publication(replica->stream)->step);
}

static Status fold(Replica *replica, Shadow *shadow) {
    RETURN_IF_FAILED(settle_repeats(replica, shadow));
    RETURN_IF_FAILED(shadow_delete_after(shadow, SHADOW_LOG, 0));
    RETURN_IF_FAILED(snapshot_write(shadow, replica->stream, &replica->head.snapshot));
    log_forget(&replica->head);
    return head_write(shadow, &replica->head);
}

/* The stored snapshot may date from before the vertices had any state. */
static uint64_t likely_snapshot_bytes(const Replica *replica) {
    const Publication *publication = stream_publication(replica->stream);
    uint64_t least = (uint64_t)publication->active_vertices * LIKELY_BYTES_PER_VERTEX;
    return replica->head.snapshot.bytes > least ? replica->head.snapshot.bytes : least;
}

static Status append(Replica *replica, Shadow *shadow, Event *events, size_t count) {
    Head *head = &replica->head;
    if (tracks_repeats(replica)) {
        RETURN_IF_FAILED(repeats_blank(&replica->repeats, shadow, &head->seen, events, count));
    }
    RETURN_IF_FAILED(log_append(shadow, head, replica->stream, events, count, &replica->records));
    RETURN_IF_FAILED(stream_apply(replica->stream, events, count));
    if (head->log.bytes >= SMALLEST_FOLD_BEFORE_COMMIT &&
        head->log.bytes >= likely_snapshot_bytes(replica)) {
        return fold(replica, shadow);
    }
    if (repeats_should_settle(&replica->repeats, stream_announced(replica->stream))) {
        RETURN_IF_FAILED(settle_repeats(replica, shadow));
    }
    return head_write(shadow, head);
}

Status replica_append(Replica *replica, Shadow *shadow, Event *events, size_t count) {
    return clear_if_failed(replica, append(replica, shadow, events, count));
}

Status replica_prepare_commit(Replica *replica, Shadow *shadow) {
    uint64_t logged = replica->head.log.bytes;
    if (logged < SMALLEST_FOLD_AT_COMMIT ||
        logged < likely_snapshot_bytes(replica) / SNAPSHOT_BYTES_PER_LOG_BYTE) {
        return STATUS_OK;
    }
    return clear_if_failed(replica, fold(replica, shadow));
}

Status replica_check_storage(Shadow *shadow) {
    Replica fresh = {0};
    Status status = refresh(&fresh, shadow);
    if (status == STATUS_OK) {
        status = seen_table_check_all(shadow, &fresh.head.seen, &fresh.repeats.row);
    }
    replica_clear(&fresh);
    return status;
}
