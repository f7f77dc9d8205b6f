#include "models/pdes/execute.h"

#include "support/monitor.h"

#include <float.h>

enum {
    MOST_IN_ROUND = 1 << 15, // so that output, progress and a stop are never far off
    FETCH_AHEAD = 8,
    FETCHED_MEMORY = 640, // bytes
};

static void *enter(Worker *worker, TaicoId id, Instant now, Sending sending, Record *record) {
    worker->self = (TaicoProcess){worker, process_at(worker, id), id, sending, now, record};
    return worker->self.process->state;
}

void process_begin(const Kernel *kernel, TaicoId id) {
    kernel->processes[id].progress = (Progress){.random = {seed_derive(kernel->options.seed, id)},
                                                .kind = kernel->model->kind_of.items[id]};
}

void execute_start(Worker *worker, TaicoId id, Record *record) {
    const TaicoKind *kind = kind_of(worker->kernel, process_at(worker, id));
    const Sending sending = record ? SENDS_HELD : SENDS_GO;
    if (kind->start)
        kind->start(&worker->self, enter(worker, id, (Instant){0, 0}, sending, record));
}

void execute_starts(Worker *worker) {
    const Kernel *kernel = worker->kernel;
    for (TaicoId id = 0; id < process_count(kernel->model); id++) {
        if (kernel->owners[id] != worker->index)
            continue;
        process_begin(kernel, id);
        execute_start(worker, id, NULL);
    }
}

Instant execute_latest(const Worker *worker) {
    const Kernel *kernel = worker->kernel;
    Instant latest = {0, 0};
    for (TaicoId id = 0; id < process_count(kernel->model); id++) {
        if (kernel->owners[id] == worker->index)
            latest = instant_max(latest, last_instant(&kernel->processes[id]));
    }
    return latest;
}

void execute_finish(Worker *worker, TaicoId id, double last_time, Record *record) {
    const double end = worker->kernel->options.end;
    const Instant now = {end < DBL_MAX ? end : last_time, 0};
    const Process *process = process_at(worker, id);
    const TaicoKind *kind = kind_of(worker->kernel, process);
    worker->counts.digest += seed_derive(process->progress.digest, id);
    if (kind->finish)
        kind->finish(&worker->self, enter(worker, id, now, SENDS_REFUSED, record));
}

void execute_finishes(Worker *worker, double last_time) {
    for (TaicoId id = 0; id < process_count(worker->kernel->model); id++) {
        if (worker->kernel->owners[id] == worker->index)
            execute_finish(worker, id, last_time, NULL);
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
    const TaicoModel *model = worker->kernel->model;
    const TaicoId id = entry_target(later - FETCH_AHEAD);
    const Process *sooner = process_at(worker, id);
    if (model->links.count > 0) {
        __builtin_prefetch(&model->first_link[entry_target(later)]);
        __builtin_prefetch(&model->links.items[model->first_link[id]]);
    }
    __builtin_prefetch(sooner->state, 1);
    const char *memory = (const char *)sooner->memory;
    for (size_t at = 0; memory && at < FETCHED_MEMORY; at += CACHE_LINE)
        __builtin_prefetch(memory + at, 1);
}

static ALWAYS_INLINE void handle(Worker *worker, const Event *event, Sending sending,
                                 Record *record) {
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

static void handle_and_time(Worker *worker, const Event *event, Sending sending, Record *record) {
    Balancer *balancer = &worker->balancer;
    float *samples = worker->kernel->loads[event->target].samples;
    const double start = seconds_now();
    handle(worker, event, sending, record);
    samples[random_below(&balancer->sampler, 2)] += (float)(seconds_now() - start);
    balancer->until_timed = 1 + random_below(&balancer->sampler, 2 * balancer->one_in - 1);
}

void execute_event(Worker *worker, const Event *event, Sending sending, Record *record) {
    fetch_ahead(worker);
    if (worker->balancer.one_in > 0 && --worker->balancer.until_timed == 0)
        handle_and_time(worker, event, sending, record);
    else
        handle(worker, event, sending, record);
}

void execute_until(Worker *worker, Instant bound) {
    // Whoever is ahead would only add to the output that waits.
    if (worker->rounds.has_backlog &&
        instant_before(worker->rounds.gvt, agenda_earliest(&worker->agenda)))
        return;
    // After a failure, only its own instant has to be completed for it to come out.
    bound = instant_min(bound, instant_after(worker->failure, 0));
    worker->said = 0;
    for (uint32_t count = 0; count < MOST_IN_ROUND && worker->said < MOST_SAID; count++) {
        Event *event = agenda_take(&worker->agenda, bound);
        if (!event)
            return;
        execute_for_good(worker, event);
    }
}
