// examples/omega8.taico as an event loop. The calendar is a tournament tree over the sources and
// servers, which is faster than a heap when each has one event at most.
#include "events.h"

#include <stdbool.h>

enum {
    LINES = 8,
    STATIONS = 4 * LINES, // three stages of links, and the memories
    FIRST_MEMORY = 3 * LINES,
    LEAVES = 64, // the stations, and then the sources
    BUFFER = 4,
};

static const double REQUEST_GAP = 2;
static const double TRANSFER = 1;
static const double ACCESS = 1.25;

typedef struct {
    int waiting;
    bool is_occupied; // serving or blocked
    int held[2];      // the stations that it blocks, the first to come first
    int held_count;
    double changed; // when `waiting` last did
} Station;

typedef struct {
    uint64_t seed;
    double now;
    double waited; // in all buffers together
    double times[LEAVES];
    uint8_t winners[2 * LEAVES];
    Station stations[STATIONS];
} Network;

static void schedule(Network *network, int leaf, double time) {
    int winner = leaf;
    network->times[leaf] = time;
    for (int node = LEAVES + leaf; node > 1; node /= 2) {
        const int rival = network->winners[node ^ 1];
        const double rival_time = network->times[rival];
        winner ^= (winner ^ rival) & -(rival_time < time); // a branch here would be unpredictable
        time = rival_time < time ? rival_time : time;
        network->winners[node / 2] = (uint8_t)winner;
    }
}

static void start_service(Network *network, int index) {
    const double mean = index < FIRST_MEMORY ? TRANSFER : ACCESS;
    network->stations[index].is_occupied = true;
    schedule(network, index, network->now + exponential(&network->seed, mean));
}

static void change_waiting(Network *network, Station *station, int by) {
    network->waited += station->waiting * (network->now - station->changed);
    station->changed = network->now;
    station->waiting += by;
}

// False if the buffer is full.
static bool arrive(Network *network, int index) {
    Station *station = &network->stations[index];
    if (!station->is_occupied)
        start_service(network, index);
    else if (station->waiting < BUFFER)
        change_waiting(network, station, 1);
    else
        return false;
    return true;
}

// The station's call has gone, so it takes the next, which may release a station before it.
static void release(Network *network, int index) {
    Station *station = &network->stations[index];
    if (station->waiting == 0) {
        station->is_occupied = false;
        schedule(network, index, INFINITY);
        return;
    }
    start_service(network, index);
    if (station->held_count == 0) {
        change_waiting(network, station, -1);
        return;
    }
    const int held = station->held[0];
    station->held[0] = station->held[1];
    station->held_count--;
    release(network, held);
}

// The output of the next switch that a call on this line takes.
static int switched(Network *network, int line) {
    return line % (LINES / 2) * 2 + (int)(draw(&network->seed) >> 31);
}

static void finish_service(Network *network, int index) {
    const int line = index % LINES;
    const int stage_start = index - line + LINES;
    const int next = stage_start + (stage_start < FIRST_MEMORY ? switched(network, line) : line);
    if (index >= FIRST_MEMORY || arrive(network, next)) {
        release(network, index);
        return;
    }
    Station *full = &network->stations[next];
    full->held[full->held_count++] = index;
    schedule(network, index, INFINITY);
}

// Returns the mean number waiting in all buffers.
static double simulate(double time) {
    Network network = {.seed = 1};
    for (int leaf = 0; leaf < LEAVES; leaf++) {
        network.times[leaf] = INFINITY;
        for (int node = LEAVES + leaf; node > 0; node /= 2)
            network.winners[node] = (uint8_t)leaf;
    }
    for (int source = STATIONS; source < STATIONS + LINES; source++)
        schedule(&network, source, exponential(&network.seed, REQUEST_GAP));
    while (network.now < time) {
        const int leaf = network.winners[1];
        network.now = network.times[leaf];
        if (leaf < STATIONS) {
            finish_service(&network, leaf);
            continue;
        }
        schedule(&network, leaf, network.now + exponential(&network.seed, REQUEST_GAP));
        arrive(&network, switched(&network, leaf - STATIONS));
    }
    return network.waited / network.now;
}

int main(int argc, char **argv) {
    return events_main(argc, argv, simulate);
}
