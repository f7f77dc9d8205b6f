#include "translator/circuit/cell.h"

#include <string.h>

CellBuilder cell_start(Circuit *circuit, const char *module, const char *name, bool is_clocked) {
    LIST_PUSH(&circuit->arena, circuit->cells,
              ((Cell){.module = module, .name = name, .is_clocked = is_clocked}));
    return (CellBuilder){{circuit, WITHIN_CELL}, circuit->cells.count - 1};
}

static void cell_connect(CellBuilder *cell, PortKind kind, const char *port, NodeId node) {
    Circuit *circuit = cell->inner.circuit;
    Cell *own = &circuit->cells.items[cell->index];
    uint32_t at = 0;
    while (at < own->ports.count && strcmp(own->ports.items[at].name, port) != 0)
        at++;
    if (at == own->ports.count)
        LIST_PUSH(&circuit->arena, own->ports, ((Port){.kind = kind, .name = port}));
    LIST_PUSH(&circuit->arena, own->ports.items[at].nodes, node);
    if (kind == PORT_INPUT)
        LIST_PUSH(&circuit->arena, own->inputs, node);
}

void cell_number(CellBuilder *cell, const char *parameter, uint32_t value) {
    cell_connect(cell, PORT_NUMBER, parameter, node_constant(&cell->inner, 32, value));
}

void cell_constant(CellBuilder *cell, const char *parameter, uint32_t width, uint64_t value) {
    cell_connect(cell, PORT_CONSTANT, parameter, node_constant(&cell->inner, width, value));
}

void cell_input(CellBuilder *cell, const char *port, NodeId node) {
    cell_connect(cell, PORT_INPUT, port, node);
}

NodeId cell_output(CellBuilder *cell, const char *port, NodeId inner) {
    const NodeId output = node_output(&cell->inner, inner);
    cell_connect(cell, PORT_OUTPUT, port, output);
    return output;
}

NodeId cell_register(CellBuilder *cell, const char *name, uint32_t width, uint64_t initial) {
    Circuit *circuit = cell->inner.circuit;
    const Register added = {REGISTER_CELL, WITHIN_CELL, cell->index, width,
                            initial,       NO_ID,       .name = name};
    LIST_PUSH(&circuit->arena, circuit->registers, added);
    const NodeId present = node_register(&cell->inner, circuit->registers.count - 1);
    cell_update(cell, present, present);
    return present;
}

NodeId cell_state(CellBuilder *cell, RegisterRole role, uint32_t member, const char *name,
                  uint32_t width, uint64_t initial) {
    const NodeId present = cell_register(cell, name, width, initial);
    Register *added = &cell->inner.circuit->registers.items[register_index(cell, present)];
    added->role = role;
    added->member = member;
    return present;
}

void cell_update(CellBuilder *cell, NodeId present, NodeId next) {
    cell->inner.circuit->registers.items[register_index(cell, present)].next = next;
}

void cells_restart(Circuit *circuit) {
    Builder inner = {circuit, WITHIN_CELL};
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        Register *held = &circuit->registers.items[i];
        if (held->kind != REGISTER_CELL || held->ignores_restart)
            continue;
        held->next = node_select(&inner, circuit->cells.items[held->index].restart,
                                 node_constant(&inner, held->width, held->initial), held->next);
    }
    for (uint32_t i = 0; i < circuit->cells.count; i++) {
        Cell *cell = &circuit->cells.items[i];
        if (cell->restart != NODE_FALSE)
            LIST_PUSH(&circuit->arena, cell->inputs, cell->restart);
    }
}
