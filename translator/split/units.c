#include "translator/split/units.h"

#include <assert.h>
#include <string.h>

enum { STREAM_CELLS = 125, COUNTER_CELLS = 50, PART_CELLS = 10, CELLS_A_PART_BIT = 5 };

typedef struct {
    Arena *arena;
    const Circuit *circuit;
    Units units;
} Finder;

static uint32_t add_unit(Finder *finder, const char *name, uint32_t weight) {
    LIST_PUSH(finder->arena, finder->units.list, ((Unit){name, weight}));
    return finder->units.list.count - 1;
}

static void add_weight(Finder *finder, uint32_t unit, uint32_t weight) {
    assert(unit < finder->units.list.count && finder->units.list.items);
    finder->units.list.items[unit].weight += weight;
}

static uint32_t draw_weight(const Model *model, uint32_t draw) {
    return STREAM_CELLS * (model_draw_bits(model, draw) / 32);
}

static void add_cell(Finder *finder, uint32_t index) {
    const Cell *cell = &finder->circuit->cells.items[index];
    for (uint32_t i = 0; i < cell->ports.count; i++) {
        const Port *port = &cell->ports.items[i];
        for (uint32_t j = 0; port->kind == PORT_OUTPUT && j < port->nodes.count; j++)
            finder->units.output_cells[port->nodes.items[j]] = index;
    }
    if (finder->units.of_cells[index] == NO_ID)
        finder->units.of_cells[index] =
            add_unit(finder, cell->is_clocked ? cell->name : NULL, PART_CELLS);
}

// A queue's count and its calls' types pass through its servers and back within a clock, which no
// exchange should carry. A FIFO's first input comes from its queue.
static void add_cells(Finder *finder) {
    const Circuit *circuit = finder->circuit;
    const Network *network = &circuit->model->network;
    Units *units = &finder->units;
    memset(units->of_cells, 0xFF, circuit->cells.count * sizeof *units->of_cells);
    for (uint32_t i = 0; i < network->queues.count; i++) {
        const Part *queue = model_part(circuit->model, network->queues.items[i]);
        const uint32_t unit = add_unit(finder, queue->name, PART_CELLS);
        units->of_cells[circuit->part_cells[network->queues.items[i]]] = unit;
        for (uint32_t j = 0; j < queue->queue.servers.count; j++)
            units->of_cells[circuit->part_cells[queue->queue.servers.items[j]]] = unit;
    }
    for (uint32_t i = 0; i < circuit->cells.count; i++) {
        const Cell *cell = &circuit->cells.items[i];
        if (strcmp(cell->module, "taico_fifo") == 0)
            units->of_cells[i] = units->of_cells[units->output_cells[cell->inputs.items[0]]];
        add_cell(finder, i);
    }
}

static uint32_t unit_of_register(const Finder *finder, const Register *held) {
    if (held->kind == REGISTER_CELL)
        return finder->units.of_cells[held->index];
    return held->kind == REGISTER_HISTORY ? finder->units.of_counters[held->index] : held->block;
}

static uint32_t unit_of_node(Finder *finder, NodeId id) {
    const Units *units = &finder->units;
    const Node *node = node_at(finder->circuit, id);
    if (node->block != SHARED)
        return node->block;
    if (node->op == NODE_REGISTER)
        return unit_of_register(finder, &finder->circuit->registers.items[node->value]);
    if (node->op == NODE_OUTPUT)
        return units->of_cells[units->output_cells[id]];
    for (uint32_t i = 0; i < MAX_OPERANDS && node->operands[i] != NO_ID; i++) {
        if (units->of_nodes[node->operands[i]] != EVERYWHERE)
            return add_unit(finder, NULL, 0);
    }
    return EVERYWHERE;
}

static void add_read(Finder *finder, NodeId node, uint32_t reader) {
    const uint32_t owner = finder->units.of_nodes[node];
    if (owner != EVERYWHERE && owner != reader)
        LIST_PUSH(finder->arena, finder->units.reads, ((Read){node, reader}));
}

static void add_node(Finder *finder, NodeId id) {
    const Node *node = node_at(finder->circuit, id);
    const uint32_t unit = finder->units.of_nodes[id] = unit_of_node(finder, id);
    if (unit == EVERYWHERE || node->op <= NODE_SETTING || node->op == NODE_OUTPUT)
        return;
    add_weight(finder, unit, (node->width + 1) / 2);
    for (uint32_t i = 0; i < MAX_OPERANDS && node->operands[i] != NO_ID; i++)
        add_read(finder, node->operands[i], unit);
}

static void add_other_reads(Finder *finder) {
    const Circuit *circuit = finder->circuit;
    Units *units = &finder->units;
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        const Register *held = &circuit->registers.items[i];
        const uint32_t unit = unit_of_register(finder, held);
        const bool is_in_cell = held->kind == REGISTER_CELL;
        add_weight(finder, unit, held->width * (is_in_cell ? CELLS_A_PART_BIT : 1));
        if (!is_in_cell)
            add_read(finder, held->next, unit);
    }
    for (uint32_t i = 0; i < circuit->cells.count; i++) {
        const IdList *inputs = &circuit->cells.items[i].inputs;
        for (uint32_t j = 0; j < inputs->count; j++)
            add_read(finder, inputs->items[j], units->of_cells[i]);
    }
    for (uint32_t i = 0; i < circuit->model->counters.count; i++)
        add_read(finder, circuit->amounts[i], units->of_counters[i]);
}

// Under the discrete clock each sender has a stream of its own, which goes where the sender goes.
static void weigh_senders(Finder *finder) {
    const Model *model = finder->circuit->model;
    for (uint32_t i = 0; i < model->network.senders.count && !model->clocking.is_continuous; i++) {
        const Sender *sender = &model->network.senders.items[i];
        const uint32_t unit = finder->units.of_cells[finder->circuit->part_cells[sender->part]];
        add_weight(finder, unit, draw_weight(model, sender->chance.draw));
    }
}

Units units_find(Arena *arena, const Circuit *circuit) {
    const Model *model = circuit->model;
    const uint32_t *uses = piece_whole(arena, circuit).uses;
    Finder finder = {.arena = arena, .circuit = circuit};
    Units *units = &finder.units;
    units->of_cells = NEW_ARRAY(arena, uint32_t, circuit->cells.count);
    units->of_counters = NEW_ARRAY(arena, uint32_t, model->counters.count);
    units->of_nodes = NEW_ARRAY(arena, uint32_t, circuit->nodes.count);
    units->output_cells = NEW_ARRAY(arena, uint32_t, circuit->nodes.count);
    for (uint32_t i = 0; i < model->elements.count; i++) {
        const Element *element = &model->elements.items[i];
        add_unit(&finder, element->name, draw_weight(model, element->draw));
    }
    add_cells(&finder);
    weigh_senders(&finder);
    for (uint32_t i = 0; i < model->counters.count; i++)
        units->of_counters[i] = add_unit(&finder, NULL, COUNTER_CELLS);
    for (NodeId id = 0; id < circuit->nodes.count; id++) {
        units->of_nodes[id] = EVERYWHERE;
        if (uses[id] > 0)
            add_node(&finder, id);
    }
    add_other_reads(&finder);
    return finder.units;
}
