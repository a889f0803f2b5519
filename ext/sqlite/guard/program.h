/* A statement's bytecode, as EXPLAIN lists it, cut down to what the guard needs. */
#ifndef DPGRAPH_SQLITE_GUARD_PROGRAM_H
#define DPGRAPH_SQLITE_GUARD_PROGRAM_H

#include "mechanism/options.h"
#include "store/host.h"

typedef enum {
    OP_OTHER,
    OP_BRANCH, /* any other conditional jump to p2 */
    OP_AGG_STEP,
    OP_AGG_VALUE,
    OP_AGG_FINAL,
    OP_BEGIN_SUBROUTINE,
    OP_COLUMN,
    OP_COMPARE,
    OP_COPY,
    OP_DEFERRED_SEEK,
    OP_GOSUB,
    OP_GOTO,
    OP_INIT_COROUTINE,
    OP_INSERT,
    OP_NEXT,
    OP_NOT_NULL,
    OP_NULL,
    OP_ONCE,
    OP_OPEN_DUP,
    OP_OPEN_EPHEMERAL,
    OP_OPEN_READ,
    OP_RETURN,
    OP_REWIND,
    OP_ROWID,
    OP_SEEK,
    OP_SORTER_NEXT,
    OP_YIELD
} Opcode;

typedef struct {
    Opcode opcode;
    int p1, p2, p3;
} Op;

/* One compiled call of a private aggregate. A window steps at several addresses. */
typedef struct {
    Answer answer;
    int arguments;
    int accumulator; /* a register */
    int address;     /* of its first step */
} Site;

/* The statement's own program, or a trigger's. */
typedef struct {
    char *trigger;
    Op *ops;
    int op_count;
    size_t op_capacity;
    Site *sites;
    size_t site_count;
    size_t site_capacity;
} Program;

/* The statement's own comes first. */
typedef struct {
    Program *programs;
    size_t count;
    size_t capacity;
} Listing;

/* STATUS_HOST if SQLite will not compile `sql`. Clear the listing whatever the status. */
Status listing_read(sqlite3 *db, const char *sql, Listing *listing);
void listing_clear(Listing *listing);

/* For the result of a statement that the guard has run to its end. */
Status status_of_query(int code);

#endif
