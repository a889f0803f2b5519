#include "store/seen_table.h"

#include "base/checksum.h"

#define END_OF_KEYS (UINT64_C(1) << 62)

enum {
    BLOCK_KEYS = 256
};

/* One row: the keys in [first, end). */
typedef struct {
    uint64_t first;
    uint64_t end;
    uint64_t checksum;
    size_t count;
    uint64_t keys[BLOCK_KEYS];
} Block;

static Status write_block(Shadow *shadow, SeenSummary *summary, const Block *block) {
    uint8_t bytes[(BLOCK_KEYS + 1) * VARINT_MAX_BYTES];
    uint8_t *at = put_varint(bytes, block->end - block->first);
    uint64_t previous = block->first;
    for (size_t i = 0; i < block->count; i++) {
        at = put_varint(at, block->keys[i] - previous);
        previous = block->keys[i];
    }
    size_t size = (size_t)(at - bytes);
    uint64_t sum = checksum(bytes, size, summary->identity + block->first);
    summary->checksum += sum;
    return shadow_put(shadow, SHADOW_SEEN, (int64_t)block->first, sum, bytes, size);
}

/* Checks the row whose range holds `key`, and leaves `reader` at its first key. */
static Status open_block(Shadow *shadow, const SeenSummary *summary, uint64_t key, ShadowRow *row,
                         Block *block, Reader *reader) {
    RETURN_IF_FAILED(shadow_fetch(shadow, SHADOW_SEEN, (int64_t)key, row));
    block->first = (uint64_t)row->id;
    block->checksum = checksum(row->bytes.data, row->bytes.size, summary->identity + block->first);
    *reader = reader_of(row->bytes.data, row->bytes.size);
    block->end = block->first + read_at_most(reader, END_OF_KEYS);
    block->count = 0;
    reader_require(reader, row->found && row->id >= 0 && row->checksum == block->checksum &&
                               key < block->end && block->end <= END_OF_KEYS);
    return reader->status;
}

static Status read_block(Shadow *shadow, const SeenSummary *summary, uint64_t key, ShadowRow *row,
                         Block *block) {
    Reader reader;
    RETURN_IF_FAILED(open_block(shadow, summary, key, row, block, &reader));
    uint64_t previous = block->first;
    while (reader.next < reader.end && reader_require(&reader, block->count < BLOCK_KEYS)) {
        previous += read_at_most(&reader, block->end - 1 - previous);
        block->keys[block->count++] = previous;
    }
    return reader.status;
}

/* A last row repeats the head's sum, so that a table from an older copy is noticed on opening. */
static Status write_seal(Shadow *shadow, const SeenSummary *summary) {
    return shadow_put(shadow, SHADOW_SEEN, END_OF_KEYS, summary->checksum, (const uint8_t *)"", 0);
}

Status seen_table_create(Shadow *shadow, SeenSummary *summary) {
    Block everything = {.end = END_OF_KEYS};
    RETURN_IF_FAILED(write_block(shadow, summary, &everything));
    return write_seal(shadow, summary);
}

Status seen_table_filter(Shadow *shadow, const SeenSummary *summary, uint64_t *keys, size_t *count,
                         ShadowRow *row) {
    size_t kept = 0;
    for (size_t i = 0; i < *count;) {
        Block block;
        Reader reader;
        RETURN_IF_FAILED(open_block(shadow, summary, keys[i], row, &block, &reader));
        bool any = reader.next < reader.end;
        uint64_t held = any ? block.first + read_varint(&reader) : END_OF_KEYS;
        for (; i < *count && keys[i] < block.end; i++) {
            while (held < keys[i] && reader.next < reader.end && reader.status == STATUS_OK) {
                held += read_varint(&reader);
            }
            if (held == keys[i]) {
                keys[kept++] = keys[i];
            }
        }
        RETURN_IF_FAILED(reader.status);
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
    Block block;
    block.first = old->first;
    block.count = 0;
    summary->checksum -= old->checksum;
    for (size_t i = 0, j = 0; i < old->count || j < count;) {
        uint64_t ours = i < old->count ? old->keys[i] : END_OF_KEYS;
        uint64_t theirs = j < count ? keys[j] : END_OF_KEYS;
        uint64_t key = ours < theirs ? ours : theirs;
        i += ours == key;
        j += theirs == key;
        if (block.count == keys_per_row) {
            block.end = key;
            RETURN_IF_FAILED(write_block(shadow, summary, &block));
            block.first = key;
            block.count = 0;
        }
        block.keys[block.count++] = key;
    }
    block.end = old->end;
    return write_block(shadow, summary, &block);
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
