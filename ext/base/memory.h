/* All allocation. One block holds less than 2 GiB, which is SQLite's limit. */
#ifndef DPGRAPH_BASE_MEMORY_H
#define DPGRAPH_BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

#include "base/status.h"

/* The host defines these two. NULL means out of memory, and leaves `block` as it was. */
void *memory_resize(void *block, size_t count, size_t size);
void memory_free(void *block);

void *memory_zeroed(size_t count, size_t size);

/* Wipes, then frees. For anything that holds a key. */
void memory_free_secret(void *block, size_t bytes);

/* Grows the array that `array_pointer` points to, so that it holds at least `needed` items.
 * The first allocation is exact; later ones leave a quarter spare. New items are not zeroed. */
Status memory_reserve(void *array_pointer, size_t *capacity, size_t needed, size_t size);

#if defined(__GNUC__)
/* The empty asm keeps GCC from deleting calls to a function that does nothing but prefetch. */
#define PREFETCH(address)                                                                          \
    do {                                                                                           \
        __builtin_prefetch(address);                                                               \
        __asm__ volatile("");                                                                      \
    } while (0)
#else
#define PREFETCH(address) ((void)(address))
#endif

#endif
