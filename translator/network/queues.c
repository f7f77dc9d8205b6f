// Sizes the queues, and gives the network its initial state.
#include "support/bits.h"
#include "translator/model/limits.h"
#include "translator/network/analysis.h"
#include "translator/network/reach.h"

static bool is_source(const Model *model, const Part *part) {
    (void)model;
    return part->kind == PART_SOURCE;
}

static uint32_t initial_calls(Model *model) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        total += model_part(model, i)->queue.initial;
        if (total > MAX_LENGTH) {
            fail_at(&model->arena, *model_part(model, i)->place,
                    "the network starts with more than the limit of %d calls", MAX_LENGTH);
        }
    }
    return (uint32_t)total;
}

static void start_service(Model *model, Part *part) {
    Queue *queue = &part->queue;
    const uint32_t declared = queue->initial;
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        Worker *server = &model->network.parts.items[queue->servers.items[i]].worker;
        server->initial = min_u32(queue->initial, server->units);
        queue->initial -= server->initial;
        queue->units += server->units;
        if (queue->units > MAX_POOL_UNITS) {
            fail_at(&model->arena, *part->place,
                    "the servers of queue '%s' have more than the limit of %d units", part->name,
                    MAX_POOL_UNITS);
        }
    }
    if (queue->is_bounded && queue->initial > queue->capacity) {
        fail_at(&model->arena, *part->place,
                "queue '%s' starts with %u calls, but has room for %u, and its servers for %u",
                part->name, declared, queue->capacity, queue->units);
    }
}

static void set_capacity(Model *model, Part *part, bool is_open, uint32_t initial_calls) {
    Queue *queue = &part->queue;
    if (!queue->is_bounded) {
        const uint32_t more = queue->keeps_order ? UNBOUNDED_ORDERED_LENGTH : UNBOUNDED_LENGTH;
        queue->can_grow = is_open;
        // In a closed network, those that wait are the calls that its units have no room for.
        queue->capacity =
            is_open ? initial_calls + more : initial_calls - min_u32(initial_calls, queue->units);
    }
    if (queue->keeps_order && queue->capacity > MAX_ORDERED_LENGTH) {
        fail_at(&model->arena, *part->place,
                "queue '%s' must keep the types of its calls in order, which it can for %d calls, "
                "not for %u",
                part->name, MAX_ORDERED_LENGTH, queue->capacity);
    }
}

static void let_calls_leave(Model *model, Part *part) {
    model_warn(model, part->place,
               "no server takes calls from queue '%s', so they leave the network at once",
               part->name);
    part->queue = (Queue){0};
}

void network_fill_queues(Model *model) {
    const bool *is_open = parts_reached(&model->arena, model, is_source, BY_CALLS);
    const uint32_t calls = initial_calls(model);
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        Part *part = &model->network.parts.items[i];
        if (part->kind == PART_QUEUE && part->queue.servers.count == 0) {
            let_calls_leave(model, part);
        } else if (part->kind == PART_QUEUE) {
            start_service(model, part);
            set_capacity(model, part, is_open[i], calls);
        }
    }
}
