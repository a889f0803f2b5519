#include "mechanism/chernoff.h"

#include <math.h>

/* All four solve  mean - sqrt(2 mean L) <= count <= mean + sqrt(2 mean L) + 2L/3. */

double chernoff_count_at_most(double mean, double log_odds) {
    return mean + sqrt(2 * mean * log_odds) + 2 * log_odds / 3;
}

double chernoff_mean_at_least(double count, double log_odds) {
    double root = sqrt(log_odds / 2 + fmax(0, count - 2 * log_odds / 3)) - sqrt(log_odds / 2);
    return root * root;
}

double chernoff_mean_at_most(double count, double log_odds) {
    double root = sqrt(log_odds / 2 + count) + sqrt(log_odds / 2);
    return root * root;
}

double chernoff_mean_needed(double slack, double error, double log_odds) {
    double fixed = 2 * log_odds / 3 + error;
    double root = (sqrt(log_odds / 2 + slack * fixed) + sqrt(log_odds / 2)) / slack;
    return root * root;
}
