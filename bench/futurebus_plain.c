// examples/futurebus.taico by hand, in the manner of bus_plain.c. It counts the first measure only.
#include "plain.h"

enum { N = 8 };

typedef enum { THINK, REQUEST, COMPETE, ELECT, MASTER, INHIBITED, STATES } State;

// `in` has a bit for each processor in each state.
static State next_state(State now, int i, const unsigned *in, uint64_t *seed) {
    switch (now) {
    case THINK:
        return draw(seed) < CHANCE(0.02) ? REQUEST : now;
    case REQUEST:
        return in[COMPETE] | in[ELECT] ? now : COMPETE;
    case COMPETE:
        if (in[ELECT])
            return REQUEST;
        return in[COMPETE] >> (i + 1) == 0 && draw(seed) < CHANCE(0.5) ? ELECT : now;
    case ELECT:
        return in[MASTER] ? now : MASTER;
    case MASTER:
        return draw(seed) < CHANCE(0.2) ? INHIBITED : now;
    default:
        return in[REQUEST] | in[COMPETE] ? now : THINK;
    }
}

static long simulate(long steps) {
    State p[N] = {THINK};
    uint64_t seed = 1;
    long busy = 0;
    for (long t = 0; t < steps; t++) {
        unsigned in[STATES] = {0};
        for (int i = 0; i < N; i++)
            in[p[i]] |= 1U << i;
        busy += in[MASTER] != 0;
        for (int i = 0; i < N; i++)
            p[i] = next_state(p[i], i, in, &seed);
    }
    return busy;
}

int main(int argc, char **argv) {
    return plain_main(argc, argv, simulate);
}
