#include "read/window.h"

#include <string.h>

#include "base/memory.h"

Status window_open(Window *window, ByteSource source, Encoding encoding, size_t span) {
    window->encoding = encoding;
    window->span = span;
    window->unzipper = unzipper_new(source);
    window->text = memory_resize(NULL, span + 2 * WINDOW_CHUNK_BYTES, 1);
    window->next = window->end = window->text;
    return window->unzipper && window->text ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status refuse_other_containers(const uint8_t *bytes, size_t size, Problem *problem) {
    static const struct {
        size_t offset;
        size_t size;
        const char *mark;
        const char *advice;
    } CONTAINERS[] = {
        {0, 4, "PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
        {0, 4, "\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
        {4, 6, "1AY&SY", "compressed with bzip2; unpack it first"},
        {0, 5, "\3757zXZ", "compressed with xz; unpack it first"},
        {0, 4, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
        {0, 2, "\x1f\x8b", "gzip inside gzip; unpack it once first"},
        {257, 6, "ustar", "a tar archive; unpack it and name the file of edges"},
        {257, 8, "ustar  ", "a tar archive; unpack it and name the file of edges"},
        {0, 16, "SQLite format 3", "a database; ATTACH it and SELECT from its table"},
        {0, 5, "PAR1\x15", "Parquet; export it as CSV"},
        {0, 4, "\xff\xfe\0", "in UTF-32; save it as UTF-8"},
        {0, 4, "\0\0\xfe\xff", "in UTF-32; save it as UTF-8"},
    };
    for (size_t i = 0; i < sizeof CONTAINERS / sizeof *CONTAINERS; i++) {
        if (size >= CONTAINERS[i].offset + CONTAINERS[i].size &&
            memcmp(bytes + CONTAINERS[i].offset, CONTAINERS[i].mark, CONTAINERS[i].size) == 0) {
            return refuse(problem, "the file is %s", CONTAINERS[i].advice);
        }
    }
    return STATUS_OK;
}

static void decode_chunk(Window *window) {
    char *out = window->text + (window->end - window->text);
    const uint8_t *at = window->chunk;
    const uint8_t *end = at + window->undecoded;
    if (window->encoding == ENCODING_UTF16LE || window->encoding == ENCODING_UTF16BE) {
        window->end = utf8_from_utf16(out, &at, end, window->encoding == ENCODING_UTF16BE);
        window->undecoded = (size_t)(end - at);
        memmove(window->chunk, at, window->undecoded);
    } else {
        memcpy(out, at, window->undecoded);
        window->end += window->undecoded;
        window->undecoded = 0;
    }
}

static Status append_chunk(Window *window) {
    size_t wanted = sizeof window->chunk - window->undecoded;
    size_t size = 0;
    Status status = unzipper_read(window->unzipper, window->chunk + window->undecoded, wanted,
                                  &size, &window->cause);
    window->undecoded += size;
    if (!window->started) {
        window->started = true;
        RETURN_IF_FAILED(refuse_other_containers(window->chunk, size, &window->cause));
        if (window->encoding == ENCODING_UNKNOWN) {
            window->encoding = encoding_of(window->chunk, size);
        }
    }
    decode_chunk(window);
    if (status != STATUS_OK || size == wanted) {
        return status;
    }
    if (window->undecoded > 0) {
        return refuse(&window->cause, "the file is cut off inside a UTF-16 character; get a whole "
                                      "copy of it");
    }
    window->at_end = true;
    return STATUS_OK;
}

Status window_extend(Window *window, Problem *problem) {
    size_t kept = (size_t)(window->end - window->next);
    if (kept >= window->span) {
        return refuse(problem,
                      "the row runs on for more than %lu bytes; close its quote, or pass "
                      "quote=none if quotes are part of the names",
                      (unsigned long)window->span);
    }
    memmove(window->text, window->next, kept);
    window->next = window->text;
    window->end = window->text + kept;
    while (window->failure == STATUS_OK && !window->at_end &&
           window->end < window->text + window->span) {
        window->failure = append_chunk(window);
    }
    if (window->failure == STATUS_REFUSED && window->end > window->text + kept) {
        return STATUS_OK;
    }
    *problem = window->cause;
    return window->failure;
}

void window_close(Window *window) {
    unzipper_free(window->unzipper);
    memory_free(window->text);
}
