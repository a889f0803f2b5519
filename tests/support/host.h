#ifndef DPGRAPH_TESTS_HOST_H
#define DPGRAPH_TESTS_HOST_H

/* Registers dpgraph on every later connection, and gives the engine its allocator. */
void host_start(void);

#endif
