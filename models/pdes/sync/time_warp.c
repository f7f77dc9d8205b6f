// Time Warp (Jefferson, 1985), with the barrier GVT and the throttling of Nemoto and others.
//
// A worker executes its events in order, and sends at once. An event that comes too late rolls
// its process back, and anti-messages cancel what was sent. Both wait in the agenda like any
// event, so a cascade of rollbacks needs no recursion.
//
// Throttling ends a worker's round after a batch of events, or at the end of a window after GVT,
// which keeps the workers' clocks together. The window narrows when much is undone.
#include "models/pdes/history.h"
#include "models/pdes/sync/sync.h"

enum { MAIL_EVERY = 128, MAIL_EVERY_WITH_JITTER = 2, LEAST_PURGE = 1024 };

static const double MUCH_UNDONE = 0.2;
static const double LITTLE_UNDONE = 0.1;

typedef struct {
    double window;
    double gvt;      // at the start of the last round
    double furthest; // that any worker got in it
    uint64_t undone; // by all, since the agenda was last purged
} Throttle;

typedef struct {
    Instant last; // of the events taken
    Instant cut;  // where the batch was full, or NEVER
} Batch;

static bool is_certain(const Worker *worker, const Event *event) {
    const Instant safe = instant_after(worker->rounds.gvt, lookahead_of(worker->kernel->model));
    return instant_before(event_instant(event), safe);
}

// With the budget spent, only what is certain goes on. Returns false if the event has to wait.
static bool step(Worker *worker, Event *event) {
    history_roll_back(worker, event);
    if (event_is_anti(event)) {
        agenda_annihilate(&worker->agenda, &worker->blocks, event);
    } else if (!history_is_full(worker)) {
        history_execute(worker, event, SENDS_LOGGED);
    } else if (is_certain(worker, event)) {
        execute_for_good(worker, event);
    } else {
        agenda_add(&worker->agenda, event);
        return false;
    }
    return true;
}

static Batch run_batch(Worker *worker, Instant bound) {
    const TaicoOptions *options = &worker->kernel->options;
    const uint32_t mail_every = options->jitter ? MAIL_EVERY_WITH_JITTER : MAIL_EVERY;
    Batch batch = {worker->rounds.gvt, NEVER};
    for (uint32_t count = 0, until_mail = mail_every; count < options->batch; count++) {
        Event *event = agenda_take(&worker->agenda, bound);
        if (!event)
            return batch;
        batch.last = event_instant(event);
        if (!step(worker, event))
            return batch;
        if (--until_mail == 0) {
            mailer_exchange(&worker->mailer);
            round_read_mail(worker);
            until_mail = mail_every;
        }
    }
    batch.cut = batch.last;
    return batch;
}

static void adapt_window(Throttle *throttle, const Rounds *rounds) {
    const double undone = (double)rounds->undone / (double)max_u64(rounds->executed, 1);
    if (undone > MUCH_UNDONE)
        throttle->window = 0.8 * fmin(throttle->window, throttle->furthest - throttle->gvt);
    else if (undone < LITTLE_UNDONE)
        throttle->window = fmax(1.1 * throttle->window, rounds->gvt.time - throttle->gvt);
    throttle->gvt = rounds->gvt.time;
}

// Cancelled events far in the future would otherwise pile up until their time.
static void purge_now_and_then(Worker *worker, Throttle *throttle) {
    const uint64_t pending = (uint64_t)agenda_count(&worker->agenda) * worker->kernel->post.workers;
    throttle->undone += worker->rounds.undone;
    if (throttle->undone > pending / 4 + LEAST_PURGE) {
        agenda_purge(&worker->agenda, &worker->blocks);
        throttle->undone = 0;
    }
}

static void run(Worker *worker) {
    Throttle throttle = {0};
    while (round_next(worker)) {
        adapt_window(&throttle, &worker->rounds);
        purge_now_and_then(worker, &throttle);
        Instant end = instant_after(worker->rounds.gvt, throttle.window);
        // A window of no time would take a round for each link of a chain with no delay.
        if (end.depth > 0 && worker->rounds.undone == 0)
            end.depth += worker->kernel->options.batch % TAICO_MAX_CHAIN;
        const Batch batch = run_batch(worker, worker->kernel->options.no_throttle ? NEVER : end);
        // Without this meeting, letters that were long since read would hold GVT back.
        const Tally all = round_meet(worker, batch.cut, batch.last);
        round_read_mail(worker);
        throttle.window = fmin(throttle.window, all.earliest.time - throttle.gvt);
        throttle.furthest = all.latest.time;
    }
}

const Synchroniser TIME_WARP = {"time-warp", run, .is_optimistic = true};
