/* How far a count of independent coins strays from its mean. Each bound fails with probability at
 * most exp(-log_odds). See docs/internals/reference-cores.md. */
#ifndef DPGRAPH_MECHANISM_CHERNOFF_H
#define DPGRAPH_MECHANISM_CHERNOFF_H

double chernoff_count_at_most(double mean, double log_odds);

/* The means that agree with a count of at least, or of at most, `count`. */
double chernoff_mean_at_least(double count, double log_odds);
double chernoff_mean_at_most(double count, double log_odds);

/* The mean from which on a count, moved by up to `error`, is within slack * mean of it. */
double chernoff_mean_needed(double slack, double error, double log_odds);

#endif
