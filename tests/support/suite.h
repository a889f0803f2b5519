/* Each test program defines test_suite(); main.c runs it. */
#ifndef DPGRAPH_TESTS_SUITE_H
#define DPGRAPH_TESTS_SUITE_H

#include <check.h>

Suite *test_suite(void);

/* A suite of the tests in a list that ends with NULL. */
Suite *suite_of(const char *name, const TTest *const tests[]);

#define TEST_SUITE(name, ...)                                                                      \
    Suite *test_suite(void) {                                                                      \
        return suite_of(name, (const TTest *const[]){__VA_ARGS__, NULL});                          \
    }

/* ck_assert makes a system call even when it passes, which is too slow for an inner loop. */
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ck_abort_msg(__VA_ARGS__);                                                             \
        }                                                                                          \
    } while (0)

#endif
