// A node as a logical process, during one of its events.
#ifndef TAICO_MODELS_HNCC_NODE_H
#define TAICO_MODELS_HNCC_NODE_H

#include "models/hncc/network.h"
#include "models/hncc/stage.h"
#include "taico/pdes.h"

// The constants of every node.
typedef struct {
    const Network *network;
    const Stage *stage;
} Ensemble;

typedef enum {
    NODE_ENDED,
    NODE_SLEEPING,
    NODE_SENDING,
    NODE_RECEIVING,
    NODE_CHOOSING,
} NodeStatus;

// A part of the process's memory, which moves to the end when it has to grow.
typedef struct {
    size_t offset;
    size_t capacity;
    size_t size;
} Region;

// The memory begins with a number for each port, a bit for each port, and a byte for each outgoing
// wire. The regions follow.
typedef struct {
    NodeStatus status;
    uint32_t site;    // where it waits
    uint32_t port;    // that it sends or receives on
    uint32_t blocked; // wires of that port whose messages wait outside their buffers
    double since;
    uint64_t arrivals;
    void *context;
    HnccRequest *request; // that it waits in, on its stack
    void *finally;
    size_t memory_end;
    Region cells; // of its messages; the size is that of one
    Region heap;
    Region stack;
} NodeState;

typedef enum { NOTICE_WAKE, NOTICE_MESSAGE, NOTICE_ROOM } NoticeKind;

typedef struct {
    uint32_t wire;
    uint16_t kind;
    uint16_t content; // an HnccKind
} NoticeHead;

// The data of an event, of which only the bytes in use are sent.
typedef struct {
    NoticeHead head;
    char bytes[HNCC_MOST_MESSAGE_BYTES];
} Notice;

// An entry's guards so far.
typedef struct {
    bool is_open;
    uint32_t earliest; // the port, or NO_ID
    uint64_t arrival;  // of its message
    uint8_t ports[HNCC_MOST_PORTS_OF_ONE / 8];
} Offers;

typedef struct {
    TaicoProcess *self;
    NodeState *state;
    const Ensemble *ensemble;
    const Network *network;
    const Node *node;
    bool is_over; // the run has ended
    size_t printed;
    Booth *booth;
    Fiber fiber;
    Offers offers;
    char received[HNCC_MOST_MESSAGE_BYTES];
    Error error;
} Turn;

// What a node gives the kernel as output begins with one of these.
typedef enum { REPORT_TEXT, REPORT_FAILURE, REPORT_PORT, REPORT_WIRE } ReportKind;

typedef struct {
    ReportKind kind;
    uint32_t site;
    uint32_t awaited; // a port on which it waits to receive, or a wire on which it waits to send
    uint32_t padding;
    double time;
} Report;

enum { REPORT_MOST_TEXT = 488 };

// From 0 to RAND_MAX.
static inline unsigned long random_for_c(uint64_t word) {
    return word >> 33;
}

TaicoKind hncc_node_kind(const Ensemble *ensemble);

// Ends the run, unless the event is undone. Returns false.
bool turn_fail(Turn *turn, uint32_t site, const char *format, ...) PRINTF_LIKE(3);

// With text after it, or none.
void turn_report(const Turn *turn, Report report, const char *text, size_t size);

// ---- serve.c

// Returns whether the program goes on at once.
bool turn_serve(Turn *turn, HnccRequest *request);

// ---- image.c

// Gives it a new place, with undefined contents.
void region_move(NodeState *state, Region *region, size_t capacity);

// Between the booth and the process's memory.
void image_load(const Turn *turn);
void image_save(const Turn *turn);

// Edits only the stretches that differ, so that little has to be saved for a rollback.
void memory_update(const Turn *turn, size_t offset, const void *bytes, size_t size);

// ---- ports.c

size_t ports_memory_size(const Node *node);

// These three return whether the program can go on.
bool port_send(Turn *turn, uint32_t port, const HnccRequest *request);
bool port_receive(Turn *turn, uint32_t port, HnccRequest *request);
bool ports_choose(Turn *turn, HnccRequest *request);

void port_offer(Turn *turn, uint32_t port);

// Returns whether the node was waiting for that.
bool ports_notice(Turn *turn, const Notice *notice, size_t size);

// At the end of the run.
void ports_report_waits(const Turn *turn);

#endif
