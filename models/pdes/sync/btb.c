// Breathing Time Buckets (Steinman, 1991), as Abe and others state it: each process executes its
// first event, and holds what that sends. The earliest event sent anywhere is the horizon. Events
// before it are committed, and the rest undone, so no anti-message is ever needed.
//
// Their outline overlooks the events queued behind the first. Those can send too, so they bound
// the horizon as well.
#include "models/pdes/front.h"
#include "models/pdes/sync/sync.h"

static void run(Worker *worker) {
    Front front = {0};
    while (round_next(worker)) {
        front_take(worker, &front);
        front_speculate(worker, &front);
        const Instant own =
            instant_min(front_earliest_held(worker), front_reach_of_pending(worker, &front));
        front_settle(worker, &front, round_meet(worker, own, own).earliest);
    }
}

const Synchroniser BREATHING_TIME_BUCKETS = {"btb", run, .is_optimistic = true};
