#include "base/memory.h"

#include <sodium.h>
#include <string.h>

void *memory_zeroed(size_t count, size_t size) {
    void *block = memory_resize(NULL, count, size);
    if (block) {
        memset(block, 0, count * size);
    }
    return block;
}

void memory_free_secret(void *block, size_t bytes) {
    if (block) {
        sodium_memzero(block, bytes);
        memory_free(block);
    }
}

Status memory_reserve(void *array_pointer, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity) {
        return STATUS_OK;
    }
    size_t roomy = *capacity + *capacity / 4 + 8;
    size_t count = needed > roomy ? needed : roomy;
    void *array = NULL;
    memcpy(&array, array_pointer, sizeof array);
    array = memory_resize(array, count, size);
    if (!array) {
        return STATUS_NO_MEMORY;
    }
    memcpy(array_pointer, &array, sizeof array);
    *capacity = count;
    return STATUS_OK;
}
