/* The file reader, on bytes in memory. */
#ifndef DPGRAPH_TESTS_EDGE_FILES_H
#define DPGRAPH_TESTS_EDGE_FILES_H

#include <stdlib.h>

#include "read/edge_reader.h"

/* Each edge as "1-'ann' ", and "@5 " with the option time; then any refusal as "line 3: why". Free
 * it with free(). */
char *edges_as_text(const void *file, size_t size, const char *options, size_t row_bytes);

#endif
