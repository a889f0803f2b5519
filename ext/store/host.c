#include "store/host.h"

#include <stddef.h>

/* sqlite3_is_interrupted came after 3.40, but any statement fails once the flag is set. */
static bool interrupt_requested(void *db) {
    int code = sqlite3_exec(db, "SELECT 1", NULL, NULL, NULL) & 0xff;
    return code == SQLITE_INTERRUPT || code == SQLITE_NOMEM;
}

Interrupt host_interrupt(sqlite3 *db) {
    return (Interrupt){interrupt_requested, db};
}
