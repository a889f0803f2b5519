#include "stream/history.h"

#include "base/limits.h"
#include "base/memory.h"

const char *const METRIC_NAMES[METRIC_COUNT] = {"degeneracy", "density", "densest_size",
                                                "matching"};

Status history_append(History *history, HistoryEntry entry) {
    RETURN_IF_FAILED(
        memory_reserve(&history->entries, &history->capacity, history->count + 1, sizeof entry));
    history->entries[history->count++] = entry;
    history->latest[entry.metric] = entry.value;
    return STATUS_OK;
}

void history_save(const History *history, Writer *writer) {
    write_varint(writer, history->count);
    for (size_t i = 0; i < history->count; i++) {
        write_varint(writer, history->entries[i].step);
        write_varint(writer, history->entries[i].metric);
        write_f64(writer, history->entries[i].value);
    }
}

Status history_load(History *history, Reader *reader) {
    for (size_t left = read_count(reader, 10); left > 0 && reader->status == STATUS_OK; left--) {
        HistoryEntry entry;
        entry.step = read_at_most(reader, MAX_STEPS);
        entry.metric = (Metric)read_at_most(reader, METRIC_COUNT - 1);
        entry.value = read_f64(reader);
        reader_require(reader, entry.value >= 0 && entry.value <= MAX_VERTICES);
        RETURN_IF_FAILED(history_append(history, entry));
    }
    return reader->status;
}

void history_clear(History *history) {
    memory_free(history->entries);
    *history = (History){0};
}
