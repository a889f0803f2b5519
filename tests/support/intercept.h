/* For a function named in a "wrap:" line: declares its two names with the shipped type, so that a
 * change to the function stops the build. */
#ifndef DPGRAPH_TESTS_INTERCEPT_H
#define DPGRAPH_TESTS_INTERCEPT_H

#define INTERCEPT(name) __typeof__(name) __real_##name, __wrap_##name

#endif
