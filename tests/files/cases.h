/* Small files, each with the edges or the refusal that it must give. */
#ifndef DPGRAPH_TESTS_FILES_CASES_H
#define DPGRAPH_TESTS_FILES_CASES_H

#include <string.h>

#include "support/edge_files.h"
#include "support/suite.h"

typedef struct {
    const char *file;
    const char *options;
    const char *expected; /* the edges; or, from "line " on, how the refusal starts */
} Case;

#define CHECK_CASES(cases) check_cases(cases, sizeof(cases) / sizeof *(cases))

/* `expected` may skip text with one '*'. */
static inline void check_bytes(const void *file, size_t size, const char *options,
                               const char *expected) {
    char *actual = edges_as_text(file, size, options, MAX_ROW_BYTES);
    const char *star = strchr(expected, '*');
    bool same =
        star ? strncmp(actual, expected, (size_t)(star - expected)) == 0 && strstr(actual, star + 1)
             : strcmp(actual, expected) == 0;
    REQUIRE(same, "file:\n%.300s\noptions: %s\ngave: %.600s\nexpected: %s", (const char *)file,
            options, actual, expected);
    free(actual);
}

static inline void check_cases(const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        check_bytes(cases[i].file, strlen(cases[i].file), cases[i].options, cases[i].expected);
    }
}

#endif
