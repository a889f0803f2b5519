#include "sqlite/companion_rows.h"

#include "sqlite/values.h"

static size_t count_vertices(const Publication *publication) {
    return publication->vertices.count;
}

static size_t count_one(const Publication *publication) {
    (void)publication;
    return 1;
}

static size_t count_budget(const Publication *publication) {
    return publication->ledger.count;
}

static size_t count_history(const Publication *publication) {
    return publication->history.count;
}

static void result_constant(sqlite3_context *result, const char *text) {
    sqlite3_result_text(result, text, -1, SQLITE_STATIC);
}

static void result_estimate(sqlite3_context *result, Estimate estimate, int part) {
    sqlite3_result_double(result, part == 0   ? estimate.value
                                  : part == 1 ? estimate.low
                                              : estimate.high);
}

static void vertices_column(const Publication *publication, size_t row, int column,
                            sqlite3_context *result) {
    (void)column;
    result_label(result, vertex_set_label(&publication->vertices, (uint32_t)row));
}

static void cores_column(const Publication *publication, size_t row, int column,
                         sqlite3_context *result) {
    if (column == 0) {
        vertices_column(publication, row, column, result);
    } else {
        result_estimate(result, published_core(publication, (uint32_t)row), column - 1);
    }
}

static void matching_column(const Publication *publication, size_t row, int column,
                            sqlite3_context *result) {
    static const char *const STATES[] = {[MATCHING_OK] = "ok",
                                         [MATCHING_ARBORICITY_EXCEEDED] = "arboricity_exceeded",
                                         [MATCHING_EXHAUSTED] = "exhausted"};
    (void)row;
    if (column == 3) {
        result_constant(result, STATES[publication->board.matching.state]);
    } else {
        result_estimate(result, published_matching(publication), column);
    }
}

static void status_column(const Publication *publication, size_t row, int column,
                          sqlite3_context *result) {
    enum {
        STEP,
        VERTICES,
        EPSILON,
        METHOD,
        DEGENERACY,
        RESOLUTION,
        SEEDED
    };
    const Options *options = &publication->options;
    (void)row;
    if (column == STEP) {
        sqlite3_result_int64(result, (int64_t)publication->step);
    } else if (column == VERTICES) {
        sqlite3_result_int64(result, publication->vertices.count);
    } else if (column == EPSILON) {
        sqlite3_result_double(result, options->epsilon);
    } else if (column == METHOD) {
        result_constant(result, METHOD_NAMES[options->method]);
    } else if (column == SEEDED) {
        sqlite3_result_int(result, options->seeded);
    } else if (options->enabled[ANSWER_CORES]) {
        sqlite3_result_double(result, column == DEGENERACY ? published_degeneracy(publication)
                                                           : publication->board.cores.resolution);
    }
}

static void budget_column(const Publication *publication, size_t row, int column,
                          sqlite3_context *result) {
    const LedgerEntry *entry = &publication->ledger.entries[row];
    if (column == 0) {
        sqlite3_result_text(result, entry->mechanism, -1, SQLITE_TRANSIENT);
    } else {
        sqlite3_result_double(result, entry->epsilon);
    }
}

static void history_column(const Publication *publication, size_t row, int column,
                           sqlite3_context *result) {
    const HistoryEntry *entry = &publication->history.entries[row];
    if (column == 0) {
        sqlite3_result_int64(result, (int64_t)entry->step);
    } else if (column == 1) {
        result_constant(result, METRIC_NAMES[entry->metric]);
    } else {
        sqlite3_result_double(result, entry->value);
    }
}

const Companion COMPANIONS[COMPANION_COUNT] = {
    [COMPANION_VERTICES] = {"vertices", "CREATE TABLE x(vertex)", ANSWER_COUNT, true,
                            count_vertices, vertices_column},
    [COMPANION_CORES] = {"cores", "CREATE TABLE x(vertex, core REAL, low REAL, high REAL)",
                         ANSWER_CORES, true, count_vertices, cores_column},
    [COMPANION_DENSEST] = {"densest", "CREATE TABLE x(vertex, density REAL)", ANSWER_DENSEST, true,
                           count_vertices, vertices_column},
    [COMPANION_MATCHING] = {"matching",
                            "CREATE TABLE x(size REAL, low REAL, high REAL, state TEXT)",
                            ANSWER_MATCHING, false, count_one, matching_column},
    [COMPANION_STATUS] = {"status",
                          "CREATE TABLE x(step INTEGER, vertices INTEGER, epsilon REAL, "
                          "method TEXT, degeneracy REAL, resolution REAL, seeded INTEGER)",
                          ANSWER_COUNT, false, count_one, status_column},
    [COMPANION_BUDGET] = {"budget", "CREATE TABLE x(mechanism TEXT, epsilon REAL)", ANSWER_COUNT,
                          false, count_budget, budget_column},
    [COMPANION_HISTORY] = {"history", "CREATE TABLE x(step INTEGER, metric TEXT, value REAL)",
                           ANSWER_COUNT, false, count_history, history_column},
};
