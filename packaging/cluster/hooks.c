#include "hooks.h"

#include <dpgraph.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void takeWork(sqlite3 *db); // NOLINT(readability-identifier-naming): in sqlite.go

enum {
    INSTRUCTIONS_PER_CHECK = 10000
};

static double work_limit;
static double work_deadline;
static bool working;
static bool vetting;

/* Processor time, so that a pause of the machine is not blamed on the request. */
static double thread_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static int is_overdue(void *unused) {
    (void)unused;
    return working && thread_seconds() > work_deadline;
}

/* dqlite would not replicate a commit from inside a query, such as pragma_optimize can make. */
static int vetoes_commit(void *unused) {
    (void)unused;
    return working;
}

static void node_work(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count;
    (void)values;
    if (working) {
        sqlite3_result_error(context, "node_work() is for the node's own use", -1);
        return;
    }
    working = true;
    work_deadline = thread_seconds() + work_limit;
    takeWork(sqlite3_context_db_handle(context));
    working = false;
}

static int authorize(void *unused, int action, const char *first, const char *second,
                     const char *schema, const char *trigger) {
    (void)unused;
    (void)second;
    (void)trigger;
    /* Whatever makes a temporary object inserts into that schema's table. */
    bool temporary = action == SQLITE_INSERT && first && schema && strcmp(schema, "temp") == 0;
    bool barred = temporary || action == SQLITE_TRANSACTION || action == SQLITE_SAVEPOINT ||
                  action == SQLITE_PRAGMA || action == SQLITE_ATTACH;
    return vetting && barred ? SQLITE_DENY : SQLITE_OK;
}

static int open_connection(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    int code = sqlite3_dpgraph_init(db, error, api);
    if (code != SQLITE_OK) {
        return code;
    }
    /* It would read the files of whichever node leads, and its TLS key among them. */
    sqlite3_create_module(db, "dpgraph_read", NULL, NULL);
    sqlite3_set_authorizer(db, authorize, NULL);
    sqlite3_commit_hook(db, vetoes_commit, NULL);
    sqlite3_progress_handler(db, INSTRUCTIONS_PER_CHECK, is_overdue, NULL);
    return sqlite3_create_function(db, "node_work", 0, SQLITE_UTF8 | SQLITE_DIRECTONLY, NULL,
                                   node_work, NULL, NULL);
}

int hooks_install(double work_seconds) {
    work_limit = work_seconds;
    return sqlite3_auto_extension((void (*)(void))open_connection);
}

int prepare_vetted(sqlite3 *db, const char *sql, sqlite3_stmt **prepared, const char **rest) {
    vetting = true;
    int code = sqlite3_prepare_v2(db, sql, -1, prepared, rest);
    vetting = false;
    return code;
}

int bind_owned_text(sqlite3_stmt *prepared, int place, char *text, int bytes) {
    return sqlite3_bind_text(prepared, place, text, bytes, free);
}

int step_and_reset(sqlite3_stmt *prepared) {
    sqlite3_step(prepared);
    return sqlite3_reset(prepared);
}
