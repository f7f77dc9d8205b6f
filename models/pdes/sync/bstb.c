// Breathing Space-Time Buckets (Abe, Furuichi, Ozaki, Tanaka and Nakajima, 1999): Breathing Time
// Buckets with a horizon for each process. A new event sets its target's horizon, which spreads
// along the links, later by each one's least delay, as far as the latest event executed.
//
// The events queued behind the executed ones, which the paper leaves out, spread in the same way.
#include "models/pdes/front.h"
#include "models/pdes/history.h"
#include "models/pdes/horizon.h"
#include "models/pdes/sync/sync.h"

// The horizon that all processes share, for what the search does not follow.
static Instant shared_horizon(const Worker *worker, const Front *front) {
    const TaicoModel *model = worker->kernel->model;
    const Instant behind = front->behind.count > 0 ? entry_instant(front->behind.items) : NEVER;
    const Instant acting = instant_min(front_earliest_held(worker), behind);
    return instant_min(instant_after(front->cut, lookahead_of(model)),
                       instant_after(acting, model->all_delay));
}

static void find_horizons(Worker *worker, const Front *front, Horizons *horizons) {
    for (uint32_t i = 0; i < worker->history.records.count; i++) {
        for (const Note *note = worker->history.records.items[i]->notes; note; note = note->older) {
            if (event_role(&note->letter) == ROLE_EVENT)
                horizons_reach(horizons, note->letter.target, event_instant(&note->letter));
        }
    }
    for (uint32_t i = 0; i < front->behind.count; i++) {
        const Entry *behind = &front->behind.items[i];
        horizons_leave(horizons, entry_target(behind), entry_instant(behind));
    }
    horizons_spread(horizons);
}

static void run(Worker *worker) {
    Front front = {0};
    Horizons horizons = horizons_make(worker);
    while (round_next(worker)) {
        front_take(worker, &front);
        front_speculate(worker, &front);
        const Tally all = round_meet(worker, shared_horizon(worker, &front), front_latest(&front));
        horizons_reset(&horizons, instant_min(all.earliest, all.latest));
        find_horizons(worker, &front, &horizons);
        front_settle(worker, &front, all.earliest);
        horizons_reset(&horizons, NEVER);
    }
}

const Synchroniser BREATHING_SPACE_TIME_BUCKETS = {"bstb", run, .is_optimistic = true,
                                                   .has_horizons = true};
