// What passes between a rank's MPI library, which runs on the rank's stack, and the simulator.
//
// All of it lies in the simulator's memory, which stays in place while the rank's stack and globals
// do not. Only the library touches the program's buffers, so a bad pointer crashes just its rank.
#ifndef TAICO_MODELS_NSIM_RUNTIME_CALL_H
#define TAICO_MODELS_NSIM_RUNTIME_CALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

typedef uint64_t Picoseconds;

#define NET_NEVER UINT64_MAX
#define NET_SECOND UINT64_C(1000000000000)
#define NET_LAST_TIME (1000000 * NET_SECOND)

// To the nearest picosecond.
static inline Picoseconds time_of_bytes(uint64_t bytes, double picoseconds_each) {
    return (Picoseconds)(int64_t)((double)(int64_t)bytes * picoseconds_each + 0.5);
}

enum { NET_ANY = -1 }; // sender or tag

typedef enum { BROADCAST_BINOMIAL, BROADCAST_LINEAR } BroadcastMethod;
typedef enum { ALLREDUCE_DOUBLING, ALLREDUCE_RING, ALLREDUCE_TREE } AllreduceMethod;
typedef enum { ALLGATHER_BRUCK, ALLGATHER_RING } AllgatherMethod;
typedef enum { ALLTOALL_BRUCK, ALLTOALL_PAIRWISE } AlltoallMethod;

// The same for all ranks.
typedef struct {
    int ranks;
    int argument_count;
    const char *const *arguments;
    bool has_payloads;
    Picoseconds overhead;
    double copy_time; // of a byte
    int nics;
    uint64_t eager_limit;
    bool is_zero_copy;
    Picoseconds gap;
    BroadcastMethod broadcast;
    AllreduceMethod allreduce;
    AllgatherMethod allgather;
    AlltoallMethod alltoall;
} NetSetup;

typedef struct {
    int source; // among all ranks
    int target;
    int sender; // the source's rank in the communicator
    int tag;
    uint32_t context;
    uint32_t ticket; // the source numbers its messages
    uint64_t bytes;
    Picoseconds sent_at;
    uint8_t nic;
    bool has_payload;
    bool is_rendezvous;
    bool is_zero_copy;
    bool is_control; // of the library's own, and not counted
} Envelope;

typedef struct NetRequest {
    // That of a receive says at first what it takes, and then what it got.
    Envelope envelope;
    char *payload;       // goes with the message, and is then the receiver's to free
    Picoseconds done_at; // NET_NEVER until it is known
    Picoseconds gap;
    void *room;
    uint64_t room_bytes;
    uint64_t order; // among the rank's receives
    TAILQ_ENTRY(NetRequest) link;
    uint32_t mark; // tells a live request from a stale handle
    bool is_receive;
    bool is_abandoned; // so the simulator frees it
} NetRequest;

typedef enum {
    // These return at once.
    CALL_ALLOCATE,
    CALL_FREE,
    CALL_PRINT,
    CALL_PRINT_ERROR,
    // These take effect when the network has caught up with the rank's clock.
    CALL_CATCH_UP,
    CALL_POST,
    CALL_PROBE, // sets `found` for the request's envelope
    CALL_SLEEP, // until there is news of the request, or of anything if it is NULL
    CALL_END,
    CALL_FAIL,
} NetVerb;

typedef struct {
    const NetSetup *setup;
    int rank;
    uint32_t node;
    NetVerb verb;
    Picoseconds clock;
    void *bytes;
    size_t size;
    NetRequest *request;
    const Envelope *found;
    Picoseconds alarm; // ends a sleep at the latest
    // For messages.
    bool is_finalized;
    uint64_t open_receives;
    const NetRequest *awaited;
    int other_awaited;
    const char *function;
    const char *file;
    int line;
} NetCall;

// The library's one exported name. Each copy of it is opened once, before its globals are saved.
typedef struct {
    bool (*open)(void (*yield)(void *));
    void (*run)(void);           // a rank, with `call` set
    void (*forget_output)(void); // of one that has crashed
    void (*close)(void);
    NetCall **call;
} NetLibrary;

#endif
