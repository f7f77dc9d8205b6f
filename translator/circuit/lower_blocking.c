// The logic that only a network with a loop of blocking queues needs.
#include "translator/circuit/wiring.h"
#include "translator/model/limits.h"

static const QueueCell *queue_at(const Lowering *lowering, uint32_t turn) {
    return &lowering->parts[lowering->model->network.queues.items[turn]].queue;
}

// They come first in the network's order.
static uint32_t blocking_queues(const Lowering *lowering) {
    uint32_t count = 0;
    while (count < lowering->model->network.queues.count &&
           queue_at(lowering, count)->part->queue.blocks)
        count++;
    return count;
}

static NodeId is_full(Lowering *lowering, const QueueCell *queue) {
    Builder *builder = &lowering->builder;
    const Queue *own = &queue->part->queue;
    NodeId full = node_with_constant(builder, NODE_EQUAL, queue->length, own->capacity);
    for (uint32_t i = 0; i < own->servers.count; i++) {
        const WorkerCell *server = &lowering->parts[own->servers.items[i]].worker;
        const NodeId units[] = {server->busy, server->blocked};
        const NodeId occupied =
            node_sum(builder, units, COUNT_OF(units), node_width(builder, server->busy));
        full =
            node_and(builder, full,
                     node_with_constant(builder, NODE_EQUAL, occupied, server->part->worker.units));
    }
    return node_label(builder, full, queue->part->name, "full", NULL);
}

NodeId lower_settled(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    NodeId settled = NODE_TRUE;
    const uint32_t count = blocking_queues(lowering);
    for (uint32_t turn = 0; turn < count; turn++) {
        const QueueCell *queue = queue_at(lowering, turn);
        const NodeId holds = node_sum(builder, queue->held, queue->input_count, 1);
        settled = node_and(builder, settled,
                           node_or(builder, node_not(builder, holds), is_full(lowering, queue)));
    }
    return node_label(builder, settled, "time passes", NULL, NULL);
}

static NodeId all_units_among(Lowering *lowering, const Queue *queue, const NodeId *senders) {
    NodeId all = NODE_TRUE;
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        const Worker *server = &model_part(lowering->model, queue->servers.items[i])->worker;
        for (uint32_t unit = 0; unit < server->sender_count; unit++)
            all = node_and(&lowering->builder, all, senders[server->first_sender + unit]);
    }
    return all;
}

// Keeps the queues all of whose units are held by one of those kept so far. Returns whether the
// logic changed.
static bool narrow_down(Lowering *lowering, NodeId *stuck, uint32_t count, NodeId *held) {
    Builder *builder = &lowering->builder;

    for (uint32_t i = 0; i < lowering->model->network.senders.count; i++)
        held[i] = NODE_FALSE;
    for (uint32_t turn = 0; turn < count; turn++) {
        const QueueCell *queue = queue_at(lowering, turn);
        for (uint32_t i = 0; i < queue->input_count; i++) {
            NodeId *sender = &held[queue->part->queue.senders.items[i]];
            *sender = node_or(builder, *sender, node_and(builder, stuck[turn], queue->held[i]));
        }
    }
    bool changed = false;
    for (uint32_t turn = 0; turn < count; turn++) {
        const QueueCell *queue = queue_at(lowering, turn);
        const NodeId still = node_and(builder, is_full(lowering, queue),
                                      all_units_among(lowering, &queue->part->queue, held));
        changed |= still != stuck[turn];
        stuck[turn] = still;
    }

    return changed;
}

NodeId lower_deadlock(Lowering *lowering) {
    const uint32_t count = blocking_queues(lowering);
    NodeId *stuck = NEW_ARRAY(lowering->arena, NodeId, count);
    NodeId *held = NEW_ARRAY(lowering->arena, NodeId, lowering->model->network.senders.count);
    for (uint32_t turn = 0; turn < count; turn++)
        stuck[turn] = is_full(lowering, queue_at(lowering, turn));
    // A round that drops no queue is the last that matters, so there is one for each at most.
    for (uint32_t round = 0; round < count && narrow_down(lowering, stuck, count, held); round++) {
        if (lowering->builder.circuit->nodes.count > MAX_EXPRESSIONS) {
            arena_fail(lowering->arena, ERROR_NO_CIRCUIT,
                       "this cannot become a circuit: watching %u queues for deadlock takes more "
                       "than the limit of %d operations",
                       count, MAX_EXPRESSIONS);
        }
    }
    return node_label(&lowering->builder, node_sum(&lowering->builder, stuck, count, 1), "deadlock",
                      NULL, NULL);
}
