// Queues. A call that comes by chance is decided at once. Those that can tie are only lined up,
// and decided together after all else of their time, as the language has it.
#include "models/pdes/queues/parts.h"
#include "models/pdes/queues/waits.h"
#include "support/bits.h"
#include "translator/model/limits.h"

static const QueueRecord *queue_at(const Visit *visit, uint32_t queue) {
    return READ_AT(visit, QueueRecord, queue);
}

static const WorkerRecord *server_at(const Visit *visit, uint32_t server) {
    return READ_AT(visit, WorkerRecord, server);
}

static void touch(const Visit *visit, uint32_t queue, QueueState *state) {
    if (!state->is_touched) {
        state->next_touched = visit->state->touched;
        visit->state->touched = queue;
    }
    state->is_touched = true;
}

static void push_to_admit(const Visit *visit, uint32_t queue, QueueState *state) {
    if (state->offers.first && !state->is_to_admit) {
        state->next_to_admit = visit->state->to_admit;
        visit->state->to_admit = queue;
        state->is_to_admit = true;
    }
}

static QueueState *pop_to_admit(const Visit *visit, uint32_t *queue) {
    if (!visit->state->to_admit)
        return NULL;
    *queue = visit->state->to_admit;
    QueueState *state = EDIT_AT(visit, QueueState, *queue);
    visit->state->to_admit = state->next_to_admit;
    state->is_to_admit = false;
    return state;
}

void queue_free_unit(const Visit *visit, uint32_t queue) {
    QueueState *state = EDIT_AT(visit, QueueState, queue);
    state->free_units++;
    touch(visit, queue, state);
    push_to_admit(visit, queue, state);
}

static bool has_room(const QueueRecord *queue) {
    return !queue->is_bounded ||
           queue->state.length.value < queue->capacity + queue->state.free_units;
}

static void accept(const Visit *visit, uint32_t queue, QueueState *state, Call call) {
    state->accepted++;
    if (queue_at(visit, queue)->first_server == 0)
        return;
    call.time = visit->now;
    calls_insert(visit, &state->waiting, state->waiting.last, call);
    level_add(visit, queue_at(visit, queue)->part, &state->length, 1);
    touch(visit, queue, state);
    if (call.holder) {
        level_add(visit, call.sender, &EDIT_AT(visit, WorkerState, call.holder)->blocked, -1);
        queue_free_unit(visit, server_at(visit, call.holder)->queue);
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

void offer_call(const Visit *visit, uint32_t queue, Call call, bool is_tied) {
    QueueState *state = EDIT_AT(visit, QueueState, queue);
    state->offered++;
    if (is_tied) {
        line_up(visit, state, call);
        touch(visit, queue, state);
        push_to_admit(visit, queue, state);
    } else if (!state->offers.first && has_room(queue_at(visit, queue))) {
        accept(visit, queue, state, call);
    } else if (call.holder) {
        calls_insert(visit, &state->offers, state->offers.last, call);
    } else {
        state->dropped++;
    }
}

static void drop_the_rest(const Visit *visit, QueueState *state) {
    uint32_t after = 0;
    for (uint32_t at = visit->state->minds_ties ? state->offers.first : 0; at;) {
        const Call other = *READ_AT(visit, Call, at);
        if (other.holder) {
            after = at;
        } else {
            calls_remove(visit, &state->offers, after);
            state->dropped++;
        }
        at = other.next;
    }
}

static void serve_first(const Visit *visit, const QueueRecord *queue, QueueState *state,
                        uint32_t server) {
    Call call = {0};
    if (state->initial > 0) {
        call.type = model_part(visit->model, queue->part)->queue.initial_type;
        state->initial--;
    } else {
        call = calls_remove(visit, &state->waiting, 0);
    }
    state->free_units--;
    level_add(visit, queue->part, &state->length, -1);
    level_add(visit, server_at(visit, server)->part, &EDIT_AT(visit, WorkerState, server)->busy, 1);
    if (queue->waits)
        waits_add(visit, queue->waits, visit->now - call.time, queue->wait_unit);
    start_timer(visit, server, call.type);
}

static void hand_out(const Visit *visit, const QueueRecord *queue, QueueState *state) {
    for (uint32_t at = queue->first_server; state->length.value > 0 && state->free_units > 0;) {
        const WorkerRecord *server = server_at(visit, at);
        if (server->state.busy.value + server->state.blocked.value < server->units)
            serve_first(visit, queue, state, at);
        else
            at = server->next_server;
    }
    if (state->length.value > max_u32(queue->capacity, UNBOUNDED_LENGTH)) {
        const Part *part = model_part(visit->model, queue->part);
        visit_fail(visit, part->place,
                   "queue '%s' is overloaded: it grew past %u calls, which is what Inf stands for",
                   part->name, state->length.value - 1);
    }
}

void queues_settle(const Visit *visit) {
    uint32_t queue = 0;
    for (QueueState *state = NULL; (state = pop_to_admit(visit, &queue));) {
        while (state->offers.first && has_room(queue_at(visit, queue)))
            accept(visit, queue, state, calls_remove(visit, &state->offers, 0));
    }
    while (visit->state->touched) {
        queue = visit->state->touched;
        QueueState *state = EDIT_AT(visit, QueueState, queue);
        visit->state->touched = state->next_touched;
        state->is_touched = false;
        drop_the_rest(visit, state);
        hand_out(visit, queue_at(visit, queue), state);
    }
}

static bool may_be_stuck(const Visit *visit, const QueueRecord *queue) {
    for (uint32_t at = queue->first_server; at; at = server_at(visit, at)->next_server) {
        if (server_at(visit, at)->state.blocked.value < server_at(visit, at)->units)
            return false;
    }
    return queue->blocks && !has_room(queue);
}

// The offset of the site's part with that index, or 0 if it is no queue.
static uint32_t queue_among_parts(const Visit *visit, uint32_t index) {
    const uint32_t part = visit->site->parts.items[index];
    return model_part(visit->model, part)->kind == PART_QUEUE ? visit->layout->parts[part].offset
                                                              : 0;
}

// A queue that can move will free the units that it blocks, and so their queues can move too.
static void mark_stuck(const Visit *visit) {
    uint32_t queue = 0;
    for (uint32_t i = 0; i < visit->site->parts.count; i++) {
        queue = queue_among_parts(visit, i);
        if (queue == 0)
            continue;
        QueueState *state = EDIT_AT(visit, QueueState, queue);
        state->is_stuck = may_be_stuck(visit, queue_at(visit, queue));
        if (!state->is_stuck)
            push_to_admit(visit, queue, state);
    }
    for (const QueueState *state = NULL; (state = pop_to_admit(visit, &queue));) {
        for (uint32_t at = state->offers.first; at; at = READ_AT(visit, Call, at)->next) {
            const uint32_t behind = server_at(visit, READ_AT(visit, Call, at)->holder)->queue;
            QueueState *other = EDIT_AT(visit, QueueState, behind);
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
        const uint32_t queue = queue_among_parts(visit, i);
        if (queue == 0 || !queue_at(visit, queue)->state.is_stuck)
            continue;
        const Part *part = model_part(visit->model, queue_at(visit, queue)->part);
        error_append(&names, "%s'%s'", place ? ", " : "", part->name);
        place = place ? place : part->place;
    }
    if (place)
        visit_fail(visit, place,
                   "the network is deadlocked: these queues are full, and block all of one "
                   "another's units: %.500s",
                   names.message);
}
