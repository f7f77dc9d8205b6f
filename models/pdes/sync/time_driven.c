// Time Driven: one clock steps through a fixed grid of ticks, and all processes execute their
// events of one tick before any goes on. A tick in which no process has an event is passed over.
#include "models/pdes/sync/sync.h"

static Instant end_of_tick(Instant now, double tick) {
    double end = (floor(now.time / tick) + 1) * tick;
    // Rounding can put an event at the very end of the tick before its own.
    if (end <= now.time)
        end += tick;
    return instant_at(now, end);
}

static void run(Worker *worker) {
    const Kernel *kernel = worker->kernel;
    while (round_next(worker)) {
        const Instant gvt = worker->rounds.gvt;
        const Instant safe = instant_after(gvt, lookahead_of(kernel->model));
        execute_until(worker, instant_min(end_of_tick(gvt, kernel->options.tick), safe));
    }
}

const Synchroniser TIME_DRIVEN = {"time-driven", run, .needs_lookahead = true};
