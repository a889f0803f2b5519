#include "base/checksum.h"

#ifndef __clang_analyzer__ /* which would otherwise lint the library */
#define XXH_INLINE_ALL
#endif
#include <xxhash.h>

uint64_t checksum(const void *data, size_t size, uint64_t seed) {
    return XXH3_64bits_withSeed(data, size, seed);
}
