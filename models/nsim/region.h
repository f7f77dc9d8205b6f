// A region of the network, with its nodes and their ranks. It is one process of the event kernel.
//
// Nothing that leaves a router matters at another sooner than one hop's time later. So time is cut
// into windows of that length, and within one each router and each node is worked through on its
// own, in any order. Routers of one region write straight into one another's buffers. What is for
// another region goes by mail, and is there for the next window.
#ifndef TAICO_MODELS_NSIM_REGION_H
#define TAICO_MODELS_NSIM_REGION_H

#include "models/nsim/calendar.h"
#include "models/nsim/net.h"
#include "models/nsim/route.h"
#include "models/pdes/blocks.h"
#include "support/fiber.h"

// What all regions read.
typedef struct {
    const NetJob *job;
    Topology topology;
    NetSetup setup;
    Picoseconds hop; // also the time that a credit takes, and the length of a window
    Picoseconds cable;
    double link_time; // these three of a byte
    double switch_time;
    double nic_time;
    uint32_t mtu;
    uint32_t header;
    uint32_t buffer_bytes;
    uint32_t region_count;
    uint32_t *region_of; // each router
    uint32_t *place_of;  // each router, in its region
    struct Region **regions;
    FiberWatch *watch;
} World;

enum { HERE = UINT32_MAX, AT_NODE = UINT32_MAX - 1, NOWHERE = UINT32_MAX - 2 };

// The far end of a link.
typedef struct {
    uint32_t region; // or one of the three above
    uint32_t place;  // of the router or the node there
} FarEnd;

// The input buffer of one virtual channel, as a ring. A packet stays in the ring after it has left,
// and stands there for its credit, until the sender has counted that. A link between two regions
// has a lane in each: the sender's has only the credits, and the receiver's only the packets.
typedef struct Lane {
    Packet *ring;
    uint32_t capacity;
    uint32_t counted; // these three run on, and wrap
    uint32_t head;
    uint32_t tail;
    Picoseconds free_at; // when the last packet's tail has left
    double waited;       // bytes times picoseconds, of the packets that have left
    uint32_t room;       // bytes, as the sender knows it
    FarEnd sender;
    uint16_t sender_lane; // its port times the channels, and the channel
    bool is_awaited;      // the sender waits for a credit
    uint8_t last_port;    // this and the next say where packets went, only to fetch ahead
    const struct Lane *last_lane;
} Lane;

_Static_assert(sizeof(Lane) <= CACHE_LINE, "a lane costs one miss");

// The sending end of a link.
typedef struct {
    Picoseconds free_at;
    uint64_t bytes;
    Lane *lanes; // NULL if it leads to a node, which takes all that comes
    FarEnd receiver;
    uint32_t last_size;
    uint32_t last_duration;
    uint32_t first_lane; // of those, among the receiver's
} Outlet;

typedef struct {
    uint32_t number;
    Position position;
    uint32_t busy_count;
    uint16_t busy[]; // the lanes that hold packets
} Router;

typedef struct Bid Bid;
typedef struct Node Node;
typedef struct Peers Peers;
typedef struct Seats Seats;
typedef struct Probe Probe;

typedef struct {
    char *bytes;
    size_t size;
    size_t capacity;
} Mailbag;

typedef struct Region {
    const World *world;
    uint32_t index;
    TaicoProcess *process; // while it handles an event
    Arena arena;
    Error error;
    Blocks rings;
    Blocks blocks; // for all else
    uint32_t router_count;
    uint32_t lanes_each;
    size_t router_bytes;
    char *routers;
    Lane *lanes;
    Outlet *outlets;
    Bid *bids;
    Calendar router_calendar;
    uint32_t node_count; // those with ranks
    Node *nodes;
    Calendar node_calendar;
    Peers *peers;
    Seats *seats;
    Probe *probe;       // or NULL
    uint32_t recorded;  // the place of the router whose history is kept, or NO_ID
    Mailbag *mailbags;  // for each region
    IdList addressees;  // whose bags are in use
    Mailbag record;     // room to make one
    char *payload_left; // of the message that mail is filling in
    double last_window; // that was run or begun
    double next_alarm;
    Picoseconds sample_time; // of the next, or NET_NEVER while nothing has happened
    Picoseconds failure;     // the earliest of a rank, or NET_NEVER
    size_t printed;          // bytes in this window
    bool is_halted;          // so no rank runs again
    NetTotals totals;
} Region;

// Its constants must be the world.
extern const TaicoKind REGION_KIND;

static inline Router *router_at(const Region *region, uint32_t place) {
    return (Router *)(region->routers + place * region->router_bytes);
}

static inline Lane *lanes_at(const Region *region, uint32_t place) {
    return region->lanes + (size_t)place * region->lanes_each;
}

static inline Outlet *outlets_at(const Region *region, uint32_t place) {
    return region->outlets + (size_t)place * region->world->topology.ports;
}

static inline Packet *packet_at(const Lane *lane, uint32_t index) {
    return &lane->ring[index & (lane->capacity - 1)];
}

// At least a picosecond, so that one link never starts two packets at once.
static inline Picoseconds time_on_wire(uint32_t bytes, double time_each) {
    return max_u64(time_of_bytes(bytes, time_each), 1);
}

#endif
