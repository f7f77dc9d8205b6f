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

static double draw_steps(TaicoProcess *self, const Timing *timing) {
    const double chance = timing->phases / timing->mean;
    double steps = timing->phases;
    for (uint32_t i = 0; !timing->is_fixed && chance < 1 && i < timing->phases; i++)
        steps += floor(log(taico_uniform(self)) / log1p(-chance));
    return steps;
}

static double draw_time(const Visit *visit, const Timing *timing) {
    if (!visit->model->clocking.is_continuous)
        return draw_steps(visit->self, timing);
    if (timing->is_fixed)
        return on_grid(visit->schedule, fixed_time(visit->layout, timing));
    const double phase = timing->mean * visit->layout->scale / timing->phases;
    return on_grid(visit->schedule, phase * draw_erlang(visit->self, timing->phases));
}

static double own_time(const Visit *visit, const WorkerState *state) {
    return (state->paused_since >= 0 ? state->paused_since : visit->now) - state->time_lost;
}

// Returns the queue if it is at this site; a far one is told now, of a call after the delay.
static uint32_t route(const Visit *visit, uint32_t part, uint32_t type, double delay) {
    const uint32_t queue = route_draw(visit, part, type);
    if (queue == NO_ID || visit->layout->parts[queue].site == taico_id(visit->self))
        return queue;
    const Message call = {MESSAGE_CALL, part, queue, type, 0};
    taico_send(visit->self, visit->layout->parts[queue].site, delay, &call, sizeof call);
    return NO_ID;
}

void start_timer(const Visit *visit, uint32_t part, uint32_t type) {
    const Worker *worker = &model_part(visit->model, part)->worker;
    const double delay = draw_time(visit, &worker->timing);
    Message due = {MESSAGE_DUE, part, ROUTE_LATER, type, 0};
    if (routes_early(visit->layout, part))
        due.to = route(visit, part, type, delay);
    if (worker->enable != EXPR_TRUE)
        due.own_time = own_time(visit, WORKER_OF(visit, part)) + delay;
    visit_remind(visit, delay, due);
}

// For a call whose time is not up, since its sender has paused.
static void wait_longer(const Visit *visit, WorkerState *state, uint32_t part, Call call) {
    const Message due = {MESSAGE_DUE, part, ROUTE_LATER, call.type, call.time};
    if (state->paused_since >= 0)
        calls_insert(visit, &state->parked, state->parked.last, call);
    else
        visit_remind(visit, call.time - own_time(visit, state), due);
}

void worker_handle_due(const Visit *visit, const Message *message) {
    const uint32_t index = message->from;
    const Part *part = model_part(visit->model, index);
    WorkerState *state = WORKER_OF(visit, index);
    if (own_time(visit, state) < message->own_time) {
        wait_longer(visit, state, index, (Call){message->own_time, .type = message->type});
        return;
    }
    const uint32_t queue =
        message->to == ROUTE_LATER ? route(visit, index, message->type, 0) : message->to;
    state->sent++;
    if (part->kind == PART_SOURCE) {
        start_timer(visit, index, message->type);
    } else {
        level_add(visit, index, &state->busy, -1);
        if (can_wait(visit->model, index, queue))
            level_add(visit, index, &state->blocked, 1);
        else
            queue_free_unit(visit, part->worker.queue);
    }
    if (queue != NO_ID)
        offer_call(visit, queue, index, message->type);
}

void worker_follow_enable(const Visit *visit, uint32_t part) {
    const Part *own = model_part(visit->model, part);
    const double enable = value_of(visit, own->worker.enable);
    WorkerState *state = WORKER_OF(visit, part);
    if (isnan(enable))
        visit_fail(visit, own->place, "the Enable of '%s' is undefined", own->name);
    if (enable == 0 && state->paused_since < 0)
        state->paused_since = visit->now;
    if (enable == 0 || state->paused_since < 0)
        return;
    state->time_lost += visit->now - state->paused_since;
    state->paused_since = -1;
    while (state->parked.first)
        wait_longer(visit, state, part, calls_remove(visit, &state->parked, 0));
}

void part_begin(const Visit *visit, uint32_t part) {
    const Part *own = model_part(visit->model, part);
    if (own->kind != PART_QUEUE) {
        *WORKER_OF(visit, part) =
            (WorkerState){.busy.value = own->worker.initial,
                          .paused_since = own->worker.enable == EXPR_FALSE ? 0 : -1};
        return;
    }
    QueueState *state = QUEUE_OF(visit, part);
    state->length.value = state->initial = own->queue.initial;
    for (uint32_t i = 0; i < own->queue.servers.count; i++) {
        const Worker *server = &model_part(visit->model, own->queue.servers.items[i])->worker;
        state->free_units += server->units - server->initial;
    }
}

void part_start(const Visit *visit, uint32_t part) {
    const Part *own = model_part(visit->model, part);
    if (own->kind == PART_SOURCE)
        start_timer(visit, part, own->worker.type);
    for (uint32_t i = 0; own->kind == PART_SERVER && i < own->worker.initial; i++)
        start_timer(visit, part, model_part(visit->model, own->worker.queue)->queue.initial_type);
}
