// What the hand-written event loops share: a generator, exponential times, and the timing.
#ifndef TAICO_BENCH_EVENTS_H
#define TAICO_BENCH_EVENTS_H

#include "plain.h"

#include <math.h>

// By inversion, from the top 53 bits of a linear congruential generator: one multiplication and one
// logarithm.
static inline double exponential(uint64_t *seed, double mean) {
    draw(seed);
    return -mean * log((double)(int64_t)((*seed >> 11) + 1) * 0x1p-53);
}

// Takes the model time from the command line, and prints a measure and the model time per second.
static inline int events_main(int argc, char **argv, double (*simulate)(double time)) {
    const double time = argc > 1 ? strtod(argv[1], NULL) : 1e6;
    const double start = seconds();
    const double value = simulate(time);
    printf("%.6f %.0f\n", value, time / (seconds() - start));
    return 0;
}

#endif
