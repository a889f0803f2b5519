/* A stand-in for the sqlite3 shell on Windows: run_sql EXTENSION DATABASE SCRIPT */
#include <sqlite3.h>
#include <stdio.h>

static int print_row(void *unused, int count, char **values, char **names) {
    (void)unused;
    (void)names;
    for (int i = 0; i < count; i++) {
        printf("%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
    }
    return SQLITE_OK;
}

int main(int argc, char **argv) {
    static char script[1 << 16];
    FILE *file = argc == 4 ? fopen(argv[3], "rb") : NULL;
    if (!file) {
        return 2;
    }
    script[fread(script, 1, sizeof script - 1, file)] = 0;
    fclose(file);

    sqlite3 *db = NULL;
    char *error = NULL;
    int code = sqlite3_open(argv[2], &db);
    code = code == SQLITE_OK ? sqlite3_enable_load_extension(db, 1) : code;
    code = code == SQLITE_OK ? sqlite3_load_extension(db, argv[1], NULL, &error) : code;
    code = code == SQLITE_OK ? sqlite3_exec(db, script, print_row, NULL, &error) : code;
    if (code != SQLITE_OK) {
        fprintf(stderr, "%s\n", error ? error : sqlite3_errstr(code));
    }
    sqlite3_free(error);
    sqlite3_close(db);
    return code != SQLITE_OK;
}
