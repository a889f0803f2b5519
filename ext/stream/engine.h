/* The inside of a Stream, for the files of this folder. */
#ifndef DPGRAPH_STREAM_ENGINE_H
#define DPGRAPH_STREAM_ENGINE_H

#include "mechanism/algorithm.h"
#include "mechanism/edge_counter.h"
#include "stream/stream.h"

enum {
    PREFETCH_DISTANCE = 8
};

typedef struct {
    const Algorithm *algorithm;
    void *state;
} Running;

struct Stream {
    Publication publication;
    MasterKey key;
    Interrupt interrupt;
    uint32_t announced;
    uint32_t affordable; /* memory is known to suffice for this many vertices */
    uint32_t steps_run;
    size_t running_count;
    Running running[ANSWER_COUNT];

    /* Unless release=row. */
    EdgeCounter counter;
    NoiseKey place_key;
};

/* The announced vertices take part from `step`, which comes next. */
Status engine_admit_vertices(Stream *stream, uint64_t step);

/* `edge` is NULL for an empty step, and for one whose edges have arrived already. */
Status engine_run_step(Stream *stream, uint64_t step, const Edge *edge);
Status engine_run_empty_steps(Stream *stream, uint64_t count);
void engine_prefetch(const Stream *stream, Edge edge);

/* Adds to the history whatever has changed. */
Status engine_note_changes(Publication *publication);

#endif
