// A run of a model: what a rank holds, and each of its workers.
#ifndef TAICO_MODELS_PDES_KERNEL_H
#define TAICO_MODELS_PDES_KERNEL_H

#include "models/pdes/agenda.h"
#include "models/pdes/model.h"
#include "models/pdes/post.h"

typedef struct Record Record;
typedef struct Worker Worker;

typedef struct {
    size_t size;
    alignas(8) char bytes[];
} Memory;

// The part of a process, beside its state and memory, that a rollback turns back.
typedef struct {
    Random random;
    uint64_t digest;
    Record *record; // of its last event, if that left one; it dangles once GVT has passed it
    double time;    // of its last event
    uint32_t depth;
    uint16_t kind;
    bool has_failed; // so it handles no more events
    bool is_marked;  // for a moment, by its worker
} Progress;

// It fills one line of the cache.
typedef struct {
    Progress progress;
    void *state;
    Memory *memory; // or NULL
    uint64_t serial;
} Process;

// Seconds of a process's events, in two independent samples. One ranks the processes, and the other
// then tells what those chosen weigh, which the first would overstate.
typedef struct {
    float samples[2];
} Load;

// Every rank has room for all processes, but touches only those that it gets.
typedef struct {
    const TaicoModel *model;
    TaicoOptions options;    // with the defaults filled in
    TaicoResult *result;     // the rank's first worker notes in it what auto chose
    ProcessFailure *failure; // the first worker of all notes in it what ended the run
    Process *processes;
    uint32_t *owners;  // the worker of each process
    Instant *horizons; // of each process, if the synchroniser has them
    Load *loads;       // of each process, if there is balancing
    Post post;
} Kernel;

typedef enum {
    SENDS_GO,      // at once
    SENDS_LOGGED,  // at once, and the record keeps their anti-messages
    SENDS_HELD,    // in the record, until it is committed
    SENDS_REFUSED, // the run has ended
} Sending;

struct TaicoProcess {
    Worker *worker;
    Process *process;
    TaicoId id;
    Sending sending;
    Instant now;
    Record *record; // NULL if the event is certain
};

// Sums over the workers. All are whole numbers, so that the ranks can add them up as an array.
typedef struct {
    uint64_t digest;
    uint64_t executed;
    uint64_t undone;
    uint64_t rollbacks;
    uint64_t anti_messages;
    uint64_t remote_events;
    uint64_t migrations;
    uint64_t peak_memory;
} Counts;

// The events that may yet be undone.
typedef struct {
    LIST(Record *) records;
    size_t bytes;
    size_t budget;
} History;

// What every worker knows alike of the rounds so far.
typedef struct {
    uint64_t count;
    Instant gvt;
    uint64_t executed; // by all, in the last round
    uint64_t undone;
    bool has_backlog; // output piles up behind a slow worker
    double longest_waits;
    double mean_waits;
} Rounds;

// This worker's part in the round.
typedef struct {
    double began;
    double waited;
    double waited_before; // in the round before
    uint64_t executed;    // before it began
    uint64_t undone;
} Turn;

typedef struct {
    double *busy;      // seconds of each worker in this period
    double span;       // of this period: the sum of each round's longest work
    double rest;       // the span that it must reach
    uint64_t executed; // by all, in this period
    uint32_t one_in;   // events is timed; 0 while none is
    uint32_t until_timed;
    Random sampler;
} Balancer;

enum { MOST_SAID = 1 << 20 }; // after which a worker ends its round

struct Worker {
    alignas(CACHE_LINE) TaicoProcess self;
    Kernel *kernel;
    uint32_t index; // among those of all ranks
    Agenda agenda;
    Mailer mailer;
    Instant earliest_sent; // to another worker, since the last meeting
    History history;
    Counts counts;
    Rounds rounds;
    Turn turn;
    Balancer balancer;
    Agenda outputs; // the first worker's: those not yet certain
    size_t output_bytes;
    size_t said;     // bytes of output in this round; a failure counts as MOST_SAID
    uint64_t work;   // that the workloads say they have done, for a modelled machine
    Instant failure; // the earliest that is certain, or NEVER
    Process nobody;  // whose memory is lent to a process that has passed the limit
    Blocks blocks;
    Random jitter;
    Arena arena;
    Error error;
};

// Makes a zeroed worker able to run handlers, and to hold what they say.
static inline void worker_begin(Worker *worker, Kernel *kernel, uint32_t index) {
    worker->kernel = kernel;
    worker->index = index;
    worker->agenda = agenda_make(&worker->arena);
    worker->outputs = agenda_make(&worker->arena);
    worker->blocks.arena = &worker->arena;
    worker->earliest_sent = NEVER;
    worker->failure = NEVER;
}

static inline Process *process_at(const Worker *worker, TaicoId id) {
    return &worker->kernel->processes[id];
}

static inline const TaicoKind *kind_of(const Kernel *kernel, const Process *process) {
    return kind_at(kernel->model, process->progress.kind);
}

// For messages.
static inline double shown_time(const Kernel *kernel, double time) {
    return time / kernel->options.time_scale;
}

static inline Instant last_instant(const Process *process) {
    return (Instant){process->progress.time, process->progress.depth};
}

// Brings an event or its anti-message to its target's worker.
static ALWAYS_INLINE void worker_route(Worker *worker, const Event *header, const void *data) {
    const Kernel *kernel = worker->kernel;
    const uint32_t owner = kernel->post.workers == 1 ? 0 : kernel->owners[header->target];
    if (owner == worker->index) {
        agenda_add(&worker->agenda, event_new(&worker->blocks, header, data));
        return;
    }
    mailer_send(&worker->mailer, owner, header, data);
    worker->earliest_sent = instant_min(worker->earliest_sent, event_instant(header));
    worker->counts.remote_events += event_role(header) == ROLE_EVENT;
}

// The same for output too, which goes to the first worker.
static ALWAYS_INLINE void worker_send(Worker *worker, const Event *header, const void *data) {
    if (event_role(header) <= ROLE_EVENT)
        worker_route(worker, header, data);
    else
        mailer_send(&worker->mailer, 0, header, data);
}

#endif
