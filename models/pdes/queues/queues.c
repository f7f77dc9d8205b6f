// Queues. A call that comes by chance is decided at once. Those that can tie are only lined up,
// and decided together after all else of their time, as the language has it.
#include "models/pdes/queues/parts.h"
#include "models/pdes/queues/waits.h"
#include "support/bits.h"
#include "translator/model/limits.h"

static const Queue *queue_at(const Visit *visit, uint32_t queue) {
    return &model_part(visit->model, queue)->queue;
}

static void touch(const Visit *visit, uint32_t queue, QueueState *state) {
    if (!state->is_touched) {
        state->next_touched = visit->state->touched;
        visit->state->touched = queue + 1;
    }
    state->is_touched = true;
}

static void push_to_admit(const Visit *visit, uint32_t queue, QueueState *state) {
    if (state->offers.first && !state->is_to_admit) {
        state->next_to_admit = visit->state->to_admit;
        visit->state->to_admit = queue + 1;
        state->is_to_admit = true;
    }
}

static QueueState *pop_to_admit(const Visit *visit, uint32_t *queue) {
    if (!visit->state->to_admit)
        return NULL;
    *queue = visit->state->to_admit - 1;
    QueueState *state = QUEUE_OF(visit, *queue);
    visit->state->to_admit = state->next_to_admit;
    state->is_to_admit = false;
    return state;
}

void queue_free_unit(const Visit *visit, uint32_t queue) {
    QueueState *state = QUEUE_OF(visit, queue);
    state->free_units++;
    touch(visit, queue, state);
    push_to_admit(visit, queue, state);
}

static bool has_room(const Queue *queue, const QueueState *state) {
    return !queue->is_bounded || state->length.value < queue->capacity + state->free_units;
}

static void accept(const Visit *visit, uint32_t queue, QueueState *state, Call call) {
    state->accepted++;
    if (queue_at(visit, queue)->servers.count == 0)
        return;
    call.time = visit->now;
    calls_insert(visit, &state->waiting, state->waiting.last, call);
    level_add(visit, queue, &state->length, 1);
    touch(visit, queue, state);
    if (can_wait(visit->model, call.sender, queue)) {
        level_add(visit, call.sender, &WORKER_OF(visit, call.sender)->blocked, -1);
        queue_free_unit(visit, model_part(visit->model, call.sender)->worker.queue);
    }
}

// Behind the older calls, and those of this time whose senders were declared earlier.
static void line_up(const Visit *visit, QueueState *state, Call call) {
    uint32_t after = 0;
    for (uint32_t at = state->offers.first; at;) {
        const Call *other = READ_AT(visit, Call, at);
        if (other->time == call.time && other->sender > call.sender)
            break;
        after = at;
        at = other->next;
    }
    calls_insert(visit, &state->offers, after, call);
}

void offer_call(const Visit *visit, uint32_t queue, uint32_t sender, uint32_t type) {
    QueueState *state = QUEUE_OF(visit, queue);
    const Call call = {visit->now, 0, sender, type};
    state->offered++;
    if (is_tied(visit, sender)) {
        line_up(visit, state, call);
        touch(visit, queue, state);
        push_to_admit(visit, queue, state);
    } else if (!state->offers.first && has_room(queue_at(visit, queue), state)) {
        accept(visit, queue, state, call);
    } else if (can_wait(visit->model, sender, queue)) {
        calls_insert(visit, &state->offers, state->offers.last, call);
    } else {
        state->dropped++;
    }
}

static void drop_the_rest(const Visit *visit, uint32_t queue, QueueState *state) {
    uint32_t after = 0;
    for (uint32_t at = visit->site->minds_ties ? state->offers.first : 0; at;) {
        const Call other = *READ_AT(visit, Call, at);
        if (can_wait(visit->model, other.sender, queue)) {
            after = at;
        } else {
            calls_remove(visit, &state->offers, after);
            state->dropped++;
        }
        at = other.next;
    }
}

static void serve_first(const Visit *visit, uint32_t queue, QueueState *state, uint32_t server) {
    Call call = {.type = queue_at(visit, queue)->initial_type};
    if (state->initial > 0)
        state->initial--;
    else
        call = calls_remove(visit, &state->waiting, 0);
    state->free_units--;
    level_add(visit, queue, &state->length, -1);
    waits_add(visit, queue, visit->now - call.time);
    start_timer(visit, server, call.type);
}

static void hand_out(const Visit *visit, uint32_t queue, QueueState *state) {
    const Part *part = model_part(visit->model, queue);
    for (uint32_t i = 0; state->length.value > 0 && state->free_units > 0; i++) {
        const uint32_t server = part->queue.servers.items[i];
        const uint32_t units = model_part(visit->model, server)->worker.units;
        WorkerState *worker = WORKER_OF(visit, server);
        while (state->length.value > 0 && worker->busy.value + worker->blocked.value < units) {
            level_add(visit, server, &worker->busy, 1);
            serve_first(visit, queue, state, server);
        }
    }
    if (state->length.value > max_u32(part->queue.capacity, UNBOUNDED_LENGTH))
        visit_fail(visit, part->place,
                   "queue '%s' is overloaded: it grew past %u calls, which is what Inf stands for",
                   part->name, state->length.value - 1);
}

void queues_settle(const Visit *visit) {
    uint32_t queue = 0;
    for (QueueState *state = NULL; (state = pop_to_admit(visit, &queue));) {
        while (state->offers.first && has_room(queue_at(visit, queue), state))
            accept(visit, queue, state, calls_remove(visit, &state->offers, 0));
    }
    while (visit->state->touched) {
        queue = visit->state->touched - 1;
        QueueState *state = QUEUE_OF(visit, queue);
        visit->state->touched = state->next_touched;
        state->is_touched = false;
        drop_the_rest(visit, queue, state);
        hand_out(visit, queue, state);
    }
}

static bool may_be_stuck(const Visit *visit, const Queue *queue, const QueueState *state) {
    uint32_t blocked = 0;
    for (uint32_t i = 0; i < queue->servers.count; i++)
        blocked += WORKER_OF(visit, queue->servers.items[i])->blocked.value;
    return queue->blocks && blocked == queue->units && !has_room(queue, state);
}

// A queue that can move will free the units that it blocks, and so their queues can move too.
static void mark_stuck(const Visit *visit) {
    const IdList *parts = &visit->site->parts;
    uint32_t queue = 0;
    for (uint32_t i = 0; i < parts->count; i++) {
        if (model_part(visit->model, parts->items[i])->kind != PART_QUEUE)
            continue;
        QueueState *state = QUEUE_OF(visit, parts->items[i]);
        state->is_stuck = may_be_stuck(visit, queue_at(visit, parts->items[i]), state);
        if (!state->is_stuck)
            push_to_admit(visit, parts->items[i], state);
    }
    for (const QueueState *state = NULL; (state = pop_to_admit(visit, &queue));) {
        for (uint32_t at = state->offers.first; at; at = READ_AT(visit, Call, at)->next) {
            const uint32_t sender = READ_AT(visit, Call, at)->sender;
            const uint32_t behind = model_part(visit->model, sender)->worker.queue;
            QueueState *other = QUEUE_OF(visit, behind);
            if (other->is_stuck)
                push_to_admit(visit, behind, other);
            other->is_stuck = false;
        }
    }
}

void queues_look_for_deadlock(const Visit *visit) {
    const Place *place = NULL;
    Error names = {0};
    mark_stuck(visit);
    for (uint32_t i = 0; i < visit->site->parts.count; i++) {
        const uint32_t index = visit->site->parts.items[i];
        const Part *part = model_part(visit->model, index);
        if (part->kind != PART_QUEUE || !QUEUE_OF(visit, index)->is_stuck)
            continue;
        error_append(&names, "%s'%s'", place ? ", " : "", part->name);
        place = place ? place : part->place;
    }
    if (place)
        visit_fail(visit, place,
                   "deadlock: the queues %.500s are full, and all their units are blocked by one "
                   "of them; it was found",
                   names.message);
}
