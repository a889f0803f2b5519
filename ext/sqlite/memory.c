/* The engine allocates through SQLite, so the host's heap limits and fault hooks cover it. */
#include "base/memory.h"

#include "store/host.h"

void *memory_resize(void *block, size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / size) {
        return NULL;
    }
    size_t bytes = count * size;
    return sqlite3_realloc64(block, bytes ? bytes : 1);
}

void memory_free(void *block) {
    sqlite3_free(block);
}
