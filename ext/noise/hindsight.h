/* Reads a count back from how soon a threshold test ended. It sees public values only. */
#ifndef DPGRAPH_NOISE_HINDSIGHT_H
#define DPGRAPH_NOISE_HINDSIGHT_H

/* An exponent that rises evenly from 0 to x speeds a test up by a factor (e^x - 1) / x on average.
 * Gives x from the logarithm of that factor, or 0 if the test was not sped up. */
double hindsight_rise(double log_speedup);

#endif
