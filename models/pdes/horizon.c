#include "models/pdes/horizon.h"

#include "models/pdes/round.h"

Horizons horizons_make(Worker *worker) {
    return (Horizons){worker, NEVER, agenda_make(&worker->arena), {0}};
}

void horizons_reset(Horizons *horizons, Instant limit) {
    for (uint32_t i = 0; i < horizons->touched.count; i++)
        horizons->worker->kernel->horizons[horizons->touched.items[i]] = NEVER;
    horizons->touched.count = 0;
    horizons->limit = limit;
}

void horizons_reach(Horizons *horizons, TaicoId id, Instant instant) {
    Worker *worker = horizons->worker;
    const Kernel *kernel = worker->kernel;
    const Event letter = {instant.time, instant.depth, id, .stamp = ROLE_HORIZON};
    if (instant_before(horizons->limit, instant))
        return;
    if (kernel->owners[id] != worker->index) {
        mailer_send(&worker->mailer, kernel->owners[id], &letter, &letter);
    } else if (instant_before(instant, kernel->horizons[id])) {
        if (instant_is_never(kernel->horizons[id]))
            LIST_PUSH(&worker->arena, horizons->touched, id);
        kernel->horizons[id] = instant;
        agenda_add(&horizons->reached, event_new(&worker->blocks, &letter, &letter));
    }
}

void horizons_leave(Horizons *horizons, TaicoId id, Instant instant) {
    const TaicoModel *model = horizons->worker->kernel->model;
    for (uint32_t i = model->first_link[id]; i < model->first_link[id + 1]; i++) {
        const Channel *link = &model->links.items[i];
        if (link->to != id)
            horizons_reach(horizons, link->to, instant_after(instant, link->least_delay));
    }
}

static void follow_own_links(Horizons *horizons) {
    Worker *worker = horizons->worker;
    for (Event *letter = NULL; (letter = agenda_take(&horizons->reached, NEVER));) {
        if (!instant_before(worker->kernel->horizons[letter->target], event_instant(letter)))
            horizons_leave(horizons, letter->target, event_instant(letter));
        event_free(&worker->blocks, letter);
    }
}

void horizons_spread(Horizons *horizons) {
    Worker *worker = horizons->worker;
    for (;;) {
        follow_own_links(horizons);
        if (round_meet(worker, NEVER, NEVER).letters == 0)
            return;
        for (const Event *letter = NULL; (letter = mailer_read(&worker->mailer));)
            horizons_reach(horizons, letter->target, event_instant(letter));
    }
}
