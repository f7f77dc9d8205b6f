// Decides in which lap each bit passes from each piece to the next. A signal may depend on others
// that have crossed in the same step, as a blocked call's does, so the nodes are taken in order,
// and each leaves in the first free laps after all that it depends on has arrived.
//
// Time is counted in hops: piece p sends for lap k in hop k * pieces + p.
#include "translator/split/split.h"

#include "support/bits.h"
#include "translator/split/partition.h"

typedef struct {
    Arena *arena;
    const Circuit *circuit;
    Units units;
    const uint32_t *homes; // the piece of each unit
    Split split;
    uint32_t *reach;  // of each node: how many pieces further on it is still needed
    uint32_t **known; // of each node: the hop from which its own piece knows it, and the next...
    uint32_t lap_count;
} Splitter;

static uint32_t home_of(const Splitter *splitter, NodeId id) {
    const uint32_t unit = splitter->units.of_nodes[id];
    return unit == EVERYWHERE ? EVERYWHERE : splitter->homes[unit];
}

static uint32_t distance(const Splitter *splitter, uint32_t from, uint32_t to) {
    return (to + splitter->split.count - from) % splitter->split.count;
}

static uint32_t known_from(const Splitter *splitter, NodeId id, uint32_t piece) {
    const uint32_t home = home_of(splitter, id);
    return home == EVERYWHERE ? 0 : splitter->known[id][distance(splitter, home, piece)];
}

// A cell's output can depend only on inputs that were made before it.
static uint32_t first_known(const Splitter *splitter, NodeId id) {
    const Node *node = node_at(splitter->circuit, id);
    const NodeId *sources = node->operands;
    uint32_t count = MAX_OPERANDS;
    if (node->op == NODE_OUTPUT) {
        const Cell *cell = &splitter->circuit->cells.items[splitter->units.output_cells[id]];
        sources = cell->inputs.items;
        count = cell->inputs.count;
    }
    uint32_t hop = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (sources[i] < id)
            hop = max_u32(hop, known_from(splitter, sources[i], home_of(splitter, id)));
    }
    return hop;
}

static void extend_exports(Splitter *splitter, Piece *piece, uint32_t count) {
    if (count > MAX_LAPS) {
        arena_fail(splitter->arena, ERROR_NO_CIRCUIT,
                   "the model cannot be split: a step would take more than the limit of %d laps of "
                   "the ring",
                   MAX_LAPS);
    }
    while (piece->exports.count < count)
        LIST_PUSH(splitter->arena, piece->exports, ((Export){NO_ID, 0}));
    splitter->lap_count = max_u32(splitter->lap_count, count);
}

// Returns the hop from which the next piece knows the node.
static uint32_t pass_on(Splitter *splitter, NodeId id, uint32_t from, uint32_t earliest) {
    const uint32_t count = splitter->split.count;
    const uint32_t width = node_at(splitter->circuit, id)->width;
    Piece *sender = &splitter->split.pieces[from];
    Piece *receiver = &splitter->split.pieces[(from + 1) % count];
    uint32_t *laps = NEW_ARRAY(splitter->arena, uint32_t, width);
    uint32_t lap = (earliest + count - 1 - from) / count;
    for (uint32_t bit = 0; bit < width; bit++) {
        while (lap < sender->exports.count && sender->exports.items[lap].node != NO_ID)
            lap++;
        extend_exports(splitter, sender, lap + 1);
        sender->exports.items[lap] = (Export){id, bit};
        laps[bit] = lap;
    }
    LIST_PUSH(splitter->arena, receiver->imports, ((Import){id, laps}));
    receiver->portion.is_imported[id] = true;
    return lap * count + from + 1;
}

static void schedule_node(Splitter *splitter, NodeId id) {
    const uint32_t home = home_of(splitter, id);
    const uint32_t reach = splitter->reach[id];
    uint32_t *known = splitter->known[id] = NEW_ARRAY(splitter->arena, uint32_t, reach + 1);
    known[0] = first_known(splitter, id);
    for (uint32_t i = 0; i < reach; i++)
        known[i + 1] = pass_on(splitter, id, (home + i) % splitter->split.count, known[i]);
    if (reach > 0)
        splitter->split.crossing_bits += node_at(splitter->circuit, id)->width;
}

static void schedule(Splitter *splitter) {
    const Units *units = &splitter->units;
    for (uint32_t i = 0; i < units->reads.count; i++) {
        const Read read = units->reads.items[i];
        const uint32_t pieces_on =
            distance(splitter, home_of(splitter, read.node), splitter->homes[read.reader]);
        splitter->reach[read.node] = max_u32(splitter->reach[read.node], pieces_on);
    }
    for (NodeId id = 0; id < splitter->circuit->nodes.count; id++) {
        if (home_of(splitter, id) != EVERYWHERE)
            schedule_node(splitter, id);
    }
}

static void fill_pieces(Splitter *splitter) {
    const Circuit *circuit = splitter->circuit;
    const Units *units = &splitter->units;
    const uint32_t *homes = splitter->homes;
    Piece *pieces = splitter->split.pieces;
    for (uint32_t i = 0; i < splitter->split.count; i++)
        pieces[i].portion = portion_empty(splitter->arena, circuit);
    for (uint32_t i = 0; i < circuit->model->elements.count; i++)
        pieces[homes[i]].portion.has_element[i] = true;
    for (uint32_t i = 0; i < circuit->cells.count; i++)
        pieces[homes[units->of_cells[i]]].portion.has_cell[i] = true;
    for (uint32_t i = 0; i < circuit->model->counters.count; i++)
        pieces[homes[units->of_counters[i]]].portion.has_counter[i] = true;
    const uint32_t fault_home = home_of(splitter, circuit->shared.fault);
    pieces[fault_home == EVERYWHERE ? 0 : fault_home].portion.has_fault = true;
    for (uint32_t i = 0; i < units->list.count; i++) {
        if (units->list.items[i].name)
            LIST_PUSH(splitter->arena, splitter->split.contents[homes[i]],
                      units->list.items[i].name);
    }
}

Split split_circuit(Arena *arena, const Circuit *circuit, uint32_t count) {
    const Split empty = {NEW_ARRAY(arena, Piece, count), NEW_ARRAY(arena, StringList, count), count,
                         0};
    if (count == 1) {
        empty.pieces[0] = piece_whole(arena, circuit);
        return empty;
    }
    // Pieces with nothing to trade still need a lap, to keep in step.
    Splitter splitter = {arena, circuit, units_find(arena, circuit), .split = empty,
                         .lap_count = 1};
    splitter.homes = partition_units(arena, circuit, &splitter.units, count);
    splitter.reach = NEW_ARRAY(arena, uint32_t, circuit->nodes.count);
    splitter.known = NEW_ARRAY(arena, uint32_t *, circuit->nodes.count);
    fill_pieces(&splitter);
    schedule(&splitter);
    for (uint32_t i = 0; i < count; i++) {
        Piece *piece = &splitter.split.pieces[i];
        piece->lap_count = splitter.lap_count;
        extend_exports(&splitter, piece, piece->lap_count);
        piece_finish(arena, circuit, piece);
    }
    return splitter.split;
}
