#include "store/releases/releaser.h"

#include "base/memory.h"
#include "base/sort.h"
#include "store/releases/answers.h"
#include "store/releases/waiting_log.h"
#include "store/snapshot.h"

enum {
    FULL_PART_BYTES = 1 << 16
};

/* One pass over the log, from where it is not yet taken. */
typedef struct Pass Pass;
struct Pass {
    Releaser *releaser;
    Status (*visit)(Pass *pass, const LogRecord *record);
    Status (*end_piece)(Pass *pass); /* may be NULL */
    LogScan scan;
    uint32_t earlier; /* releases before the current record */

    /* For taking rows. */
    uint32_t end; /* of the releases to take them for */
    uint64_t *rows;
    size_t count;
    size_t capacity;
    bool all_taken;

    /* For keeping the rest. */
    Head *next;
    Writer kept;
};

static Status visit_pieces(Pass *pass) {
    for (;;) {
        Reader piece;
        bool found = false;
        RETURN_IF_FAILED(log_scan_next(&pass->scan, &piece, &found));
        if (!found) {
            return STATUS_OK;
        }
        while (piece.next < piece.end) {
            LogRecord record = log_record_read(&piece);
            RETURN_IF_FAILED(piece.status);
            RETURN_IF_FAILED(pass->visit(pass, &record));
            pass->earlier += record.is_release;
        }
        RETURN_IF_FAILED(pass->end_piece ? pass->end_piece(pass) : STATUS_OK);
    }
}

static Status run_pass(Pass *pass, Shadow *shadow, const Head *head, const Writer *unwritten) {
    pass->scan = (LogScan){
        .shadow = shadow, .head = head, .unwritten = unwritten, .chain = pass->releaser->taken};
    pass->earlier = pass->releaser->releases_in_taken;
    Status status = visit_pieces(pass);
    log_scan_end(&pass->scan);
    return status;
}

static Status note_release(Pass *pass, const LogRecord *record) {
    Calendar *calendar = &pass->releaser->calendar;
    if (!record->is_release || pass->earlier < calendar->count) {
        return STATUS_OK;
    }
    return record->vertices <= pass->scan.head->vertices.count
               ? calendar_add(calendar, record->time, record->vertices)
               : STATUS_DAMAGED;
}

/* It grows no further than the rows that wait, which fit one block of memory. */
static Status make_room(Pass *pass) {
    size_t waiting = pass->scan.head->waiting;
    size_t capacity = pass->capacity + pass->capacity / 4 + 64;
    capacity = capacity < waiting ? capacity : waiting;
    if (capacity <= pass->count) {
        return STATUS_DAMAGED;
    }
    uint64_t *rows = memory_resize(pass->rows, capacity, sizeof *rows);
    if (!rows) {
        return STATUS_NO_MEMORY;
    }
    pass->rows = rows;
    pass->capacity = capacity;
    return STATUS_OK;
}

static Status take_row(Pass *pass, const LogRecord *record) {
    const Releaser *releaser = pass->releaser;
    if (record->is_release) {
        return STATUS_OK;
    }
    uint32_t taker = calendar_taker(&releaser->calendar, pass->earlier, record->time);
    if (taker >= pass->end) {
        pass->all_taken = false;
    } else if (taker >= releaser->done) {
        RETURN_IF_FAILED(pass->count < pass->capacity ? STATUS_OK : make_room(pass));
        pass->rows[pass->count++] = tagged_row(record->edge, taker - releaser->done);
    }
    return STATUS_OK;
}

/* Only a stored part stays as it is; the tail and the rest are read again. */
static Status skip_if_taken(Pass *pass) {
    if (pass->all_taken && pass->scan.past_parts == 0) {
        pass->releaser->taken = pass->scan.chain;
        pass->releaser->releases_in_taken = pass->earlier;
    }
    return STATUS_OK;
}

static Status release_rows(Pass *pass, Shadow *shadow, const Head *head) {
    Releaser *releaser = pass->releaser;
    Interrupt interrupt = poller_interrupt(&shadow->poller);
    Pace pace = {&interrupt, 0};
    uint64_t *rows = pass->rows;
    bool tracks_repeats =
        head->options.release == RELEASE_BATCH && !head->options.trust_no_duplicates;
    if (tracks_repeats) {
        RETURN_IF_FAILED(
            new_edges_filter(&releaser->new_edges, shadow, &head->seen, rows, &pass->count, &pace));
    }
    for (size_t i = 0; i < pass->count; i++) {
        rows[i] = (uint64_t)row_tag(rows[i]) << PACKED_EDGE_BITS | rows[i] >> TAG_BITS;
    }
    if (pass->end - releaser->done > 1) {
        RETURN_IF_FAILED(sort_keys_in_place(rows, pass->count, &pace));
    }
    for (size_t tag = 0, first = 0, end = 0; releaser->done < pass->end; tag++, first = end) {
        const DueRelease *due = &releaser->calendar.releases[releaser->done++];
        while (end < pass->count && rows[end] >> PACKED_EDGE_BITS == tag) {
            end++;
        }
        RETURN_IF_FAILED(stream_release(releaser->stream, due->time, due->vertices,
                                        end > first ? rows + first : NULL, end - first));
    }
    return tracks_repeats ? new_edges_adopt(&releaser->new_edges, &pass->rows, pass->count, &pace)
                          : STATUS_OK;
}

static void start_from(Releaser *releaser, const Head *head) {
    calendar_clear(&releaser->calendar);
    new_edges_clear(&releaser->new_edges);
    *releaser =
        (Releaser){.stream = releaser->stream, .taken = {.checksum = head->snapshot.checksum}};
}

static Status load_engine(Releaser *releaser, Shadow *shadow, const Head *head) {
    start_from(releaser, head);
    RETURN_IF_FAILED(key_table_check_ends(shadow, &head->seen, &releaser->new_edges.row));
    RETURN_IF_FAILED(snapshot_read(shadow, &head->snapshot, &releaser->stream));
    const Publication *publication = stream_publication(releaser->stream);
    bool sound = publication->options.release == head->options.release &&
                 publication->releases.count == head->releases - head->due;
    return sound ? STATUS_OK : STATUS_DAMAGED;
}

static Status read_calendar(Releaser *releaser, Shadow *shadow, const Head *head,
                            const Writer *unwritten) {
    RETURN_IF_FAILED(releaser->stream ? STATUS_OK : load_engine(releaser, shadow, head));
    RETURN_IF_FAILED(
        run_pass(&(Pass){.releaser = releaser, .visit = note_release}, shadow, head, unwritten));
    calendar_link(&releaser->calendar);
    return releaser->calendar.count == head->due ? STATUS_OK : STATUS_DAMAGED;
}

Status releaser_check(Releaser *releaser, Shadow *shadow, const Head *head) {
    return read_calendar(releaser, shadow, head, &(Writer){0});
}

Status releaser_run(Releaser *releaser, Shadow *shadow, const Head *head, const Writer *unwritten) {
    Status status =
        releaser->done < head->due ? read_calendar(releaser, shadow, head, unwritten) : STATUS_OK;
    while (status == STATUS_OK && releaser->done < head->due) {
        uint32_t left = head->due - releaser->done;
        Pass pass = {.releaser = releaser,
                     .visit = take_row,
                     .end_piece = skip_if_taken,
                     .end = releaser->done + (left < TAG_COUNT ? left : TAG_COUNT),
                     .all_taken = true};
        status = run_pass(&pass, shadow, head, unwritten);
        status = status == STATUS_OK ? release_rows(&pass, shadow, head) : status;
        memory_free(pass.rows);
    }
    return status;
}

static Status keep_row(Pass *pass, const LogRecord *record) {
    const Calendar *calendar = &pass->releaser->calendar;
    if (record->is_release ||
        calendar_taker(calendar, pass->earlier, record->time) < calendar->count) {
        return STATUS_OK;
    }
    pass->next->waiting++;
    return log_record_write(record, &pass->kept);
}

/* At most one part is written for each that was read, so none is overwritten unread. */
static Status write_kept_part(Pass *pass) {
    if (pass->scan.past_parts > 0 || pass->kept.size < FULL_PART_BYTES) {
        return STATUS_OK;
    }
    Status status = head_append(pass->scan.shadow, pass->next, &pass->kept);
    pass->kept.size = 0;
    return status;
}

/* No release can follow that of a `once` table, so it keeps no rows. */
static Status rewrite_log(Releaser *releaser, Shadow *shadow, const Head *old, Head *next) {
    Pass pass = {
        .releaser = releaser, .visit = keep_row, .end_piece = write_kept_part, .next = next};
    head_forget_log(next);
    next->waiting = next->due = 0;
    Status status = old->options.release == RELEASE_BATCH
                        ? run_pass(&pass, shadow, old, &(Writer){0})
                        : STATUS_OK;
    status = status == STATUS_OK ? head_append(shadow, next, &pass.kept) : status;
    memory_free(pass.kept.data);
    RETURN_IF_FAILED(status);
    return shadow_delete_after(shadow, SHADOW_LOG, (int64_t)next->log.parts);
}

Status releaser_store(Releaser *releaser, Shadow *shadow, Head *head) {
    Head old = *head;
    RETURN_IF_FAILED(new_edges_store(&releaser->new_edges, shadow, &head->seen));
    RETURN_IF_FAILED(snapshot_write(shadow, releaser->stream, &head->snapshot));
    RETURN_IF_FAILED(answers_write(shadow, head, stream_publication(releaser->stream)));
    RETURN_IF_FAILED(rewrite_log(releaser, shadow, &old, head));
    start_from(releaser, head);
    return STATUS_OK;
}

void releaser_clear(Releaser *releaser) {
    stream_destroy(releaser->stream);
    calendar_clear(&releaser->calendar);
    new_edges_clear(&releaser->new_edges);
    *releaser = (Releaser){0};
}
