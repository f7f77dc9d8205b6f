// What the hand-written simulators share: a generator, and the timing.
#ifndef TAICO_BENCH_PLAIN_H
#define TAICO_BENCH_PLAIN_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define CHANCE(p) ((uint32_t)((p)*4294967296.0))

static inline uint32_t draw(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*seed >> 32);
}

static inline double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// Takes the steps from the command line, and prints the first measure and the steps per second.
static inline int plain_main(int argc, char **argv, long (*simulate)(long steps)) {
    const long steps = argc > 1 ? (long)strtod(argv[1], NULL) : 20000000;
    const double start = seconds();
    const long total = simulate(steps);
    printf("%.6f %.0f\n", (double)total / (double)steps, (double)steps / (seconds() - start));
    return 0;
}

#endif
