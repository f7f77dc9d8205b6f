// What regions tell the user. The ledger puts it in order, whichever region it came from.
#ifndef TAICO_MODELS_NSIM_RECORD_H
#define TAICO_MODELS_NSIM_RECORD_H

#include "models/nsim/region.h"

// Those of one time come in this order, and then in that of their places.
typedef enum {
    RECORD_SAMPLE,      // of a router, at the end of an interval: a PortSample for each port in use
    RECORD_PASSAGE,     // a Passage
    RECORD_PRINT,       // of a rank: text
    RECORD_PRINT_ERROR, //
    RECORD_FAILURE,     // of a rank: a place in the source and a message, each ended by a NUL
    RECORD_WAITER,      // at the end, of a rank: a Waiter
    RECORD_TOTALS,      // at the end, of a region: NetTotals
} RecordKind;

// Its body follows.
typedef struct {
    Picoseconds time;
    uint32_t kind;
    uint32_t place;
} NetRecord;

typedef struct {
    uint64_t port;
    uint64_t bytes; // sent out of it
    double waited;  // in its input buffers: bytes times picoseconds
} PortSample;

// A packet leaves the router whose history is kept.
typedef struct {
    Packet packet;
    uint32_t entry;
    uint32_t channel;
    uint32_t exit;
    uint32_t behind; // bytes that wait in its buffer
} Passage;

typedef struct {
    int other; // the rank that it waits for, or NET_ANY
    char text[252];
} Waiter;

// Room for a record's body, which record_send then sends. It may be called again for more.
void *record_add(Region *region, size_t bytes);
void record_send(Region *region, NetRecord record);

// The interval that holds the time. Unless the user has fixed their length, it doubles whenever
// the time passes SAMPLED_SPAN of them.
enum { SAMPLED_SPAN = 128 };

typedef struct {
    Picoseconds start;
    Picoseconds end;
} TimeSpan;

TimeSpan interval_at(const NetJob *job, Picoseconds time);

#endif
