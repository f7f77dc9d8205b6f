// The queueing network of a checked model. A front end declares the parts and what feeds them;
// translator/network/ works out the rest.
//
// What happens to calls within one step:
// 1. Sources and serving units whose time is up send a call each.
// 2. The calls pass through branches and merges, to a queue or out of the network.
// 3. The queues, in the network's order, accept, hold or drop them. A queue's room includes the
//    units of its servers that are known by then to be free.
// 4. Free units take calls from their queues.
#ifndef TAICO_TRANSLATOR_MODEL_NETWORK_H
#define TAICO_TRANSLATOR_MODEL_NETWORK_H

#include "translator/model/expr.h"

typedef enum { PART_SOURCE, PART_QUEUE, PART_SERVER, PART_BRANCH, PART_MERGE } PartKind;

extern const char *const PART_KIND_NAMES[PART_MERGE + 1];

typedef enum {
    QUANTITY_LENGTH,  // of a queue
    QUANTITY_BUSY,    // of a server
    QUANTITY_BLOCKED, // of a server
    // The rest are no state but what happens in a step, so only counters may read them.
    QUANTITY_SENT,    // by a source or a server
    QUANTITY_OFFERED, // to a queue
    QUANTITY_ACCEPTED,
    QUANTITY_DROPPED,
    QUANTITY_COUNT,
} Quantity;

extern const char *const QUANTITY_NAMES[QUANTITY_COUNT];

static inline bool quantity_is_flow(Quantity quantity) {
    return quantity >= QUANTITY_SENT;
}

typedef uint64_t TypeSet; // a bit for each call type

enum { NO_TYPE }; // the type of the calls that were given none

// The time between a source's calls, or of a service.
typedef struct {
    bool is_fixed;
    uint32_t phases; // exponential ones in a row; or, of a fixed time, the clocks that it lasts
    double mean;
    const Place *place;
} Timing;

// Happens in a step whose draw is one of the `size` values from `first` on.
typedef struct {
    uint32_t draw; // NO_ID if it happens in every step
    uint64_t first;
    uint64_t size;
} Chance;

// What can send one call in a step: a source, a unit of a server, or a whole pool.
typedef struct {
    uint32_t part;
    uint32_t track; // the senders of one track never send in the same step
    Chance chance;  // that a phase ends; of a pool, for each busy unit
} Sender;

typedef struct {
    uint32_t part;
    uint32_t outlet; // 0 for a queue, which has none
    const Place *place;
} Feed;

// A branch has several. A source, a server and a merge have one.
typedef struct {
    const char *name;
    ExprId weight;   // of a branch by chance
    TypeSet takes;   // of a branch by type; otherwise every type
    uint32_t reader; // NO_ID where calls leave the network
    const Place *place;
} Outlet;

typedef struct {
    Timing timing;
    ExprId enable;
    uint32_t first_sender;
    uint32_t sender_count;
    uint32_t type;  // of a source's calls
    uint32_t units; // 1 for a source
    // The rest are a server's.
    uint32_t queue;
    uint32_t initial; // units that serve a call from the start
    bool can_block;
    bool is_pool; // its units cannot be told apart, so they are only counted
} Worker;

typedef struct {
    uint32_t capacity;
    bool is_bounded;    // otherwise, to pass the capacity is a fault
    bool asks_to_block; // it has On_full Block
    bool blocks;        // it asks to, can be full, and gets calls from a server
    bool can_grow;      // it is not bounded, and calls of a source reach it
    bool keeps_order;   // of its calls' types, since a branch further on tells them apart
    uint32_t initial;   // calls that wait from the start, beyond those in service
    uint32_t initial_type;
    double load;    // as far as the rates tell it, so at least this
    uint32_t turn;  // its position in the network's order
    uint32_t units; // of all its servers
    IdList servers; // in the order in which they take calls; with none, calls leave at once
    IdList senders; // if it blocks: all whose calls can reach it, in order
} Queue;

typedef struct {
    bool is_by_type;
    uint32_t choices; // the outlets up to the last that can be taken
    uint32_t *draws;  // by chance: for each of its tracks; NULL if there is one choice
} Fork;

typedef struct {
    PartKind kind;
    const char *name; // "Q[3]"
    const Place *place;
    LIST(Feed) feeds;
    LIST(Outlet) outlets;
    TypeSet types; // of the calls that it can get
    // Types of one class take the same way at every branch further on. NULL if all types do.
    uint8_t *classes;
    IdList tracks; // on which it can get calls, in order; a branch's, a merge's or a queue's
    Worker worker; // a source's or a server's
    Queue queue;
    Fork fork; // a branch's
} Part;

// A branch or a merge: it has no state, and calls pass it within a step.
static inline bool part_is_junction(const Part *part) {
    return part->kind == PART_BRANCH || part->kind == PART_MERGE;
}

typedef struct {
    LIST(Part) parts;
    LIST(Sender) senders; // in the order of their tracks, which is the order of simultaneous calls
    StringList type_names;
    IdList junctions;       // the branches and merges, each after those that feed it
    IdList blocking_queues; // each before those whose servers it can block
    IdList queues;          // in the order in which they decide
    uint32_t late_queues;   // that decide before one that can block their servers
    bool moves_singly;      // no queue gains, or loses, more than one call in a step
} Network;

// Whether queues can block one another in a loop, so that `blocking_queues` has no true order. Then
// they can deadlock, and a held call may find its room a step late.
static inline bool has_blocking_loop(const Network *network) {
    return network->late_queues > 0;
}

// The most that the quantity can be.
uint32_t quantity_limit(const Network *network, uint32_t part, Quantity quantity);

ExprId expr_of_part(Exprs *exprs, const Network *network, uint32_t part, Quantity quantity);

static inline uint32_t lowest_type(TypeSet types) {
    return types ? (uint32_t)__builtin_ctzll(types) : NO_TYPE;
}

// The outlet of a branch by type that takes the type, or NO_ID.
uint32_t outlet_for_type(const Part *branch, uint32_t type);

#endif
