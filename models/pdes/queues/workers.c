// Sources and servers. A unit has no state of its own: its call is in the reminder of its time.
#include "models/pdes/queues/parts.h"
#include "models/pdes/queues/routes.h"

enum { FEW_PHASES = 16 };

static double draw_normal(TaicoProcess *self) {
    const double radius = sqrt(taico_exponential(self, 2));
    return radius * cos(2 * M_PI * taico_uniform(self));
}

// The sum of so many exponential times of mean 1. For many, by Marsaglia and Tsang's method.
static double draw_erlang(TaicoProcess *self, uint32_t phases) {
    if (phases <= FEW_PHASES) {
        double product = 1;
        for (uint32_t i = 0; i < phases; i++)
            product *= taico_uniform(self);
        return -log(product);
    }
    const double d = phases - 1.0 / 3;
    for (;;) {
        const double x = draw_normal(self);
        const double v = pow(1 + x / sqrt(9 * d), 3);
        if (v > 0 && log(taico_uniform(self)) < x * x / 2 + d - d * v + d * log(v))
            return d * v;
    }
}

static double draw_steps(TaicoProcess *self, const WorkerRecord *worker) {
    const double chance = worker->phases / worker->mean;
    double steps = worker->phases;
    for (uint32_t i = 0; !worker->is_fixed && chance < 1 && i < worker->phases; i++)
        steps += floor(log(taico_uniform(self)) / log1p(-chance));
    return steps;
}

static double draw_time(const Visit *visit, const WorkerRecord *worker) {
    if (!visit->model->clocking.is_continuous)
        return draw_steps(visit->self, worker);
    const double share =
        worker->is_fixed ? 1 : draw_erlang(visit->self, worker->phases) / worker->phases;
    return on_grid(visit->schedule, share * worker->mean);
}

static double own_time(const Visit *visit, const WorkerState *state) {
    return (state->paused_since >= 0 ? state->paused_since : visit->now) - state->time_lost;
}

static Message due_of(const Visit *visit, uint32_t worker, uint32_t type, double own_due) {
    const bool can_tie =
        READ_AT(visit, WorkerRecord, worker)->is_fixed || !visit->model->clocking.is_continuous;
    return (Message){MESSAGE_DUE, can_tie, worker, ROUTE_LATER, type, own_due};
}

// Returns the queue if it is at this site, or 0. A far one is told now, of a call after the delay.
static uint32_t route(const Visit *visit, const Message *due, double delay) {
    const WorkerRecord *worker = READ_AT(visit, WorkerRecord, due->from);
    const Way way = route_draw(visit, worker, due->type);
    if (way.queue == 0 || way.site == taico_id(visit->self))
        return way.queue;
    const Message call = {MESSAGE_CALL, due->can_tie, worker->part, way.queue, due->type, 0};
    taico_send(visit->self, way.site, delay, &call, sizeof call);
    return 0;
}

void start_timer(const Visit *visit, uint32_t worker, uint32_t type) {
    const WorkerRecord *record = READ_AT(visit, WorkerRecord, worker);
    const double delay = draw_time(visit, record);
    Message due = due_of(visit, worker, type,
                         record->has_enable ? own_time(visit, &record->state) + delay : 0);
    if (record->routes_early)
        due.to = route(visit, &due, delay);
    visit_remind(visit, delay, due);
}

// For a call whose time is not up, since its sender has paused.
static void wait_longer(const Visit *visit, WorkerState *state, uint32_t worker, Call call) {
    if (state->paused_since >= 0)
        calls_insert(visit, &state->parked, state->parked.last, call);
    else
        visit_remind(visit, call.time - own_time(visit, state),
                     due_of(visit, worker, call.type, call.time));
}

void worker_handle_due(const Visit *visit, const Message *message) {
    const WorkerRecord *record = READ_AT(visit, WorkerRecord, message->from);
    WorkerState *state = EDIT_AT(visit, WorkerState, message->from);
    if (own_time(visit, state) < message->own_time) {
        wait_longer(visit, state, message->from, (Call){message->own_time, .type = message->type});
        return;
    }
    const uint32_t queue = message->to == ROUTE_LATER ? route(visit, message, 0) : message->to;
    Call call = {visit->now, .sender = record->part, .type = message->type};
    state->sent++;
    if (record->queue == 0) {
        start_timer(visit, message->from, message->type);
    } else {
        level_add(visit, record->part, &state->busy, -1);
        call.holder = queue && READ_AT(visit, QueueRecord, queue)->blocks ? message->from : 0;
        if (call.holder)
            level_add(visit, record->part, &state->blocked, 1);
        else
            queue_free_unit(visit, record->queue);
    }
    if (queue)
        offer_call(visit, queue, call, is_tied(visit, message));
}

void worker_follow_enable(const Visit *visit, uint32_t part) {
    const Part *own = model_part(visit->model, part);
    const uint32_t worker = visit->layout->parts[part].offset;
    const double enable = value_of(visit, own->worker.enable);
    WorkerState *state = EDIT_AT(visit, WorkerState, worker);
    if (isnan(enable))
        visit_fail(visit, own->place, "the Enable of '%s' is undefined", own->name);
    if (enable == 0 && state->paused_since < 0)
        state->paused_since = visit->now;
    if (enable == 0 || state->paused_since < 0)
        return;
    state->time_lost += visit->now - state->paused_since;
    state->paused_since = -1;
    while (state->parked.first)
        wait_longer(visit, state, worker, calls_remove(visit, &state->parked, 0));
}
