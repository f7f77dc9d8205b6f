// Time Buckets (Steinman, 1990): nothing reaches another process sooner than the least delay after
// GVT, so all events before that are executed side by side.
#include "models/pdes/sync/sync.h"

bool time_buckets_round(Worker *worker) {
    if (!round_next(worker))
        return false;
    execute_until(worker, instant_after(worker->rounds.gvt, lookahead_of(worker->kernel->model)));
    return true;
}

static void run(Worker *worker) {
    while (time_buckets_round(worker))
        continue;
}

const Synchroniser TIME_BUCKETS = {"time-buckets", run, .needs_lookahead = true};
