/* Each group runs a stream of its own, with its own key and its own epsilon. */
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "graph/edge_set.h"
#include "sqlite/aggregates.h"
#include "sqlite/errors.h"
#include "sqlite/frames.h"
#include "sqlite/json.h"
#include "sqlite/option_parser.h"
#include "sqlite/values.h"
#include "stream/stream.h"

enum {
    ARGUMENT_OPTIONS = 2,
    ARGUMENT_VERTICES,
    BATCH_EVENTS = 256
};

static const struct Function {
    const char *name;
    Answer answer;
} FUNCTIONS[] = {{"dpgraph_cores", ANSWER_CORES},
                 {"dpgraph_densest", ANSWER_DENSEST},
                 {"dpgraph_matching", ANSWER_MATCHING}};

typedef struct {
    Stream *stream;
    EdgeSet seen;
    Writer settings[2]; /* the first row's options and vertices */
    bool failed;
    size_t batch_count;
    Event batch[BATCH_EVENTS];
} Group;

static Answer answer_of(sqlite3_context *context) {
    return ((const struct Function *)sqlite3_user_data(context))->answer;
}

static Status keep_only(Answer answer, Options *options, Problem *problem) {
    if (!options->enabled[answer]) {
        return refuse(problem,
                      "the option algorithms leaves out %s; drop it, as an aggregate "
                      "runs its own algorithm alone",
                      ANSWER_NAMES[answer]);
    }
    for (Answer other = 0; other < ANSWER_COUNT; other++) {
        options->enabled[other] = other == answer;
        options->weight[other] = 0;
    }
    return STATUS_OK;
}

static Status register_listed(Stream *stream, sqlite3_stmt *items, sqlite3_value *json,
                              Problem *problem) {
    int code = sqlite3_bind_value(items, 1, json);
    while (code == SQLITE_OK && (code = sqlite3_step(items)) == SQLITE_ROW &&
           sqlite3_column_int(items, 1)) {
        Label label = {0};
        RETURN_IF_FAILED(label_of_value(sqlite3_column_value(items, 0), &label, problem));
        if (!label_is_blank(label)) {
            RETURN_IF_FAILED(stream_register(stream, label, problem));
        }
        code = SQLITE_OK;
    }
    if (code == SQLITE_NOMEM || code == SQLITE_INTERRUPT) {
        return code == SQLITE_NOMEM ? STATUS_NO_MEMORY : STATUS_INTERRUPTED;
    }
    return code == SQLITE_DONE
               ? STATUS_OK
               : refuse(problem,
                        "bad vertices \"%.64s\"; give a JSON array of integers and texts, "
                        "such as json_group_array() makes",
                        (const char *)sqlite3_value_text(json));
}

static Status add_vertices(Group *group, sqlite3 *db, sqlite3_value *json, Problem *problem) {
    sqlite3_stmt *items = NULL;
    int code = sqlite3_prepare_v2(db,
                                  "SELECT value, typeof(key) = 'integer' AND type IN ('integer', "
                                  "'real', 'text') FROM json_each(?)",
                                  -1, &items, NULL);
    Status status =
        code == SQLITE_OK ? register_listed(group->stream, items, json, problem)
        : code == SQLITE_NOMEM
            ? STATUS_NO_MEMORY
            : refuse(problem, "cannot read the array of vertices: %s", sqlite3_errmsg(db));
    sqlite3_finalize(items);
    group->batch[group->batch_count++] = event_vertices(stream_vertices(group->stream)->count);
    return status;
}

static Status start(Group *group, sqlite3_context *context, int argc, sqlite3_value **argv,
                    Problem *problem) {
    sqlite3 *db = sqlite3_context_db_handle(context);
    for (int i = ARGUMENT_OPTIONS; i < argc; i++) {
        Writer *setting = &group->settings[i - ARGUMENT_OPTIONS];
        const void *text = sqlite3_value_text(argv[i]);
        if (!text && sqlite3_value_type(argv[i]) != SQLITE_NULL) {
            return STATUS_NO_MEMORY;
        }
        write_bytes(setting, text, (size_t)sqlite3_value_bytes(argv[i]));
        RETURN_IF_FAILED(setting->status);
    }
    Options options;
    RETURN_IF_FAILED(refuse_exclude_clause(db, problem));
    RETURN_IF_FAILED(options_parse((const char *)group->settings[0].data, group->settings[0].size,
                                   &options, problem));
    RETURN_IF_FAILED(keep_only(answer_of(context), &options, problem));
    bool listed = argc > ARGUMENT_VERTICES && group->settings[1].size > 0;
    if (!listed && options.range_size == 0) {
        return refuse(problem, "the vertex set is public and must be given: add the option "
                               "vertices=N, or a JSON array of vertices as the fourth argument");
    }
    RETURN_IF_FAILED(stream_create(&options, host_interrupt(db), &group->stream, problem));
    return listed ? add_vertices(group, db, argv[ARGUMENT_VERTICES], problem) : STATUS_OK;
}

/* Of a long list only the size and the start are compared, or every row would cost its length. */
static Status check_same_settings(const Group *group, int argc, sqlite3_value **argv,
                                  Problem *problem) {
    for (int i = ARGUMENT_OPTIONS; i < argc; i++) {
        const Writer *first = &group->settings[i - ARGUMENT_OPTIONS];
        const char *text = (const char *)sqlite3_value_text(argv[i]);
        size_t size = (size_t)sqlite3_value_bytes(argv[i]);
        if (!text && sqlite3_value_type(argv[i]) != SQLITE_NULL) {
            return STATUS_NO_MEMORY;
        }
        size_t compared = size < MAX_OPTION_BYTES ? size : MAX_OPTION_BYTES;
        if (size != first->size || (text && size > 0 && memcmp(text, first->data, compared) != 0)) {
            return refuse(problem,
                          "the %s changed to \"%.64s\" within a group; pass the same "
                          "for every row",
                          i == ARGUMENT_OPTIONS ? "options" : "vertices", text ? text : "NULL");
        }
    }
    return STATUS_OK;
}

static Status apply_batch(Group *group) {
    size_t count = group->batch_count;
    group->batch_count = 0;
    return stream_apply(group->stream, group->batch, count);
}

static Status add_row(Group *group, sqlite3_value **argv, Problem *problem) {
    const Publication *publication = stream_publication(group->stream);
    Row row;
    Event event = 0;
    bool added = true;
    RETURN_IF_FAILED(row_of_values(argv[0], argv[1], &row, problem));
    RETURN_IF_FAILED(event_of_row(&row, &publication->vertices, NULL, &event, problem));
    if (event_kind(event) == EVENT_EDGE && !publication->options.trust_no_duplicates) {
        RETURN_IF_FAILED(edge_set_add(&group->seen, edge_of_key(event), &added));
    }
    group->batch[group->batch_count++] = added ? event : event_empty(1);
    return group->batch_count == BATCH_EVENTS ? apply_batch(group) : STATUS_OK;
}

static void step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Group *group = sqlite3_aggregate_context(context, sizeof *group);
    if (!group) {
        sqlite3_result_error_nomem(context);
        return;
    }
    Problem problem;
    Status status = group->stream ? check_same_settings(group, argc, argv, &problem)
                                  : start(group, context, argc, argv, &problem);
    int refusal_code = status == STATUS_OK ? SQLITE_CONSTRAINT_FUNCTION : SQLITE_ERROR;
    if (status == STATUS_OK) {
        status = add_row(group, argv, &problem);
    }
    group->failed = status != STATUS_OK;
    result_status(context, status, refusal_code, &problem);
}

static double core_of(const void *publication, uint32_t vertex) {
    return published_core(publication, vertex).value;
}

static void result_answer(sqlite3_context *context, const Publication *publication) {
    const ReleasedDensest *densest = &publication->board.densest;
    if (answer_of(context) == ANSWER_CORES) {
        result_cores_json(context, &publication->vertices, core_of, publication);
    } else if (answer_of(context) == ANSWER_DENSEST) {
        result_densest_json(context, &publication->vertices, densest->members, densest->size,
                            published_density(publication));
    } else {
        sqlite3_result_double(context, published_matching(publication).value);
    }
}

static void value(sqlite3_context *context) {
    Group *group = sqlite3_aggregate_context(context, 0);
    if (!group || group->failed) {
        return;
    }
    Status status = apply_batch(group);
    group->failed = status != STATUS_OK;
    if (group->failed) {
        result_status(context, status, SQLITE_ERROR, &(Problem){"too many rows"});
    } else {
        result_answer(context, stream_publication(group->stream));
    }
}

static void finalize(sqlite3_context *context) {
    value(context);
    Group *group = sqlite3_aggregate_context(context, 0);
    if (group) {
        stream_destroy(group->stream);
        edge_set_clear(&group->seen);
        memory_free(group->settings[0].data);
        memory_free(group->settings[1].data);
    }
}

int register_private_aggregates(sqlite3 *db) {
    int code = SQLITE_OK;
    for (size_t i = 0; i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
        for (int argc = 3; argc <= 4 && code == SQLITE_OK; argc++) {
            code = sqlite3_create_window_function(db, FUNCTIONS[i].name, argc, SQLITE_UTF8,
                                                  (void *)&FUNCTIONS[i], step, finalize, value,
                                                  refuse_shrinking_frame, NULL);
        }
    }
    return code;
}
