// One worker executes all events in order. Its rounds only let output out.
#include "models/pdes/sync/sync.h"

static void run(Worker *worker) {
    while (round_next(worker))
        execute_until(worker, NEVER);
}

const Synchroniser SEQUENTIAL = {"sequential", .run = run};
