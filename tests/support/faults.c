#include "support/faults.h"

#include <sqlite3.h>
#include <stddef.h>

#include "support/host.h"

static struct {
    bool armed;
    bool lasting;
    bool happened;
    FaultKind kind;
    int64_t countdown;
} fault;

static int64_t live_blocks;
static int64_t bytes_written;
static sqlite3_mem_methods real_memory;
static sqlite3_vfs *real_vfs;
static const sqlite3_io_methods *real_io[2];
static sqlite3_io_methods failing_io[2];

static bool fails(FaultKind kind) {
    if (!fault.armed || fault.kind != kind || fault.countdown-- > 0) {
        return false;
    }
    fault.armed = fault.lasting;
    fault.happened = true;
    return true;
}

static void *failing_malloc(int size) {
    void *block = fails(FAULT_MEMORY) ? NULL : real_memory.xMalloc(size);
    live_blocks += block != NULL;
    return block;
}

static void *failing_realloc(void *block, int size) {
    return fails(FAULT_MEMORY) ? NULL : real_memory.xRealloc(block, size);
}

static void counting_free(void *block) {
    live_blocks--;
    real_memory.xFree(block);
}

static const sqlite3_io_methods *real_of(const sqlite3_file *file) {
    return real_io[file->pMethods - failing_io];
}

static int failing_read(sqlite3_file *file, void *data, int size, sqlite3_int64 offset) {
    return fails(FAULT_IO) ? SQLITE_IOERR_READ : real_of(file)->xRead(file, data, size, offset);
}

static int failing_write(sqlite3_file *file, const void *data, int size, sqlite3_int64 offset) {
    bytes_written += size;
    return fails(FAULT_IO)          ? SQLITE_IOERR_WRITE
           : fails(FAULT_DISK_FULL) ? SQLITE_FULL
                                    : real_of(file)->xWrite(file, data, size, offset);
}

static int failing_truncate(sqlite3_file *file, sqlite3_int64 size) {
    return fails(FAULT_IO) ? SQLITE_IOERR_TRUNCATE : real_of(file)->xTruncate(file, size);
}

/* No test here loses power, so a sync that succeeds need not reach the disk. */
static int failing_sync(sqlite3_file *file, int flags) {
    (void)file;
    (void)flags;
    return fails(FAULT_IO) ? SQLITE_IOERR_FSYNC : SQLITE_OK;
}

/* Databases and journals have different method tables. */
static int failing_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags,
                        int *out_flags) {
    (void)vfs;
    int code = real_vfs->xOpen(real_vfs, name, file, flags, out_flags);
    if (file->pMethods) {
        int which = (flags & SQLITE_OPEN_MAIN_DB) != 0;
        real_io[which] = file->pMethods;
        failing_io[which] = *file->pMethods;
        failing_io[which].xRead = failing_read;
        failing_io[which].xWrite = failing_write;
        failing_io[which].xTruncate = failing_truncate;
        failing_io[which].xSync = failing_sync;
        file->pMethods = &failing_io[which];
    }
    return code;
}

void faults_install(void) {
    static sqlite3_vfs failing_vfs;
    if (real_vfs) {
        return;
    }
    sqlite3_shutdown();
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_memory);
    sqlite3_mem_methods memory = real_memory;
    memory.xMalloc = failing_malloc;
    memory.xRealloc = failing_realloc;
    memory.xFree = counting_free;
    sqlite3_config(SQLITE_CONFIG_MALLOC, &memory);
    sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0);
    real_vfs = sqlite3_vfs_find(NULL);
    failing_vfs = *real_vfs;
    failing_vfs.zName = "failing";
    failing_vfs.xOpen = failing_open;
    sqlite3_vfs_register(&failing_vfs, 1);
    host_start();
}

void faults_arm(FaultKind kind, int64_t after, bool lasting) {
    fault.armed = true;
    fault.lasting = lasting;
    fault.happened = false;
    fault.kind = kind;
    fault.countdown = after;
}

bool faults_disarm(void) {
    fault.armed = false;
    return fault.happened;
}

int64_t faults_live_blocks(void) {
    return live_blocks;
}

int64_t faults_bytes_written(void) {
    return bytes_written;
}
