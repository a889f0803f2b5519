#include "read/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>

static FILE *open_for_reading(const char *path) {
    wchar_t wide[4096];
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof wide / sizeof *wide)) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    return _wfopen(wide, L"rb");
}
#else
static FILE *open_for_reading(const char *path) {
    return fopen(path, "rb");
}
#endif

static Status refuse_file(Problem *problem) {
    if (errno == ENOMEM) {
        return STATUS_NO_MEMORY;
    }
    return refuse(problem,
                  "cannot read the file (%s); check the path, which is taken from the "
                  "current folder and has no ~ or * expanded",
                  strerror(errno));
}

static Status read_file(void *file, uint8_t *out, size_t capacity, size_t *size, Problem *problem) {
    *size = fread(out, 1, capacity, file);
    return ferror(file) ? refuse_file(problem) : STATUS_OK;
}

Status file_open(ByteSource *source, const char *path, Problem *problem) {
    *source = (ByteSource){read_file, open_for_reading(path)};
    return source->context ? STATUS_OK : refuse_file(problem);
}

void file_close(ByteSource *source) {
    if (source->context) {
        fclose(source->context);
    }
    *source = (ByteSource){NULL, NULL};
}
