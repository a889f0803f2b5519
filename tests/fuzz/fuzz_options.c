/* Any text is refused with a message, or gives options that can be stored and run. */
#include "fuzz/exercise.h"
#include "sqlite/option_parser.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Options options;
    Problem problem = {""};
    if (options_parse((const char *)data, size, &options, &problem) != STATUS_OK) {
        if (!*problem.text) {
            abort();
        }
        return 0;
    }
    uint8_t bytes[256];
    Writer writer = {.data = bytes, .capacity = sizeof bytes};
    options_save(&options, &writer);
    Reader reader = reader_of(bytes, writer.size);
    if (options_load(&options, &reader) != STATUS_OK) {
        abort();
    }
    int polls = 0;
    Stream *stream = NULL;
    options.seeded = true;
    if (stream_create(&options, bounded_work(&polls), &stream, &problem) == STATUS_OK) {
        exercise(stream);
    }
    return 0;
}
