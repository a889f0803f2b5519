#include "matching/practical/practical.h"

#include "base/memory.h"
#include "matching/practical/proxy.h"
#include "matching/practical/public/track.h"

#define OFFSET_SHARE 0.18

typedef struct {
    /* Public. */
    Board *board;
    double offset_epsilon;
    double alarms_epsilon;
    bool growing; /* vertices have come after the first step */
    Track track;
    uint64_t next_move;

    /* Private. */
    NoiseKey offset_key;
    NoiseKey alarm_key;
    MatchingProxy proxy;
    bool proxy_moved; /* within this step */
    Alarm alarm;
} Matching;

static double starting_bytes(const Options *options, double epsilon, uint32_t vertices) {
    (void)options;
    (void)epsilon;
    return sizeof(Matching) + (double)vertices * sizeof(ProxyVertex);
}

static Status create(const Setup *setup, void **state) {
    Matching *matching = *state = memory_zeroed(1, sizeof *matching);
    if (!matching) {
        return STATUS_NO_MEMORY;
    }
    matching->board = setup->board;
    matching->board->matching.size = (Estimate){0, 0, 0};
    matching->next_move = matching->alarm.due = NEVER;
    noise_key_derive(&matching->offset_key, setup->key, "offset");
    noise_key_derive(&matching->alarm_key, setup->key, "alarm");
    RETURN_IF_FAILED(ledger_charge(setup->ledger, "matching.offset", setup->epsilon * OFFSET_SHARE,
                                   &matching->offset_epsilon));
    return ledger_charge(setup->ledger, "matching.alarms", setup->epsilon * (1 - OFFSET_SHARE),
                         &matching->alarms_epsilon);
}

static void post(Matching *matching, uint64_t step) {
    matching->board->matching.size = track_estimate(&matching->track, step, &matching->next_move);
}

/* Every alarm has the same offset, which is therefore paid for once. */
static void set_alarm(Matching *matching) {
    double offset = alarm_offset(&matching->offset_key, 0, matching->offset_epsilon);
    matching->alarm = alarm_set(&matching->alarm_key, matching->track.rings,
                                matching->track.setting, offset, proxy_size(&matching->proxy));
}

static Status grow(void *state, uint32_t vertices, uint64_t step) {
    Matching *matching = state;
    matching->growing = matching->proxy.count > 0;
    if (!matching->growing) {
        matching->track =
            track_start(matching->offset_epsilon, matching->alarms_epsilon, vertices, step - 1);
        set_alarm(matching);
        post(matching, step - 1);
    }
    return proxy_grow(&matching->proxy, vertices);
}

static Status arrive(void *state, uint64_t step, Edge edge) {
    (void)step;
    Matching *matching = state;
    matching->proxy_moved |= proxy_add(&matching->proxy, edge);
    return STATUS_OK;
}

static Status run_step(void *state, uint64_t step, const Edge *edge) {
    Matching *matching = state;
    if (edge) {
        RETURN_IF_FAILED(arrive(matching, step, *edge));
    }
    if (matching->proxy_moved) {
        alarm_update(&matching->alarm, proxy_size(&matching->proxy), step);
        matching->proxy_moved = false;
    }
    if (step >= matching->alarm.due) {
        track_ring(&matching->track, step, matching->proxy.count, matching->growing);
        set_alarm(matching);
        post(matching, step);
    } else if (step >= matching->next_move) {
        post(matching, step);
    }
    return STATUS_OK;
}

static uint64_t next_due(const void *state) {
    const Matching *matching = state;
    return matching->alarm.due < matching->next_move ? matching->alarm.due : matching->next_move;
}

static void prefetch(const void *state, Edge edge) {
    const Matching *matching = state;
    PREFETCH(&matching->proxy.vertices[edge.u]);
    PREFETCH(&matching->proxy.vertices[edge.v]);
}

static void save(const void *state, Writer *writer) {
    const Matching *matching = state;
    write_varint(writer, matching->growing);
    track_save(&matching->track, writer);
    proxy_save(&matching->proxy, writer);
    alarm_save(&matching->alarm, writer);
}

static Status load(void *state, Reader *reader, uint32_t vertices, uint64_t step) {
    Matching *matching = state;
    matching->growing = read_at_most(reader, 1);
    matching->track.offset_epsilon = matching->offset_epsilon;
    track_load(&matching->track, reader, step);
    RETURN_IF_FAILED(reader->status);
    RETURN_IF_FAILED(proxy_load(&matching->proxy, reader, vertices));
    set_alarm(matching);
    alarm_load(&matching->alarm, reader, step);
    post(matching, step);
    return reader->status;
}

static void destroy(void *state) {
    Matching *matching = state;
    proxy_clear(&matching->proxy);
    memory_free_secret(matching, sizeof *matching);
}

const Algorithm PRACTICAL_MATCHING = {.name = "matching.practical",
                                      .starting_bytes = starting_bytes,
                                      .create = create,
                                      .grow = grow,
                                      .step = run_step,
                                      .arrive = arrive,
                                      .next_due = next_due,
                                      .prefetch = prefetch,
                                      .save = save,
                                      .load = load,
                                      .destroy = destroy};
