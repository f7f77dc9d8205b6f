// Parallel discrete-event simulation.
//
// A model is a set of logical processes that share nothing, and send one another events. It is
// written as if one event ran at a time, in the order of time. Every synchroniser, on any number
// of threads and ranks, gives the result of that order.
#ifndef TAICO_PDES_H
#define TAICO_PDES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define TAICO_PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#else
#define TAICO_PRINTF_LIKE(index)
#endif

enum {
    TAICO_MAX_PROCESSES = 100000000,
    TAICO_MAX_KINDS = 65535,
    TAICO_MAX_BYTES = 1 << 28, // of a state, an event, an output, or a process's memory
    TAICO_MAX_CHAIN = 1000000, // events that cause one another with no delay
    TAICO_MAX_THREADS = 1024,
};

// Processes are numbered from 0, in the order in which they were added.
typedef uint32_t TaicoId;

// ---- Writing a process -------------------------------------------------------------------------

// The process that a handler works for. Valid until the handler returns.
typedef struct TaicoProcess TaicoProcess;

typedef struct {
    double time;
    TaicoId source;
    const void *data; // aligned to 8 bytes
    size_t size;
} TaicoEvent;

// A handler may run on any thread, and may be undone and run again. So it must change nothing but
// its state, and act only through the functions below. Any handler may be NULL.
typedef struct {
    const char *name;
    size_t state_size; // starts as zeros, and is copied as bytes, so it must hold no pointers
    void (*start)(TaicoProcess *self, void *state);
    void (*handle)(TaicoProcess *self, void *state, const TaicoEvent *event);
    void (*finish)(TaicoProcess *self, const void *state); // after the last event; cannot send
    const void *constants; // for all to read; must last as long as the model
    // The handlers do keep or change something else. They are then never undone, nor moved to
    // another thread, which rules out the optimistic synchronisers and balancing.
    bool is_irreversible;
    // Its state holds addresses after all, so balancing moves no process to another rank.
    bool holds_addresses;
} TaicoKind;

TaicoId taico_id(const TaicoProcess *self);
double taico_now(const TaicoProcess *self);
const void *taico_constants(const TaicoProcess *self);

// Both copy the data, and the digest covers every byte of it, so clear a struct's padding. A
// process sends along its links, and to itself with any delay unless it has a link to itself.
//
// A process gets the events of one time in this order: those sent earlier before those sent at
// that time, and so on down each chain; then by the sender's number; then as they were sent.
void taico_send(TaicoProcess *self, TaicoId target, double delay, const void *data, size_t size);
void taico_send_at(TaicoProcess *self, TaicoId target, double time, const void *data, size_t size);

// The process's own random stream.
uint64_t taico_random(TaicoProcess *self);
double taico_uniform(TaicoProcess *self); // between 0 and 1, and neither of them
uint32_t taico_below(TaicoProcess *self, uint32_t count);
double taico_exponential(TaicoProcess *self, double mean);

// A process's memory is for what is too large to copy for each event, or grows. It starts as
// zeros, and only what is edited gets saved. Pointers stay valid within a handler, until it reaches
// further into the memory than ever before.
const void *taico_read(TaicoProcess *self, size_t offset, size_t size);
void *taico_edit(TaicoProcess *self, size_t offset, size_t size);

// Output appears once the event is certain, in the order of time. Within one time it comes after
// that of its causes, and then in the order of the processes.
void taico_output(TaicoProcess *self, const void *data, size_t size);
void taico_printf(TaicoProcess *self, const char *format, ...) TAICO_PRINTF_LIKE(2);

// Ends the run with this error, unless the event is undone. It returns; so should the handler.
void taico_fail(TaicoProcess *self, const char *format, ...) TAICO_PRINTF_LIKE(2);

// ---- Building a model --------------------------------------------------------------------------

// A mistake in building, or a lack of memory, is kept, and reported by taico_run. That holds for
// a NULL model too.
typedef struct TaicoModel TaicoModel;

TaicoModel *taico_model_new(void);
void taico_model_free(TaicoModel *model);

// Copies the kind. Returns the first of the new processes.
TaicoId taico_add(TaicoModel *model, const TaicoKind *kind, uint32_t count);

// For error messages.
void taico_name(TaicoModel *model, TaicoId process, const char *name);

// Lets one process send to another, with at least this delay. The longer the least delays, the
// more can run side by side. Of two links between the same ends, the shorter counts.
void taico_link(TaicoModel *model, TaicoId from, TaicoId to, double least_delay);

// The same from each process to each other that it has no link to.
void taico_link_all(TaicoModel *model, double least_delay);

// ---- Running it --------------------------------------------------------------------------------

typedef enum {
    TAICO_AUTO,
    TAICO_SEQUENTIAL,
    TAICO_TIME_DRIVEN,
    TAICO_TIME_BUCKETS,
    TAICO_MOVING_WINDOW,
    TAICO_BTB,
    TAICO_BSTB,
    TAICO_TIME_WARP,
} TaicoSync;

// "auto", "sequential", "time-driven" and so on. NULL past the last.
const char *taico_sync_name(TaicoSync sync);
bool taico_sync_named(const char *name, TaicoSync *sync);

// Zero is the default of every member.
typedef struct {
    TaicoSync sync;
    double end; // events at this time and later do not happen; by default, none is left out
    uint64_t seed;
    uint32_t threads;  // of each rank; by default, as many as there is use for
    bool balance;      // move processes from busy workers to waiting ones
    size_t memory;     // bytes that each rank may spend on uncertain events; by default 256 MiB
    double tick;       // of Time Driven; by default the least delay of any link
    uint32_t batch;    // the most events of a Time Warp worker between two GVTs
    bool no_throttle;  // let Time Warp's workers drift apart in time
    bool jitter;       // for tests: delay messages and workers, and balance, at random
    double time_scale; // messages give times divided by it, for a model that counts in ticks
    bool is_local;     // run on this rank alone, even under MPI

    // Both are called on the thread that called taico_run, on the first rank.
    void (*output)(void *context, TaicoId process, const void *data, size_t size); // or stdout
    bool (*progress)(void *context, double time); // returns false to stop the run
    void *context;
} TaicoOptions;

typedef struct {
    // These three depend on the model, the seed and the end alone.
    uint64_t events; // committed
    uint64_t digest; // of each process's events, in order: their times, senders and data
    double last_time;

    TaicoSync sync;
    char reason[200]; // for the synchroniser, if it was left to choose
    uint32_t threads; // of each rank
    uint32_t ranks;
    double seconds;    // from the first event to the last
    uint64_t executed; // events, with those that were undone
    uint64_t rollbacks;
    uint64_t anti_messages;
    uint64_t remote_events; // sent to another worker
    uint64_t migrations;
    uint64_t rounds;      // in each, the workers agree on GVT once
    uint64_t meetings;    // barriers; a round may need several
    double longest_waits; // seconds: each round's longest wait of a worker, summed
    double mean_waits;    // the same of each round's mean wait
    size_t peak_memory;   // spent on uncertain events: the sum of each worker's most

    char error[1024];
} TaicoResult;

// Runs the model from its start. Returns false, with the error filled in, if the run failed.
// If MPI is started, every rank must call it with the same model and options, and gets the same
// result. A model may be run many times, but not by two threads at once.
bool taico_run(TaicoModel *model, const TaicoOptions *options, TaicoResult *result);

// For a program that has no other use for MPI. The first starts it if mpirun started the program,
// and returns the rank, or 0. One that starts MPI itself needs MPI_THREAD_FUNNELED.
uint32_t taico_join_ranks(void);
void taico_leave_ranks(void);

#ifdef __cplusplus
}
#endif

#endif
