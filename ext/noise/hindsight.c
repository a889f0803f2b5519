#include "noise/hindsight.h"

#include "base/real.h"

/* The iteration starts below its fixed point, and at least halves the distance each round. */
double hindsight_rise(double log_speedup) {
    if (!(log_speedup > 0)) {
        return 0;
    }
    double rise = log_speedup;
    for (int round = 0; round < 6; round++) {
        rise = log_speedup + real_log(rise / -real_expm1(-rise));
    }
    return rise;
}
