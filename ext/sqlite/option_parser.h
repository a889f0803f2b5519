/* Reads options such as "epsilon=1, vertices='5..9'". */
#ifndef DPGRAPH_SQLITE_OPTION_PARSER_H
#define DPGRAPH_SQLITE_OPTION_PARSER_H

#include "mechanism/options.h"

Status options_parse(const char *text, size_t size, Options *options, Problem *problem);

#endif
