/* How the engine reports failure, and how it is told to stop. */
#ifndef DPGRAPH_BASE_STATUS_H
#define DPGRAPH_BASE_STATUS_H

#include <stdbool.h>

typedef enum {
    STATUS_OK,
    STATUS_NO_MEMORY,
    STATUS_INTERRUPTED,
    STATUS_DAMAGED, /* stored bytes that no release wrote */
    STATUS_REFUSED, /* bad input; a Problem says why */
    STATUS_HOST     /* a callback failed, and its owner knows why */
} Status;

#define RETURN_IF_FAILED(call)                                                                     \
    do {                                                                                           \
        Status failure = (call);                                                                   \
        if (failure != STATUS_OK) {                                                                \
            return failure;                                                                        \
        }                                                                                          \
    } while (0)

/* A message for the user: the value at fault, and the cure. */
typedef struct {
    char text[512];
} Problem;

/* Fills `problem` and returns STATUS_REFUSED. */
Status refuse(Problem *problem, const char *format, ...);

typedef struct {
    bool (*requested)(void *context); /* may be NULL */
    void *context;
} Interrupt;

/* Costs about as much as a small SQL statement: ask once per millisecond or so of work. */
static inline Status interrupt_check(const Interrupt *interrupt) {
    bool stop = interrupt && interrupt->requested && interrupt->requested(interrupt->context);
    return stop ? STATUS_INTERRUPTED : STATUS_OK;
}

#endif
