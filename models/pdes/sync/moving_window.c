// Moving Time Window (Lubachevsky, 1989): a process executes its first event if no other's first
// could reach it by then, along any path of links. So each has a window of its own.
#include "models/pdes/front.h"
#include "models/pdes/horizon.h"
#include "models/pdes/sync/sync.h"

// Returns the horizon that all processes share, for what the search does not follow.
static Instant find_horizons(Worker *worker, const Front *front, Horizons *horizons) {
    const TaicoModel *model = worker->kernel->model;
    const Instant unseen = instant_min(instant_after(front->cut, lookahead_of(model)),
                                       instant_after(worker->rounds.gvt, model->all_delay));
    const Tally all = round_meet(worker, unseen, front_latest(front));
    horizons_reset(horizons, instant_min(all.earliest, all.latest));
    for (uint32_t i = 0; i < front->firsts.count; i++) {
        const Entry *first = &front->firsts.items[i];
        horizons_leave(horizons, entry_target(first), entry_instant(first));
    }
    horizons_spread(horizons);
    return all.earliest;
}

static void execute_safe(Worker *worker, Front *front, Instant shared) {
    uint32_t executed = 0;
    for (uint32_t i = 0; i < front->firsts.count; i++) {
        Event *event = front->firsts.items[i].event;
        const Instant horizon = instant_min(shared, worker->kernel->horizons[event->target]);
        if (instant_before(event_instant(event), horizon)) {
            execute_for_good(worker, event);
            executed++;
        } else {
            agenda_add(&worker->agenda, event);
        }
    }
    front_end(worker, front, executed);
}

static void run(Worker *worker) {
    Front front = {0};
    Horizons horizons = horizons_make(worker);
    while (round_next(worker)) {
        front_take(worker, &front);
        execute_safe(worker, &front, find_horizons(worker, &front, &horizons));
        horizons_reset(&horizons, NEVER);
    }
}

const Synchroniser MOVING_WINDOW = {"moving-window", run, .needs_lookahead = true,
                                    .has_horizons = true};
