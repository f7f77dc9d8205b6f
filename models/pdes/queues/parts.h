// Sources, queues and servers at a site.
//
// In a large network, time goes to fetching memory. So a site keeps what it needs of the model
// beside its state, where the kernel fetches both ahead, and knows a part by its offset there.
#ifndef TAICO_MODELS_PDES_QUEUES_PARTS_H
#define TAICO_MODELS_PDES_QUEUES_PARTS_H

#include "models/pdes/queues/visit.h"

// A quantity that lasts, with its integral over this batch.
typedef struct {
    double since;
    double area;
    uint32_t value;
} Level;

typedef struct {
    Level length;
    double offered; // these three in this batch
    double accepted;
    double dropped;
    CallLine waiting; // after those that it started with
    CallLine offers;  // that are blocked, or have yet to be decided
    uint32_t initial; // calls that have waited from the start
    uint32_t free_units;
    uint32_t next_to_admit;
    uint32_t next_touched;
    bool is_to_admit;
    bool is_touched;
    bool is_stuck;
} QueueState;

typedef struct {
    QueueState state;
    double wait_unit; // of its histogram
    uint32_t part;
    uint32_t capacity;
    uint32_t first_server; // or 0
    uint32_t waits;        // or 0
    bool is_bounded;
    bool blocks;
} QueueRecord;

// Of a source or a server. Its own time stands still while it is not enabled.
typedef struct {
    Level busy;
    Level blocked;
    double sent;
    double paused_since; // or negative
    double time_lost;
    CallLine parked; // that were not yet due when their reminders came
} WorkerState;

// Where a call goes. One that leaves the network has no queue.
typedef struct {
    double end; // of its share of a random number
    uint32_t site;
    uint32_t queue;
} Way;

typedef struct {
    WorkerState state;
    double mean; // in the kernel's time
    uint32_t phases;
    uint32_t part;
    uint32_t units;
    uint32_t queue;       // 0 for a source
    uint32_t next_server; // of its queue, or 0
    bool is_fixed;
    bool has_enable;
    bool routes_early;
    uint8_t way_count; // 0 if its calls must be led through the branches
    Way ways[];
} WorkerRecord;

static inline void level_catch_up(const Visit *visit, Level *level) {
    level->area += (visit->now - level->since) * level->value;
    level->since = visit->now;
}

static inline void level_add(const Visit *visit, uint32_t part, Level *level, int change) {
    level_catch_up(visit, level);
    level->value += (uint32_t)change;
    if (visit->state->has_formulas)
        visit_outdate(visit, &visit->layout->parts[part].leaves);
}

// These take a part's number in the model. The first fills in its record, and the second its
// timers.
void part_begin(const Visit *visit, uint32_t part);
void part_start(const Visit *visit, uint32_t part);
void worker_follow_enable(const Visit *visit, uint32_t part);

// Starts the time of a source's next call, or of a service.
void start_timer(const Visit *visit, uint32_t worker, uint32_t type);
void worker_handle_due(const Visit *visit, const Message *message);

// Whether the message must wait for all else of the same time.
static inline bool is_tied(const Visit *visit, const Message *message) {
    return visit->state->minds_ties && message->can_tie;
}

void offer_call(const Visit *visit, uint32_t queue, Call call, bool is_tied);
void queue_free_unit(const Visit *visit, uint32_t queue);

// Lets blocked calls move up, drops those that find no room, and starts services.
void queues_settle(const Visit *visit);

void queues_look_for_deadlock(const Visit *visit);

#endif
