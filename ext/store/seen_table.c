#include "store/seen_table.h"

#include "base/checksum.h"

#define END_OF_KEYS (UINT64_C(1) << 62)

enum {
    BLOCK_KEYS = 400, /* at the usual three bytes a key, three full rows share a page */
    HEADER_BYTES = 9
};

/* One row, as fetched: the keys in [first, end), each as an offset of `width` bytes. */
typedef struct {
    uint64_t first;
    uint64_t end;
    uint64_t checksum;
    size_t count;
    size_t width;
    const uint8_t *offsets;
} Block;

/* Loads the eight bytes that end with the offset; the header makes room before the first. */
static uint64_t key_at(const Block *block, size_t position) {
    const uint8_t *end = block->offsets + (position + 1) * block->width;
    return block->first + (get_u64(end - 8) >> (64 - 8 * block->width));
}

static Status write_block(Shadow *shadow, SeenSummary *summary, uint64_t first, uint64_t end,
                          const uint64_t *keys, size_t count) {
    uint8_t bytes[HEADER_BYTES + 8 * BLOCK_KEYS];
    size_t width = 1;
    while (count > 0 && width < 8 && (keys[count - 1] - first) >> (8 * width) != 0) {
        width++;
    }
    put_u64(bytes, end);
    bytes[8] = (uint8_t)width;
    for (size_t i = 0; i < count; i++) {
        put_u64(bytes + HEADER_BYTES + i * width, keys[i] - first);
    }
    size_t size = HEADER_BYTES + count * width;
    uint64_t sum = checksum(bytes, size, summary->identity + first);
    summary->checksum += sum;
    return shadow_put(shadow, SHADOW_SEEN, (int64_t)first, sum, bytes, size);
}

/* Fetches and checks the row whose range holds `key`. */
static Status read_block(Shadow *shadow, const SeenSummary *summary, uint64_t key, ShadowRow *row,
                         Block *block) {
    RETURN_IF_FAILED(shadow_fetch(shadow, SHADOW_SEEN, (int64_t)key, row));
    const uint8_t *bytes = row->bytes.data;
    size_t size = row->bytes.size;
    if (!row->found || row->id < 0 || size < HEADER_BYTES || bytes[8] < 1 || bytes[8] > 8) {
        return STATUS_DAMAGED;
    }
    *block = (Block){.first = (uint64_t)row->id,
                     .end = get_u64(bytes),
                     .checksum = checksum(bytes, size, summary->identity + (uint64_t)row->id),
                     .count = (size - HEADER_BYTES) / bytes[8],
                     .width = bytes[8],
                     .offsets = bytes + HEADER_BYTES};
    bool sound = row->checksum == block->checksum && key < block->end && block->end <= END_OF_KEYS;
    return sound ? STATUS_OK : STATUS_DAMAGED;
}

static bool block_holds(const Block *block, uint64_t key) {
    size_t low = 0;
    for (size_t left = block->count; left > 1; left -= left / 2) {
        low += key_at(block, low + left / 2) <= key ? left / 2 : 0;
    }
    return block->count > 0 && key_at(block, low) == key;
}

/* A last row repeats the head's sum, so that a table from an older copy is noticed on opening. */
static Status write_seal(Shadow *shadow, const SeenSummary *summary) {
    return shadow_put(shadow, SHADOW_SEEN, END_OF_KEYS, summary->checksum, (const uint8_t *)"", 0);
}

Status seen_table_create(Shadow *shadow, SeenSummary *summary) {
    RETURN_IF_FAILED(write_block(shadow, summary, 0, END_OF_KEYS, NULL, 0));
    return write_seal(shadow, summary);
}

Status seen_table_filter(Shadow *shadow, const SeenSummary *summary, uint64_t *keys, size_t *count,
                         ShadowRow *row) {
    size_t kept = 0;
    Block block = {0};
    for (size_t i = 0; i < *count; i++) {
        if (keys[i] >= block.end) {
            RETURN_IF_FAILED(read_block(shadow, summary, keys[i], row, &block));
        }
        keys[kept] = keys[i];
        kept += block_holds(&block, keys[i]);
    }
    *count = kept;
    return STATUS_OK;
}

/* Replaces `old` by as few rows as hold its keys and `keys`, all about equally full. */
static Status merge_into(Shadow *shadow, SeenSummary *summary, const Block *old,
                         const uint64_t *keys, size_t count) {
    size_t total = old->count + count;
    size_t rows = (total + BLOCK_KEYS - 1) / BLOCK_KEYS;
    size_t keys_per_row = (total + rows - 1) / rows;
    uint64_t merged[BLOCK_KEYS];
    uint64_t first = old->first;
    size_t filled = 0;
    summary->checksum -= old->checksum;
    for (size_t i = 0, j = 0; i < old->count || j < count;) {
        bool takes_old = i < old->count && (j == count || key_at(old, i) <= keys[j]);
        uint64_t key = takes_old ? key_at(old, i++) : keys[j];
        j += j < count && keys[j] == key;
        if (filled == keys_per_row) {
            RETURN_IF_FAILED(write_block(shadow, summary, first, key, merged, filled));
            first = key;
            filled = 0;
        }
        merged[filled++] = key;
    }
    return write_block(shadow, summary, first, old->end, merged, filled);
}

Status seen_table_add(Shadow *shadow, SeenSummary *summary, const uint64_t *keys, size_t count,
                      ShadowRow *row) {
    while (count > 0) {
        Block block;
        RETURN_IF_FAILED(read_block(shadow, summary, keys[0], row, &block));
        size_t within = 1;
        while (within < count && keys[within] < block.end) {
            within++;
        }
        RETURN_IF_FAILED(merge_into(shadow, summary, &block, keys, within));
        keys += within;
        count -= within;
    }
    return write_seal(shadow, summary);
}

Status seen_table_check_ends(Shadow *shadow, const SeenSummary *summary, ShadowRow *row) {
    Block block;
    RETURN_IF_FAILED(shadow_fetch(shadow, SHADOW_SEEN, INT64_MAX, row));
    if (!row->found || row->id != END_OF_KEYS || row->checksum != summary->checksum) {
        return STATUS_DAMAGED;
    }
    RETURN_IF_FAILED(read_block(shadow, summary, 0, row, &block));
    return read_block(shadow, summary, END_OF_KEYS - 1, row, &block);
}

/* From the last row down, so that a stray row inside a range is met too. */
Status seen_table_check_all(Shadow *shadow, const SeenSummary *summary, ShadowRow *row) {
    uint64_t sum = 0;
    for (uint64_t end = END_OF_KEYS; end > 0;) {
        Block block;
        RETURN_IF_FAILED(read_block(shadow, summary, end - 1, row, &block));
        if (block.end != end) {
            return STATUS_DAMAGED;
        }
        sum += block.checksum;
        end = block.first;
    }
    return sum == summary->checksum ? STATUS_OK : STATUS_DAMAGED;
}
