// The logic that only a network with a loop of blocking queues needs.
#include "translator/circuit/wiring.h"
#include "translator/model/limits.h"

static const QueueCell *queue_at(const Lowering *lowering, uint32_t position) {
    return &lowering->parts[lowering->model->network.blocking_queues.items[position]].queue;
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
    for (uint32_t i = 0; i < lowering->model->network.blocking_queues.count; i++) {
        const QueueCell *queue = queue_at(lowering, i);
        const NodeId holds = node_any(builder, queue->held, queue->input_count);
        settled = node_and(builder, settled,
                           node_or(builder, node_not(builder, holds), is_full(lowering, queue)));
    }
    return node_label(builder, settled, "time passes", NULL, NULL);
}

// A queue that can hold a unit's call, and whether it does.
typedef struct {
    uint32_t queue; // among those that block
    NodeId holds;
} Holder;

typedef LIST(Holder) Holders;

static const Holders *holders_of_each_sender(Lowering *lowering) {
    const Network *network = &lowering->model->network;
    Holders *holders = NEW_ARRAY(lowering->arena, Holders, network->senders.count);
    for (uint32_t i = 0; i < network->blocking_queues.count; i++) {
        const QueueCell *queue = queue_at(lowering, i);
        for (uint32_t input = 0; input < queue->input_count; input++)
            LIST_PUSH(lowering->arena, holders[queue->part->queue.senders.items[input]],
                      ((Holder){i, queue->held[input]}));
    }
    return holders;
}

static NodeId is_held_by_stuck(Builder *builder, const Holders *holders, const NodeId *stuck) {
    NodeId held = NODE_FALSE;
    for (uint32_t i = 0; i < holders->count; i++)
        held = node_or(builder, held,
                       node_and(builder, holders->items[i].holds, stuck[holders->items[i].queue]));
    return held;
}

static NodeId stays_stuck(Lowering *lowering, uint32_t position, const Holders *holders,
                          const NodeId *stuck) {
    Builder *builder = &lowering->builder;
    const Queue *queue = &queue_at(lowering, position)->part->queue;
    NodeId all = stuck[position];
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        const Worker *server = &model_part(lowering->model, queue->servers.items[i])->worker;
        for (uint32_t unit = 0; unit < server->sender_count; unit++)
            all = node_and(builder, all,
                           is_held_by_stuck(builder, &holders[server->first_sender + unit], stuck));
    }
    return all;
}

// A queue that plainly cannot be stuck leaves the suspects, so that each round's work shows in the
// nodes that it makes.
static void narrow_suspects(Lowering *lowering, IdList *suspects, const Holders *holders,
                            NodeId *stuck) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < suspects->count; i++) {
        const uint32_t position = suspects->items[i];
        stuck[position] = stays_stuck(lowering, position, holders, stuck);
        if (stuck[position] != NODE_FALSE)
            suspects->items[kept++] = position;
    }
    suspects->count = kept;
}

// Starts from all full queues, and drops each that has a unit which no remaining one holds. A round
// in the network's order passes such news along, except to a late queue, which needs one more.
NodeId lower_deadlock(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    const Network *network = &lowering->model->network;
    const uint32_t count = network->blocking_queues.count;
    const uint32_t nodes_before = builder->circuit->nodes.count;
    const Holders *holders = holders_of_each_sender(lowering);
    NodeId *stuck = NEW_ARRAY(lowering->arena, NodeId, count);
    IdList suspects = {0};
    for (uint32_t i = 0; i < count; i++) {
        const NodeId restart = lowering->parts[network->blocking_queues.items[i]].restart;
        stuck[i] =
            node_and(builder, is_full(lowering, queue_at(lowering, i)), node_not(builder, restart));
        LIST_PUSH(lowering->arena, suspects, i);
    }
    for (uint32_t round = 0; round <= network->late_queues; round++) {
        narrow_suspects(lowering, &suspects, holders, stuck);
        if (builder->circuit->nodes.count - nodes_before > MAX_EXPRESSIONS) {
            arena_fail(lowering->arena, ERROR_NO_CIRCUIT,
                       "this cannot become a circuit: watching %u queues for deadlock takes more "
                       "than the limit of %d operations",
                       count, MAX_EXPRESSIONS);
        }
    }
    return node_label(builder, node_any(builder, stuck, count), "deadlock", NULL, NULL);
}
