// Runs a user's code on a stack of its own, so that it can be suspended, and so that a crash or an
// endless loop in it comes back as a result.
#ifndef TAICO_SUPPORT_FIBER_H
#define TAICO_SUPPORT_FIBER_H

#include "support/arena.h"

#include <stdatomic.h>

// Takes over the signals of crashes and SIGVTALRM, for as long as its arena lasts. They belong to
// the whole process, so there can be only one at a time.
typedef struct FiberWatch FiberWatch;

// A fiber may compute for so many seconds. `stop` may be NULL, and ends it by turning non-zero.
FiberWatch *fiber_watch(Arena *arena, double seconds, const atomic_int *stop);

typedef enum { FIBER_YIELDED, FIBER_CRASHED, FIBER_LATE, FIBER_STOPPED } FiberOutcome;

// For one stay on one thread. Only `context` has to be kept from one stay to the next.
typedef struct {
    FiberWatch *watch;
    unsigned deadline;
    void *context; // also the lowest address in use on its stack
    void *host;
    void (*entry)(void);
    FiberOutcome outcome;
    void *message; // what it yielded, or the address that it crashed at
    int signal;
} Fiber;

// The context is NULL for a fiber that is yet to be begun.
Fiber fiber_stay(FiberWatch *watch, void *context);

// The entry must never return.
void fiber_begin(Fiber *fiber, char *stack, size_t size, void (*entry)(void));

// After any outcome but the first, the fiber cannot go on.
FiberOutcome fiber_resume(Fiber *fiber);

// For the code on the fiber.
void fiber_yield(void *message);

#endif
