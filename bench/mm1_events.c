// M/M/1 at load 0.9 as an event loop. With two kinds of event it needs no calendar.
#include "events.h"

static const double ARRIVAL_GAP = 1 / 0.9;
static const double SERVICE = 1;

// Returns the mean number waiting.
static double simulate(double time) {
    uint64_t seed = 1;
    double now = 0;
    double arrival = exponential(&seed, ARRIVAL_GAP);
    double departure = INFINITY;
    double waited = 0;
    long waiting = 0;
    while (now < time) {
        const double next = arrival < departure ? arrival : departure;
        waited += (double)waiting * (next - now);
        now = next;
        if (arrival < departure) {
            arrival = now + exponential(&seed, ARRIVAL_GAP);
            if (isinf(departure))
                departure = now + exponential(&seed, SERVICE);
            else
                waiting++;
        } else if (waiting > 0) {
            waiting--;
            departure = now + exponential(&seed, SERVICE);
        } else {
            departure = INFINITY;
        }
    }
    return waited / now;
}

int main(int argc, char **argv) {
    return events_main(argc, argv, simulate);
}
