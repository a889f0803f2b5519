#ifndef DPGRAPH_BASE_SORT_H
#define DPGRAPH_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Sorts ascending, in linear time. `scratch` has room for `count` keys. */
void sort_keys(uint64_t *keys, size_t count, uint64_t *scratch);

#endif
