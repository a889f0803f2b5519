/* libFuzzer calls this once in every target. */
#include "support/host.h"

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    host_start();
    return 0;
}
