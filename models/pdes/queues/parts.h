// Sources, queues and servers at a site.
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

// Of a source or a server. Its own time stands still while it is not enabled.
typedef struct {
    Level busy;
    Level blocked;
    double sent;
    double paused_since; // or negative
    double time_lost;
    CallLine parked; // that were not yet due when their reminders came
} WorkerState;

#define QUEUE_OF(visit, part) EDIT_AT(visit, QueueState, (visit)->layout->parts[part].offset)
#define WORKER_OF(visit, part) EDIT_AT(visit, WorkerState, (visit)->layout->parts[part].offset)

static inline void level_catch_up(const Visit *visit, Level *level) {
    level->area += (visit->now - level->since) * level->value;
    level->since = visit->now;
}

static inline void level_add(const Visit *visit, uint32_t part, Level *level, int change) {
    level_catch_up(visit, level);
    level->value += (uint32_t)change;
    if (visit->site->formulas.count > 0)
        visit_outdate(visit, &visit->layout->parts[part].leaves);
}

// Sets its state up, and later its timers.
void part_begin(const Visit *visit, uint32_t part);
void part_start(const Visit *visit, uint32_t part);

// Starts the time of a source's next call, or of a service.
void start_timer(const Visit *visit, uint32_t part, uint32_t type);
void worker_handle_due(const Visit *visit, const Message *message);
void worker_follow_enable(const Visit *visit, uint32_t part);

// Whether what this sender does must wait for all else of the same time.
static inline bool is_tied(const Visit *visit, uint32_t sender) {
    return visit->site->minds_ties &&
           can_tie(visit->model, &model_part(visit->model, sender)->worker);
}

// A server's call to a queue that blocks keeps its unit until it is accepted.
static inline bool can_wait(const Model *model, uint32_t sender, uint32_t queue) {
    return queue != NO_ID && model_part(model, queue)->queue.blocks &&
           model_part(model, sender)->kind == PART_SERVER;
}

void offer_call(const Visit *visit, uint32_t queue, uint32_t sender, uint32_t type);
void queue_free_unit(const Visit *visit, uint32_t queue);

// Lets blocked calls move up, drops those that find no room, and starts services.
void queues_settle(const Visit *visit);

void queues_look_for_deadlock(const Visit *visit);

#endif
