#include "models/pdes/execute.h"

#include "support/monitor.h"

enum {
    MOST_IN_ROUND = 1 << 15, // so that output, progress and a stop are never far off
    FETCH_AHEAD = 8,
    WEIGH_ONE_IN = 4,
};

static void *enter(Worker *worker, TaicoId id, Instant now, Sending sending, Record *record) {
    worker->self = (TaicoProcess){worker, process_at(worker, id), id, sending, now, record};
    return worker->self.process->state;
}

void execute_starts(Worker *worker) {
    const Kernel *kernel = worker->kernel;
    for (TaicoId id = 0; id < process_count(kernel->model); id++) {
        if (kernel->owners[id] != worker->index)
            continue;
        Process *process = process_at(worker, id);
        process->progress = (Progress){.random = {seed_derive(kernel->options.seed, id)},
                                       .kind = kernel->model->kind_of.items[id]};
        const TaicoKind *kind = kind_of(kernel, process);
        if (kind->start)
            kind->start(&worker->self, enter(worker, id, (Instant){0, 0}, SENDS_GO, NULL));
    }
}

void execute_finishes(Worker *worker, double now) {
    const Kernel *kernel = worker->kernel;
    for (TaicoId id = 0; id < process_count(kernel->model); id++) {
        if (kernel->owners[id] != worker->index)
            continue;
        const Process *process = process_at(worker, id);
        const TaicoKind *kind = kind_of(kernel, process);
        worker->counts.digest += seed_derive(process->progress.digest, id);
        if (kind->finish)
            kind->finish(&worker->self, enter(worker, id, (Instant){now, 0}, SENDS_REFUSED, NULL));
    }
}

// A state is found through its process, so the process is fetched earlier. GCC would drop a call
// that does nothing but fetch.
static ALWAYS_INLINE void fetch_ahead(const Worker *worker) {
    const Entry *later = agenda_coming(&worker->agenda, 2 * FETCH_AHEAD);
    if (!later)
        return;
    __builtin_prefetch(later->event, 1);
    __builtin_prefetch(process_at(worker, entry_target(later)), 1);
    if (worker->kernel->post.workers > 1)
        __builtin_prefetch(&worker->kernel->owners[entry_target(later)]);
    __builtin_prefetch(process_at(worker, entry_target(later - FETCH_AHEAD))->state, 1);
}

static inline void handle(Worker *worker, const Event *event, Sending sending, Record *record) {
    void *state = enter(worker, event->target, event_instant(event), sending, record);
    Progress *progress = &worker->self.process->progress;
    const TaicoKind *kind = kind_of(worker->kernel, worker->self.process);
    const TaicoEvent given = {event->time, event->source, event_data(event), event->size};
    progress->digest = digest_add(progress->digest, event);
    progress->record = record;
    progress->time = event->time;
    progress->depth = event->depth;
    worker->counts.executed++;
    if (kind->handle && !progress->has_failed)
        kind->handle(&worker->self, state, &given);
}

void execute_event(Worker *worker, const Event *event, Sending sending, Record *record) {
    Balancer *balancer = &worker->balancer;
    const bool weighs =
        balancer->is_weighing && random_word(&balancer->sampler) % WEIGH_ONE_IN == 0;
    const double start = weighs ? seconds_now() : 0;
    fetch_ahead(worker);
    handle(worker, event, sending, record);
    if (weighs)
        worker->kernel->loads[event->target] += (float)(seconds_now() - start);
}

void execute_until(Worker *worker, Instant bound) {
    // Whoever is ahead would only add to the output that waits.
    if (worker->rounds.has_backlog &&
        instant_before(worker->rounds.gvt, agenda_earliest(&worker->agenda)))
        return;
    for (uint32_t count = 0; count < MOST_IN_ROUND; count++) {
        Event *event = agenda_take(&worker->agenda, bound);
        if (!event)
            return;
        execute_for_good(worker, event);
    }
}
