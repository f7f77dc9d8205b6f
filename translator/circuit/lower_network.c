// Wires the cells of the queueing parts, in the order in which things happen within a step.
#include "support/bits.h"
#include "translator/circuit/wiring.h"

void lower_network_state(Lowering *lowering) {
    const Model *model = lowering->model;
    Circuit *circuit = lowering->builder.circuit;
    lowering->parts = NEW_ARRAY(lowering->arena, PartWiring, model->network.parts.count);
    circuit->part_cells = NEW_ARRAY(lowering->arena, uint32_t, model->network.parts.count);
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        circuit->part_cells[i] = part_is_junction(part) ? NO_ID : circuit->cells.count;
        if (part->kind == PART_QUEUE)
            lowering->parts[i].queue = queue_start(circuit, part);
        else if (!part_is_junction(part))
            lowering->parts[i].worker = worker_start(circuit, part);
    }
    lowering->time_passes = model_has_timeless_steps(model) ? lower_settled(lowering) : NODE_TRUE;
}

static NodeId count_sent(Lowering *lowering, const WorkerCell *worker, uint32_t width) {
    const uint32_t count = worker->part->worker.sender_count;
    NodeId *calls = NEW_ARRAY(lowering->arena, NodeId, count);
    for (uint32_t i = 0; i < count; i++)
        calls[i] = worker->sent[i].call;
    return node_sum(&lowering->builder, calls, count, width);
}

NodeId lower_quantity(Lowering *lowering, uint32_t part, Quantity quantity, uint32_t width) {
    const PartWiring *wiring = &lowering->parts[part];
    if (quantity == QUANTITY_SENT)
        return count_sent(lowering, &wiring->worker, width);
    const NodeId outputs[QUANTITY_COUNT] = {
        [QUANTITY_LENGTH] = wiring->queue.length,     [QUANTITY_BUSY] = wiring->worker.busy,
        [QUANTITY_BLOCKED] = wiring->worker.blocked,  [QUANTITY_OFFERED] = wiring->queue.offered,
        [QUANTITY_ACCEPTED] = wiring->queue.accepted, [QUANTITY_DROPPED] = wiring->queue.dropped,
    };
    return node_resize(&lowering->builder, outputs[quantity], width, false);
}

// A pool's range grows by the chance's size with each busy unit. Where the units are few, the draw
// is compared with every possible end, which needs no multiplier and does not wait for the state.
static NodeId is_below_end_of_pool(Builder *builder, const WorkerCell *pool, Chance chance,
                                   NodeId start) {
    enum { FEW_UNITS = 8 };
    const uint32_t units = pool->part->worker.units;
    if (units > FEW_UNITS) {
        const NodeId each = node_threshold(builder, chance.draw, chance.size);
        const NodeId busy = node_resize(builder, pool->busy, node_width(builder, each), false);
        const NodeId size = node_binary(builder, NODE_MULTIPLY, each, busy);
        return node_draw_below(builder, chance.draw, node_binary(builder, NODE_ADD, size, start));
    }
    NodeId below = NODE_FALSE;
    for (uint32_t busy = 1; busy <= units; busy++) {
        const NodeId end = node_threshold(builder, chance.draw, chance.first + busy * chance.size);
        const NodeId applies = node_with_constant(builder, NODE_EQUAL, pool->busy, busy);
        below = node_or(builder, below,
                        node_and(builder, applies, node_draw_below(builder, chance.draw, end)));
    }
    return below;
}

static const char *sender_name(Lowering *lowering, const Part *part, uint32_t unit) {
    if (part->worker.sender_count == 1)
        return part->name;
    return arena_printf(lowering->arena, "%s unit %u", part->name, unit);
}

// Whether the draw is in the sender's range.
static NodeId is_drawn(Lowering *lowering, const WorkerCell *worker, uint32_t unit) {
    Builder *builder = &lowering->builder;
    const Worker *own = &worker->part->worker;
    const Chance chance = lowering->model->network.senders.items[own->first_sender + unit].chance;
    if (chance.draw == NO_ID)
        return NODE_TRUE;
    const NodeId start = node_threshold(builder, chance.draw, chance.first);
    const char *name = sender_name(lowering, worker->part, unit);
    const NodeId below_start =
        node_label(builder, node_draw_below(builder, chance.draw, start), name, "below", "start");
    const NodeId below_end =
        own->is_pool
            ? is_below_end_of_pool(builder, worker, chance, start)
            : node_draw_below(builder, chance.draw,
                              node_threshold(builder, chance.draw, chance.first + chance.size));
    node_label(builder, below_end, name, "below", "end");
    const NodeId is_within = node_and(builder, node_not(builder, below_start), below_end);
    return node_label(builder, is_within, name, "drawn", NULL);
}

// A part that starts again sends nothing, and so breaks no rule.
static void send_calls(Lowering *lowering, WorkerCell *worker, NodeId restart) {
    Builder *builder = &lowering->builder;
    const NodeId goes_on = node_not(builder, restart);
    const Worker *own = &worker->part->worker;
    const Value enable = lower_expression(lowering, own->enable);
    NodeId *drawn = NEW_ARRAY(lowering->arena, NodeId, own->sender_count);
    node_label(builder, enable.bits, worker->part->name, "enable", NULL);
    fault_when(lowering, goes_on, enable.undefined);
    for (uint32_t unit = 0; unit < own->sender_count; unit++)
        drawn[unit] = is_drawn(lowering, worker, unit);
    const NodeId works = node_and(builder, enable.bits, lowering->time_passes);
    worker_send(worker, node_and(builder, works, goes_on), drawn);
}

// For each sender.
typedef struct {
    NodeId *stays;    // by the queues that have decided so far
    NodeId *may_stay; // the same, and by those that decide after the sender's own queue
} Holds;

// A queue that decides before a unit's own tells it what it decided; any other, what it may.
static void note_holds(Lowering *lowering, const QueueCell *queue, Holds holds, bool has_decided) {
    const Model *model = lowering->model;
    const Queue *own = &queue->part->queue;
    for (uint32_t i = 0; i < own->senders.count; i++) {
        const uint32_t sender = own->senders.items[i];
        const Worker *server =
            &model_part(model, model->network.senders.items[sender].part)->worker;
        if (!queue->waits[i])
            continue;
        const bool is_in_time = own->turn < model_part(model, server->queue)->queue.turn;
        if (has_decided)
            holds.stays[sender] = node_or(&lowering->builder, holds.stays[sender], queue->stays[i]);
        if (has_decided == is_in_time) {
            const NodeId news = has_decided ? queue->stays[i] : queue->wants[i];
            holds.may_stay[sender] = node_or(&lowering->builder, holds.may_stay[sender], news);
        }
    }
}

static void decide(Lowering *lowering, QueueCell *queue, Holds holds) {
    const Queue *own = &queue->part->queue;
    NodeId *vacant = NEW_ARRAY(lowering->arena, NodeId, own->servers.count);
    for (uint32_t i = 0; i < own->servers.count; i++) {
        WorkerCell *server = &lowering->parts[own->servers.items[i]].worker;
        vacant[i] = server_vacant(server, holds.may_stay + server->part->worker.first_sender);
    }
    const uint32_t counted = own->is_bounded ? own->servers.count : 0;
    queue_decide(queue, node_sum(&lowering->builder, vacant, counted, front_width(queue->part)));
    note_holds(lowering, queue, holds, true);
}

static void hand_out(Lowering *lowering, PartWiring *wiring, Holds holds) {
    QueueCell *queue = &wiring->queue;
    const Queue *own = &queue->part->queue;
    NodeId no_head = NODE_FALSE;
    FifoCell fifo = own->keeps_order ? fifo_start(queue) : (FifoCell){.heads = &no_head};
    NodeId left = own->servers.count > 0
                      ? queue->waiting
                      : node_constant(&lowering->builder, front_width(queue->part), 0);
    for (uint32_t i = 0; i < own->servers.count; i++) {
        WorkerCell *server = &lowering->parts[own->servers.items[i]].worker;
        left =
            server_take(server, holds.stays + server->part->worker.first_sender, left, fifo.heads);
        if (own->keeps_order)
            fifo_give(&fifo, server);
    }
    if (own->keeps_order)
        fifo_finish(&fifo, left, wiring->restart);
    const NodeId overflows = queue_finish(queue, left);
    fault_when(lowering, own->can_grow ? NODE_TRUE : NODE_FALSE, overflows);
}

void lower_network(Lowering *lowering) {
    Circuit *circuit = lowering->builder.circuit;
    const Network *network = &lowering->model->network;
    const IdList *queues = &network->queues;
    const Holds holds = {NEW_ARRAY(lowering->arena, NodeId, network->senders.count),
                         NEW_ARRAY(lowering->arena, NodeId, network->senders.count)};
    for (uint32_t i = 0; i < network->parts.count; i++) {
        PartWiring *wiring = &lowering->parts[i];
        wiring->restart = lower_restart(lowering, part_restart(lowering->model, i));
        if (circuit->part_cells[i] != NO_ID)
            circuit->cells.items[circuit->part_cells[i]].restart = wiring->restart;
        if (wiring->worker.part)
            send_calls(lowering, &wiring->worker, wiring->restart);
    }
    lower_routes(lowering);
    for (uint32_t i = 0; i < queues->count; i++)
        note_holds(lowering, &lowering->parts[queues->items[i]].queue, holds, false);
    for (uint32_t i = 0; i < queues->count; i++)
        decide(lowering, &lowering->parts[queues->items[i]].queue, holds);
    for (uint32_t i = 0; i < queues->count; i++)
        hand_out(lowering, &lowering->parts[queues->items[i]], holds);
    if (has_blocking_loop(network))
        fault_when(lowering, NODE_TRUE, lower_deadlock(lowering));
    cells_restart(circuit);
}
