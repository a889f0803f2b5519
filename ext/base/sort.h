#ifndef DPGRAPH_BASE_SORT_H
#define DPGRAPH_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

#include "base/pace.h"

/* Sorts ascending, in linear time. `scratch` has room for `count` keys. */
void sort_keys(uint64_t *keys, size_t count, uint64_t *scratch);

/* The same with no scratch space, for arrays that fill memory. */
Status sort_keys_in_place(uint64_t *keys, size_t count, Pace *pace);

/* Gives the number that are left. */
size_t drop_repeated_keys(uint64_t *sorted, size_t count);

#endif
