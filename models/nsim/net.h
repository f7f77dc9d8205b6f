// Runs an MPI program on a simulated network, after NSIM (Miwa and others).
#ifndef TAICO_MODELS_NSIM_NET_H
#define TAICO_MODELS_NSIM_NET_H

#include "models/nsim/config.h"
#include "models/nsim/placement.h"
#include "support/team.h"
#include "taico/pdes.h"

typedef struct {
    const NetConfig *config;
    Placement placement;
    Text library;         // the compiled program
    StringList arguments; // from its name on
    bool drops_payloads;
    double timeout;       // seconds that a rank may compute at a stretch
    Picoseconds until;    // at which the run is stopped, or NET_NEVER
    uint32_t threads;     // 0 for as many as there is use for
    bool has_json;        // so all that the program prints goes to the standard error
    bool wants_heat;      // for a report
    const char *timeline; // a file, or NULL
    Picoseconds interval; // of both; 0 for one that grows with the time
    const char *history;  // a file, or NULL
    uint32_t router;      // whose history that is
    Picoseconds history_from;
    Picoseconds history_to;
    Team *team;
    const Monitor *monitor;
    void (*before_printing)(void *context); // with the monitor's context
    // On a rank's thread: with no signal before it runs, and with one after it has crashed.
    void (*note_rank)(int rank, int signal);
} NetJob;

enum { NET_BUSIEST_LINKS = 10, NET_MAX_THREADS = 256 };

typedef struct {
    Socket socket;
    uint64_t bytes;
} LinkLoad;

// Sums of times can pass 64 bits, and must not depend on the order of adding.
typedef unsigned __int128 TimeSum;

typedef struct {
    Picoseconds end;     // of the last rank
    Picoseconds drained; // when the last packet had arrived
    uint64_t messages;
    uint64_t bytes;
    uint64_t packets;
    uint64_t control_packets; // among those
    uint64_t hops;            // of packets, from router to router
    uint64_t links;           // between routers, each way counting as one
    uint64_t link_bytes;
    uint64_t arrivals;    // of the messages
    uint64_t unreceived;  // messages
    uint64_t unfinished;  // receives, of ranks that have ended
    uint64_t unfinalized; // ranks
    bool is_cut_short;    // by `until`
    Picoseconds longest_latency;
    TimeSum latencies;
    TimeSum waits; // of the ranks, for the network or for one another
    LinkLoad busiest[NET_BUSIEST_LINKS];
} NetTotals;

typedef struct Heat Heat;

// Whole only on the team's leader.
typedef struct {
    NetTotals totals;
    const Heat *heat;  // if it was wanted
    char last_printed; // to the standard output, or NUL
    TaicoResult kernel;
} NetResult;

// Fails through the arena, also if a rank fails, or in a deadlock.
NetResult net_run(Arena *arena, const NetJob *job);

static inline double seconds_of(double picoseconds) {
    return picoseconds / (double)NET_SECOND;
}

#endif
