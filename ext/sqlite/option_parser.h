/* Reads options such as "epsilon=1, vertices='5..9'". */
#ifndef DPGRAPH_SQLITE_OPTION_PARSER_H
#define DPGRAPH_SQLITE_OPTION_PARSER_H

#include "mechanism/options.h"

Status options_parse(const char *text, size_t size, Options *options, Problem *problem);

/* What the text names, where a default cannot be told from the same value written out. */
typedef struct {
    bool release;
    bool option_of_rows; /* seed, method, eta or duplicates */
} GivenOptions;

Status options_parse_given(const char *text, size_t size, Options *options, GivenOptions *given,
                           Problem *problem);

#endif
