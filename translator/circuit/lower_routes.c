// Takes the calls of a step from their senders, through the branches and merges, to the queues.
#include "translator/circuit/wiring.h"

typedef LIST(Pulse) Pulses;

// Where a call's type does not matter to the part, a constant stands for it.
static Pulse fitted(Lowering *lowering, const Part *part, Pulse pulse) {
    const bool needs_type =
        part->kind == PART_QUEUE ? part->queue.keeps_order : part->classes != NULL;
    pulse.type = needs_type
                     ? pulse.type
                     : node_constant(&lowering->builder, type_width(lowering->model, part), 0);
    return pulse;
}

static void add_pulse(Lowering *lowering, const Part *part, uint32_t track, Pulse pulse,
                      Pulses *tracks) {
    LIST_PUSH(lowering->arena, tracks[ids_find(&part->tracks, track)],
              fitted(lowering, part, pulse));
}

static void add_feed(Lowering *lowering, const Part *part, const Feed *feed, Pulses *tracks) {
    const Part *from = model_part(lowering->model, feed->part);
    const PartWiring *wiring = &lowering->parts[feed->part];
    const Sender *senders = lowering->model->network.senders.items + from->worker.first_sender;
    for (uint32_t i = 0; i < from->worker.sender_count; i++)
        add_pulse(lowering, part, senders[i].track, wiring->worker.sent[i], tracks);
    for (uint32_t i = 0; i < from->tracks.count; i++)
        add_pulse(lowering, part, from->tracks.items[i],
                  wiring->routed[feed->outlet * from->tracks.count + i], tracks);
}

// What comes to the part on each of its tracks. With none, there is one wire on which nothing does.
static Pulse *gather(Lowering *lowering, const Part *part) {
    Pulses *tracks = NEW_ARRAY(lowering->arena, Pulses, part->tracks.count);
    Pulse *pulses = NEW_ARRAY(lowering->arena, Pulse, part->tracks.count + 1);
    const char *name = part->kind == PART_MERGE
                           ? part->name
                           : arena_printf(lowering->arena, "%s sources", part->name);
    pulses[0].type = node_constant(&lowering->builder, type_width(lowering->model, part), 0);
    for (uint32_t i = 0; i < part->feeds.count; i++)
        add_feed(lowering, part, &part->feeds.items[i], tracks);
    for (uint32_t i = 0; i < part->tracks.count; i++) {
        pulses[i] = tracks[i].count == 1 ? tracks[i].items[0]
                                         : merge_cell(lowering->builder.circuit, name,
                                                      tracks[i].items, tracks[i].count);
    }
    return pulses;
}

static const NodeId *rules_by_type(Lowering *lowering, const Part *branch) {
    NodeId *rules = NEW_ARRAY(lowering->arena, NodeId, branch->fork.choices);
    const uint32_t width = 1U << type_width(lowering->model, branch);
    for (uint32_t i = 0; i < branch->fork.choices; i++)
        rules[i] = node_constant(&lowering->builder, width, branch->outlets.items[i].takes);
    return rules;
}

// As from lower_thresholds.
static const NodeId *thresholds_of(Lowering *lowering, const Part *branch) {
    const uint32_t count = branch->fork.choices;
    const uint32_t bits =
        branch->fork.draws ? model_draw_bits(lowering->model, branch->fork.draws[0]) : 1;
    ExprId *weights = NEW_ARRAY(lowering->arena, ExprId, count);
    for (uint32_t i = 0; i < count; i++)
        weights[i] = branch->outlets.items[i].weight;
    return lower_thresholds(lowering, weights, count, bits, branch->outlets.items[0].place);
}

static const NodeId *rules_by_chance(Lowering *lowering, const Part *branch, uint32_t track,
                                     NodeId call) {
    Builder *builder = &lowering->builder;
    const uint32_t last = branch->fork.choices - 1;
    const NodeId *thresholds = thresholds_of(lowering, branch);
    NodeId *rules = NEW_ARRAY(lowering->arena, NodeId, last + 1);
    for (uint32_t i = 0; i < last; i++) {
        const NodeId below = node_draw_below(builder, branch->fork.draws[track], thresholds[i]);
        rules[i] = node_label(builder, below, branch->name, "draws", branch->outlets.items[i].name);
    }
    rules[last] = NODE_TRUE;
    fault_when(lowering, call, thresholds[last]);
    return rules;
}

static Pulse *lower_branch(Lowering *lowering, const Part *branch, const Pulse *inputs) {
    const uint32_t tracks = branch->tracks.count;
    Pulse *routed = NEW_ARRAY(lowering->arena, Pulse, (size_t)branch->outlets.count * tracks);
    NodeId *calls = NEW_ARRAY(lowering->arena, NodeId, branch->outlets.count);
    for (uint32_t track = 0; track < tracks; track++) {
        const NodeId *rules = branch->fork.is_by_type
                                  ? rules_by_type(lowering, branch)
                                  : rules_by_chance(lowering, branch, track, inputs[track].call);
        branch_cell(lowering->builder.circuit, branch, inputs[track], rules, calls);
        for (uint32_t i = 0; i < branch->outlets.count; i++)
            routed[i * tracks + track] = (Pulse){calls[i], inputs[track].type};
    }
    return routed;
}

// A call on a track is that of the sender that sends in this step.
static Pulse *inputs_by_sender(Lowering *lowering, const Part *queue, const Pulse *tracks) {
    const IdList *senders = &queue->queue.senders;
    Pulse *inputs = NEW_ARRAY(lowering->arena, Pulse, senders->count);
    for (uint32_t i = 0; i < senders->count; i++) {
        const Sender *sender = &lowering->model->network.senders.items[senders->items[i]];
        const WorkerCell *worker = &lowering->parts[sender->part].worker;
        inputs[i] = worker->sent[senders->items[i] - worker->part->worker.first_sender];
        inputs[i].call = node_and(&lowering->builder, inputs[i].call,
                                  tracks[ids_find(&queue->tracks, sender->track)].call);
    }
    return inputs;
}

void lower_routes(Lowering *lowering) {
    const Network *network = &lowering->model->network;
    for (uint32_t i = 0; i < network->junctions.count; i++) {
        const Part *part = model_part(lowering->model, network->junctions.items[i]);
        Pulse *inputs = gather(lowering, part);
        const bool routes = part->kind == PART_BRANCH && part->tracks.count > 0;
        lowering->parts[network->junctions.items[i]].routed =
            routes ? lower_branch(lowering, part, inputs) : inputs;
    }
    for (uint32_t i = 0; i < network->queues.count; i++) {
        QueueCell *queue = &lowering->parts[network->queues.items[i]].queue;
        const Pulse *tracks = gather(lowering, queue->part);
        queue_offer(queue, queue->part->queue.blocks
                               ? inputs_by_sender(lowering, queue->part, tracks)
                               : tracks);
    }
}
