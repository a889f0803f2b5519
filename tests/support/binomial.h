/* Clopper-Pearson bounds on the chance of an event seen in `hits` of `runs` independent runs. Each
 * is wrong with probability at most `risk`. */
#ifndef DPGRAPH_TESTS_BINOMIAL_H
#define DPGRAPH_TESTS_BINOMIAL_H

#include <stddef.h>

double chance_at_least(size_t hits, size_t runs, double risk);
double chance_at_most(size_t hits, size_t runs, double risk);

#endif
