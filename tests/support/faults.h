/* Makes SQLite's allocator or its file system fail on request, through SQLite's own hooks. */
#ifndef DPGRAPH_TESTS_FAULTS_H
#define DPGRAPH_TESTS_FAULTS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    FAULT_MEMORY,
    FAULT_IO,       /* any read, write, sync or truncate */
    FAULT_DISK_FULL /* writes */
} FaultKind;

/* Restarts SQLite with the hooks in place. No connection may be open. */
void faults_install(void);

/* Lets `after` operations of this kind pass, then fails one, or all that follow. */
void faults_arm(FaultKind kind, int64_t after, bool lasting);

/* Whether a fault happened since faults_arm. */
bool faults_disarm(void);

int64_t faults_live_blocks(void);
int64_t faults_bytes_written(void);

#endif
