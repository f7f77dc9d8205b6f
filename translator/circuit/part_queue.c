// The twin of taico_queue.
#include "support/bits.h"
#include "translator/circuit/parts.h"

uint32_t type_width(const Model *model, const Part *part) {
    return part->classes ? bits_for(model->network.type_names.count - 1) : 1;
}

uint32_t kept_type_width(const Model *model, const Part *queue) {
    return queue->queue.keeps_order ? type_width(model, queue) : 1;
}

// A queue that blocks has an input for each sender, since it must know whom it holds up.
static uint32_t input_count(const Part *queue) {
    return max_u32(queue->queue.blocks ? queue->queue.senders.count : queue->tracks.count, 1);
}

uint32_t count_width(const Part *queue) {
    return bits_for((uint64_t)queue->queue.capacity + input_count(queue) + queue->queue.units);
}

// The bits of a long queue's length that its front has too.
static uint32_t low_width(const Part *queue) {
    return bits_for(max_u32(input_count(queue), queue->queue.units) - 1);
}

// A short queue gains nothing from a narrower front.
uint32_t front_width(const Part *queue) {
    const uint32_t narrow = low_width(queue) + 2;
    return bits_for(queue->queue.capacity) > narrow ? narrow : count_width(queue);
}

static bool is_long(const Part *queue) {
    return front_width(queue) < count_width(queue);
}

uint32_t fifo_ports(const Model *model, const Part *queue) {
    if (!queue->queue.keeps_order || model->network.moves_singly)
        return 1;
    return max_u32(input_count(queue), queue->queue.units);
}

static Circuit *circuit_of(const QueueCell *queue) {
    return queue->cell.inner.circuit;
}

static NodeId *new_nodes(const QueueCell *queue, uint32_t count) {
    return NEW_ARRAY(&circuit_of(queue)->arena, NodeId, count);
}

static void start_input(QueueCell *queue, uint32_t input) {
    CellBuilder *cell = &queue->cell;
    Arena *arena = &circuit_of(queue)->arena;
    const Model *model = circuit_of(queue)->model;
    const Queue *own = &queue->part->queue;
    const uint32_t width = bits_for(queue->input_count);
    const Sender *sender =
        own->blocks ? &model->network.senders.items[own->senders.items[input]] : NULL;
    queue->waits[input] = sender && model_part(model, sender->part)->kind == PART_SERVER;
    queue->ranks[input] = node_constant(&cell->inner, width, 0);
    if (queue->waits[input]) {
        queue->held_registers[input] =
            cell_state(cell, ROLE_HELD, input, arena_printf(arena, "held %u", input), 1, 0);
        queue->ranks[input] =
            cell_state(cell, ROLE_RANK, input, arena_printf(arena, "rank %u", input), width, 0);
    }
    cell_constant(cell, "WAITS", 1, queue->waits[input]);
    queue->held[input] = cell_output(cell, "o_held", queue->held_registers[input]);
}

QueueCell queue_start(Circuit *circuit, const Part *part) {
    const uint32_t width = count_width(part);
    QueueCell queue = {.cell = cell_start(circuit, "taico_queue", part->name, true),
                       .part = part,
                       .input_count = input_count(part)};
    CellBuilder *cell = &queue.cell;
    NodeId **const arrays[] = {&queue.held, &queue.wants, &queue.stays, &queue.held_registers,
                               &queue.ranks};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = new_nodes(&queue, queue.input_count);
    circuit->cells.items[cell->index].part = part;
    queue.waits = NEW_ARRAY(&circuit->arena, bool, queue.input_count);
    cell_number(cell, "WIDTH", width);
    cell_number(cell, "FRONT_WIDTH", front_width(part));
    cell_constant(cell, "CAPACITY", width, part->queue.capacity);
    cell_number(cell, "BOUNDED", part->queue.is_bounded);
    cell_constant(cell, "INITIAL", width, part->queue.initial);
    cell_number(cell, "INPUTS", queue.input_count);
    cell_number(cell, "TYPE_WIDTH", kept_type_width(circuit->model, part));
    cell_number(cell, "PUSHES", fifo_ports(circuit->model, part));
    // Only as wide as the capacity, so that the compiled logic knows the rest to be zero.
    queue.length_register = cell_state(cell, ROLE_LENGTH, 0, "length",
                                       bits_for(part->queue.capacity), part->queue.initial);
    queue.length = cell_output(cell, "o_length",
                               node_resize(&cell->inner, queue.length_register, width, false));
    for (uint32_t input = 0; input < queue.input_count; input++)
        start_input(&queue, input);
    return queue;
}

void queue_offer(QueueCell *queue, const Pulse *inputs) {
    CellBuilder *cell = &queue->cell;
    NodeId *calls = new_nodes(queue, queue->input_count);
    queue->inputs = inputs;
    for (uint32_t i = 0; i < queue->input_count; i++) {
        const NodeId present = node_or(&cell->inner, queue->held_registers[i], inputs[i].call);
        calls[i] = inputs[i].call;
        cell_input(cell, "i_calls", inputs[i].call);
        cell_input(cell, "i_types", queue->part->queue.keeps_order ? inputs[i].type : NODE_FALSE);
        queue->wants[i] = cell_output(cell, "o_wants", queue->waits[i] ? present : NODE_FALSE);
    }
    queue->offered = cell_output(
        cell, "o_offered",
        node_sum(&cell->inner, calls, queue->input_count, bits_for(queue->input_count)));
}

// How many calls can enter, up to the number of inputs.
static NodeId find_room(QueueCell *queue, NodeId vacant) {
    Builder *inner = &queue->cell.inner;
    const uint32_t width = count_width(queue->part);
    const uint32_t narrow = bits_for(queue->input_count);
    const NodeId capacity = node_constant(inner, width, queue->part->queue.capacity);
    const NodeId space = node_binary(
        inner, NODE_ADD,
        node_binary(inner, NODE_SUBTRACT, capacity, cell_behind(&queue->cell, queue->length)),
        node_resize(inner, vacant, width, false));
    const NodeId is_tight = node_with_constant(inner, NODE_LESS, space, queue->input_count);
    return node_select(inner, is_tight, node_resize(inner, space, narrow, false),
                       node_constant(inner, narrow, queue->input_count));
}

// The line of the calls that want to enter.
typedef struct {
    NodeId room;
    NodeId next_place;
    NodeId next_rank;
    NodeId *places;
    NodeId *enters;
    NodeId *drops;
} Admission;

static void hold(QueueCell *queue, Admission *line, uint32_t input, NodeId stays) {
    Builder *inner = &queue->cell.inner;
    const NodeId held = queue->held_registers[input];
    const NodeId moved_up = node_binary(inner, NODE_SUBTRACT, queue->ranks[input], line->room);
    const NodeId rank = node_select(inner, held, moved_up, line->next_rank);
    cell_update(&queue->cell, held, stays);
    cell_update(&queue->cell, queue->ranks[input],
                node_select(inner, stays, rank, node_constant(inner, node_width(inner, rank), 0)));
    line->next_rank =
        node_add_bit(inner, line->next_rank, node_and(inner, queue->inputs[input].call, stays));
}

static void decide_input(QueueCell *queue, Admission *line, uint32_t input) {
    Builder *inner = &queue->cell.inner;
    const NodeId call = queue->inputs[input].call;
    const NodeId held = queue->held_registers[input];
    const NodeId present = node_or(inner, held, call);
    const NodeId place = line->places[input] =
        node_select(inner, held, queue->ranks[input], line->next_place);
    const NodeId fits = queue->part->queue.is_bounded
                            ? node_binary(inner, NODE_LESS, place, line->room)
                            : NODE_TRUE;
    const NodeId is_refused = node_and(inner, present, node_not(inner, fits));
    line->enters[input] = node_and(inner, present, fits);
    line->next_place = node_add_bit(inner, line->next_place, call);
    if (queue->waits[input])
        hold(queue, line, input, is_refused);
    else
        line->drops[input] = is_refused;
    queue->stays[input] =
        cell_output(&queue->cell, "o_stays", queue->waits[input] ? is_refused : NODE_FALSE);
}

static void order_types(QueueCell *queue, const Admission *line) {
    Builder *inner = &queue->cell.inner;
    const uint32_t ports = fifo_ports(circuit_of(queue)->model, queue->part);
    const uint32_t typed_inputs = queue->part->queue.keeps_order ? queue->input_count : 0;
    queue->types = new_nodes(queue, ports);
    for (uint32_t push = 0; push < ports; push++) {
        NodeId type =
            node_constant(inner, kept_type_width(circuit_of(queue)->model, queue->part), 0);
        for (uint32_t i = 0; i < typed_inputs && push < typed_inputs; i++) {
            const NodeId is_there = node_with_constant(inner, NODE_EQUAL, line->places[i], push);
            type = node_select(inner, node_and(inner, line->enters[i], is_there),
                               queue->inputs[i].type, type);
        }
        queue->types[push] = cell_output(&queue->cell, "o_types", type);
    }
}

// The calls that the servers get to see, before any is accepted.
static NodeId front_of(QueueCell *queue) {
    Builder *inner = &queue->cell.inner;
    const NodeId length = cell_behind(&queue->cell, queue->length);
    if (!is_long(queue->part))
        return length;
    const uint64_t borrowed = bits_mask(low_width(queue->part)) + 1;
    const NodeId low = node_resize(inner, length, low_width(queue->part), false);
    const NodeId front = node_resize(inner, low, front_width(queue->part), false);
    const NodeId is_all = node_with_constant(inner, NODE_LESS, length, borrowed);
    return node_select(inner, is_all, front, node_with_constant(inner, NODE_ADD, front, borrowed));
}

void queue_decide(QueueCell *queue, NodeId vacant) {
    CellBuilder *cell = &queue->cell;
    Builder *inner = &cell->inner;
    const uint32_t count = queue->input_count;
    const uint32_t width = bits_for(count);
    Admission line = {.room = find_room(queue, vacant),
                      .next_place = node_sum(inner, queue->held_registers, count, width),
                      .places = new_nodes(queue, count),
                      .enters = new_nodes(queue, count),
                      .drops = new_nodes(queue, count)};
    const NodeId some_stay = node_binary(inner, NODE_LESS, line.room, line.next_place);
    line.next_rank =
        node_select(inner, some_stay, node_binary(inner, NODE_SUBTRACT, line.next_place, line.room),
                    node_constant(inner, width, 0));
    cell_input(cell, "i_vacant", vacant);
    for (uint32_t input = 0; input < count; input++)
        decide_input(queue, &line, input);
    order_types(queue, &line);
    const bool singly = circuit_of(queue)->model->network.moves_singly;
    const NodeId accepted = node_sum(inner, line.enters, count, singly ? 1 : width);
    const NodeId wide = node_resize(inner, accepted, front_width(queue->part), false);
    queue->accepted = cell_output(cell, "o_accepted", node_resize(inner, accepted, width, false));
    queue->dropped = cell_output(cell, "o_dropped", node_sum(inner, line.drops, count, width));
    queue->waiting =
        cell_output(cell, "o_waiting", node_binary(inner, NODE_ADD, front_of(queue), wide));
}

static NodeId next_length(QueueCell *queue, NodeId left) {
    Builder *inner = &queue->cell.inner;
    if (!is_long(queue->part))
        return left;
    const NodeId change = node_binary(inner, NODE_SUBTRACT, left, front_of(queue));
    return node_binary(inner, NODE_ADD, cell_behind(&queue->cell, queue->length),
                       node_resize(inner, change, count_width(queue->part), true));
}

NodeId queue_finish(QueueCell *queue, NodeId left) {
    CellBuilder *cell = &queue->cell;
    const Queue *own = &queue->part->queue;
    const NodeId capacity = node_constant(&cell->inner, count_width(queue->part), own->capacity);
    const NodeId length = next_length(queue, left);
    cell_input(cell, "i_waiting", left);
    cell_update(cell, queue->length_register,
                node_resize(&cell->inner, length, bits_for(own->capacity), false));
    return cell_output(cell, "o_overflow",
                       own->is_bounded ? NODE_FALSE
                                       : node_binary(&cell->inner, NODE_LESS, capacity, length));
}
