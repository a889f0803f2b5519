/* Format 2. Rows and releases are appended to the log, which needs no engine. A commit runs the
 * releases, and stores their answers for readers, who need no engine either. */
#include "base/limits.h"
#include "base/memory.h"
#include "store/kind.h"
#include "store/releases/releaser.h"
#include "store/releases/waiting_log.h"
#include "store/snapshot.h"

enum {
    FULL_BYTES = 256 << 10
};

typedef struct {
    Head head; /* its counts include what is unwritten */
    Writer unwritten;
    Directory directory;
    Answers answers;
    Releaser releaser;
} ReleaseStore;

static void clear(void *state) {
    ReleaseStore *store = state;
    memory_free(store->unwritten.data);
    directory_close(&store->directory);
    answers_close(&store->answers);
    releaser_clear(&store->releaser);
    *store = (ReleaseStore){0};
}

static Status write_new(Head *head, Shadow *shadow, const Stream *stream) {
    RETURN_IF_FAILED(snapshot_begin(shadow, stream, head));
    RETURN_IF_FAILED(directory_create(shadow, head));
    RETURN_IF_FAILED(answers_write(shadow, head, stream_publication(stream)));
    return head_write(shadow, head);
}

static Status create(void *state, Shadow *shadow, const Options *options) {
    (void)state;
    Head head = {.format = FORMAT_RELEASES, .options = *options};
    Stream *stream = NULL;
    RETURN_IF_FAILED(
        stream_create(options, poller_interrupt(&shadow->poller), &stream, &shadow->problem));
    Status status = write_new(&head, shadow, stream);
    stream_destroy(stream);
    return status;
}

static void forget_due_releases(ReleaseStore *store) {
    if (store->releaser.calendar.count > 0) {
        releaser_clear(&store->releaser);
        answers_close(&store->answers);
    }
}

static Status refresh(void *state, Shadow *shadow, const Head *stored) {
    ReleaseStore *store = state;
    if (stored->checksum != store->head.checksum) {
        forget_due_releases(store);
    }
    if (stored->snapshot.checksum != store->head.snapshot.checksum) {
        releaser_clear(&store->releaser);
        answers_close(&store->answers);
    }
    store->head = *stored;
    directory_open(&store->directory, shadow, stored);
    return STATUS_OK;
}

static Status run_due_releases(ReleaseStore *store, Shadow *shadow) {
    Head head = store->head;
    head.vertices.count = directory_count(&store->directory);
    answers_close(&store->answers);
    Status status = releaser_run(&store->releaser, shadow, &head, &store->unwritten);
    if (status != STATUS_OK) {
        releaser_clear(&store->releaser);
    }
    return status;
}

static Status open_answers(ReleaseStore *store, Shadow *shadow) {
    if (store->answers.open && store->answers.summary.releases == store->head.releases) {
        return STATUS_OK;
    }
    if (store->head.due == 0) {
        return answers_open_stored(&store->answers, shadow, &store->head);
    }
    RETURN_IF_FAILED(run_due_releases(store, shadow));
    return answers_open_unstored(&store->answers, shadow,
                                 stream_publication(store->releaser.stream));
}

static Status read_vertices(void *state, Shadow *shadow, View *view) {
    (void)shadow;
    ReleaseStore *store = state;
    *view = view_of_answers(&store->head.options, &store->directory, &store->answers);
    return STATUS_OK;
}

static Status read_all(void *state, Shadow *shadow, View *view) {
    RETURN_IF_FAILED(open_answers(state, shadow));
    return read_vertices(state, shadow, view);
}

static bool is_over(const Head *head) {
    return head->options.release == RELEASE_ONCE && head->releases > 0;
}

static Status refuse_more(Shadow *shadow, const char *what) {
    return refuse(&shadow->problem,
                  "'%.100s' has release=once and has been released, so it takes no more %s; to "
                  "release several times, create a table with release=batch",
                  shadow->name, what);
}

static Status add_row(void *state, Shadow *shadow, Event event, Timestamp time, int64_t *rowid) {
    ReleaseStore *store = state;
    *rowid = 0;
    if (is_over(&store->head)) {
        return shadow_error(shadow, SQLITE_ERROR, refuse_more(shadow, "rows"));
    }
    if (event_kind(event) != EVENT_EDGE) {
        return STATUS_OK;
    }
    if (store->head.waiting == MAX_RELEASE_ROWS) {
        return shadow_error(
            shadow, SQLITE_TOOBIG,
            refuse(&shadow->problem,
                   "%lu rows already wait in '%.100s', which is the limit; commit releases "
                   "more often, or leave out repeated rows",
                   (unsigned long)MAX_RELEASE_ROWS, shadow->name));
    }
    RETURN_IF_FAILED(log_record_write(&(LogRecord){.time = time, .edge = edge_of_key(event)},
                                      &store->unwritten));
    store->head.waiting++;
    return STATUS_OK;
}

static Status add_vertex(void *state, Shadow *shadow, Label label, int64_t *rowid) {
    (void)shadow;
    uint32_t vertex = 0;
    RETURN_IF_FAILED(directory_add(&((ReleaseStore *)state)->directory, label, &vertex));
    *rowid = vertex + 1;
    return STATUS_OK;
}

typedef struct {
    char text[80];
} ShownTime;

/* From 1973 to 9999, a time may well have been written as a date. */
static ShownTime show_time(Shadow *shadow, Timestamp time) {
    ShownTime shown;
    sqlite3_stmt *date = NULL;
    char number[40];
    if (time.fraction == 0) {
        sqlite3_snprintf(sizeof number, number, "%lld", (long long)time.whole);
    } else {
        sqlite3_snprintf(sizeof number, number, "%!.16g", timestamp_as_real(time));
    }
    bool dated = time.whole >= 100000000 &&
                 shadow_prepare(shadow, &date, "SELECT datetime(%lld, 'unixepoch')",
                                (long long)time.whole) == STATUS_OK &&
                 sqlite3_step(date) == SQLITE_ROW && sqlite3_column_text(date, 0);
    sqlite3_snprintf(sizeof shown.text, shown.text, dated ? "%s (%s UTC)" : "%s", number,
                     sqlite3_column_text(date, 0));
    sqlite3_finalize(date);
    return shown;
}

static Status refuse_falling_time(Shadow *shadow, Timestamp time, Timestamp latest) {
    return refuse(&shadow->problem,
                  "the release time %s is before the latest, %s; release in rising order of time, "
                  "or skip past ones with INSERT OR IGNORE; if the latest was a mistake, release "
                  "with no time",
                  show_time(shadow, time).text, show_time(shadow, latest).text);
}

static Status add_release(void *state, Shadow *shadow, Timestamp time, int64_t *rowid) {
    ReleaseStore *store = state;
    Head *head = &store->head;
    *rowid = head->releases;
    bool compares = time.given && head->latest.given;
    bool falls = compares && timestamp_before(time, head->latest);
    if (compares && !falls && !timestamp_before(head->latest, time)) {
        return STATUS_OK;
    }
    if (is_over(head)) {
        return refuse_more(shadow, "releases");
    }
    if (falls) {
        return refuse_falling_time(shadow, time, head->latest);
    }
    if (head->releases == MAX_RELEASES) {
        return shadow_error(
            shadow, SQLITE_TOOBIG,
            refuse(&shadow->problem,
                   "'%.100s' has had %lu releases, which is the limit; go on in a new table",
                   shadow->name, (unsigned long)MAX_RELEASES));
    }
    LogRecord record = {
        .is_release = true, .time = time, .vertices = directory_count(&store->directory)};
    RETURN_IF_FAILED(log_record_write(&record, &store->unwritten));
    head->latest = time.given ? time : head->latest;
    head->due++;
    *rowid = ++head->releases;
    return STATUS_OK;
}

static bool is_full(const void *state) {
    const ReleaseStore *store = state;
    return store->unwritten.size >= FULL_BYTES || directory_should_store(&store->directory);
}

static Status write_unwritten(void *state, Shadow *shadow) {
    ReleaseStore *store = state;
    RETURN_IF_FAILED(directory_store(&store->directory, &store->head));
    RETURN_IF_FAILED(head_append(shadow, &store->head, &store->unwritten));
    store->unwritten.size = 0;
    return head_write(shadow, &store->head);
}

static Status prepare_commit(void *state, Shadow *shadow) {
    ReleaseStore *store = state;
    if (store->head.due == 0) {
        return STATUS_OK;
    }
    RETURN_IF_FAILED(run_due_releases(store, shadow));
    RETURN_IF_FAILED(releaser_store(&store->releaser, shadow, &store->head));
    if (store->head.options.release == RELEASE_ONCE) {
        releaser_clear(&store->releaser);
    }
    return head_write(shadow, &store->head);
}

static void discard(void *state) {
    ReleaseStore *store = state;
    store->unwritten.size = 0;
    forget_due_releases(store);
}

static Status check(void *state, Shadow *shadow) {
    ReleaseStore *store = state;
    RETURN_IF_FAILED(directory_check(&store->directory));
    RETURN_IF_FAILED(answers_open_stored(&store->answers, shadow, &store->head));
    RETURN_IF_FAILED(answers_check(&store->answers));
    RETURN_IF_FAILED(releaser_check(&store->releaser, shadow, &store->head));
    return key_table_check_all(shadow, &store->head.seen, &store->releaser.new_edges.row);
}

const StoreKind RELEASE_STORE = {.state_bytes = sizeof(ReleaseStore),
                                 .create = create,
                                 .refresh = refresh,
                                 .read = read_all,
                                 .read_vertices = read_vertices,
                                 .add_row = add_row,
                                 .add_vertex = add_vertex,
                                 .add_release = add_release,
                                 .is_full = is_full,
                                 .write = write_unwritten,
                                 .prepare_commit = prepare_commit,
                                 .discard = discard,
                                 .clear = clear,
                                 .check = check};
