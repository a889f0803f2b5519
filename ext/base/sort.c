#include "base/sort.h"

#include <string.h>

enum {
    FEW_KEYS = 48,
    SMALL_BITS = 11,
    SMALL_KEYS = 1 << SMALL_BITS
};

static void insertion_sort(uint64_t *keys, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        size_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--) {
            keys[at] = keys[at - 1];
        }
        keys[at] = key;
    }
}

static void sort_by_byte(const uint64_t *from, uint64_t *to, size_t count, int shift) {
    size_t starts[257] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[(from[i] >> shift & 0xff) + 1]++;
    }
    for (int byte = 1; byte < 256; byte++) {
        starts[byte] += starts[byte - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[starts[from[i] >> shift & 0xff]++] = from[i];
    }
}

static uint64_t varying_bits(const uint64_t *keys, size_t count) {
    uint64_t varying = 0;
    for (size_t i = 1; i < count; i++) {
        varying |= keys[i] ^ keys[0];
    }
    return varying;
}

void sort_keys(uint64_t *keys, size_t count, uint64_t *scratch) {
    if (count <= FEW_KEYS) {
        insertion_sort(keys, count);
        return;
    }
    uint64_t varying = varying_bits(keys, count);
    uint64_t *from = keys;
    for (int shift = 0; shift < 64; shift += 8) {
        if (varying >> shift & 0xff) {
            uint64_t *to = from == keys ? scratch : keys;
            sort_by_byte(from, to, count, shift);
            from = to;
        }
    }
    if (from != keys) {
        memcpy(keys, from, count * sizeof *keys);
    }
}

/* Moves each key to the bucket of its byte at `shift`, and leaves the buckets' ends in `next`. */
static void partition(uint64_t *keys, size_t count, int shift, size_t next[256]) {
    size_t ends[256] = {0};
    for (size_t i = 0; i < count; i++) {
        ends[keys[i] >> shift & 0xff]++;
    }
    for (size_t byte = 0, start = 0; byte < 256; byte++) {
        next[byte] = start;
        ends[byte] = start += ends[byte];
    }
    /* Each swap settles one key. Unlike those along a cycle, they do not wait for one another. */
    for (bool unsettled = true; unsettled;) {
        unsettled = false;
        for (size_t byte = 0; byte < 256; byte++) {
            for (size_t at = next[byte]; at < ends[byte]; at++) {
                uint64_t key = keys[at];
                size_t to = next[key >> shift & 0xff]++;
                keys[at] = keys[to];
                keys[to] = key;
            }
            unsettled = unsettled || next[byte] < ends[byte];
        }
    }
}

/* Spreads the keys by their first bits over more buckets than there are keys, which leaves little
 * for an insertion sort. False, with nothing done, if too many share a bucket. */
__attribute__((noinline)) static bool sort_small(uint64_t *keys, size_t count, uint64_t varying) {
    uint64_t copy[SMALL_KEYS];
    uint16_t starts[2 * SMALL_KEYS];
    int bits = 64 - __builtin_clzll(count);
    int shift = 64 - bits - __builtin_clzll(varying | UINT64_C(1) << (bits - 1));
    size_t mask = ((size_t)1 << bits) - 1;
    memset(starts, 0, (mask + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++) {
        copy[i] = keys[i];
        if (++starts[keys[i] >> shift & mask] > FEW_KEYS) {
            return false;
        }
    }
    for (size_t bucket = 0, start = 0; bucket <= mask; bucket++) {
        size_t size = starts[bucket];
        starts[bucket] = (uint16_t)start;
        start += size;
    }
    for (size_t i = 0; i < count; i++) {
        keys[starts[copy[i] >> shift & mask]++] = copy[i];
    }
    insertion_sort(keys, count);
    return true;
}

/* Each call takes a byte off the keys, so the recursion is at most eight deep. Its frames stay
 * small because sort_small is not inlined. */
Status sort_keys_in_place(uint64_t *keys, size_t count, Pace *pace) {
    if (count <= FEW_KEYS / 4) {
        insertion_sort(keys, count);
        return STATUS_OK;
    }
    uint64_t varying = varying_bits(keys, count);
    if (varying == 0 || (count <= SMALL_KEYS && sort_small(keys, count, varying))) {
        return STATUS_OK;
    }
    size_t ends[256];
    partition(keys, count, 56 - __builtin_clzll(varying | 0x80), ends);
    RETURN_IF_FAILED(pace_add(pace, count));
    for (size_t byte = 0, start = 0; byte < 256; start = ends[byte++]) {
        if (ends[byte] - start > 1) {
            RETURN_IF_FAILED(sort_keys_in_place(keys + start, ends[byte] - start, pace));
        }
    }
    return STATUS_OK;
}

size_t drop_repeated_keys(uint64_t *sorted, size_t count) {
    size_t kept = count > 0;
    for (size_t i = 1; i < count; i++) {
        sorted[kept] = sorted[i];
        kept += sorted[i] != sorted[kept - 1];
    }
    return kept;
}
