// Wires the modules of the queueing parts.
#include "translator/verilog/replica_draft.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const Port *port;
    const char *name;
} Wire;

struct CellNames {
    Wire *wires; // for each node that is the first of an output
};

static uint32_t width_of(const ReplicaDraft *draft, NodeId id) {
    return node_at(draft->circuit, id)->width;
}

static const char *slice_of(Arena *arena, const char *wire, uint32_t index, uint32_t width) {
    if (width == 1)
        return arena_printf(arena, "%s[%u]", wire, index);
    return arena_printf(arena, "%s[%u:%u]", wire, (index + 1) * width - 1, index * width);
}

static const char *declare_output(ReplicaDraft *draft, const Cell *cell, const Port *port) {
    const IdList *nodes = &port->nodes;
    const uint32_t width = width_of(draft, nodes->items[0]);
    const char *name = replica_name(draft, "p_", cell->name, port->name + strlen("o_"));
    bool is_all_read = true;
    text_printf(&draft->state, "    wire %s%s;\n",
                verilog_range(draft->arena, width * nodes->count), name);
    for (uint32_t i = 0; i < nodes->count; i++) {
        draft->printer.netlist->nodes[nodes->items[i]].text =
            nodes->count == 1 ? name : slice_of(draft->arena, name, i, width);
        is_all_read &= draft->piece->uses[nodes->items[i]] > 0;
    }
    if (!is_all_read)
        LIST_PUSH(draft->arena, draft->printer.unused, name);
    return name;
}

CellNames *cells_declare(ReplicaDraft *draft) {
    const Circuit *circuit = draft->circuit;
    CellNames *names = NEW(draft->arena, CellNames);
    names->wires =
        NEW_ARRAY(draft->arena, Wire, circuit->cells.count > 0 ? circuit->nodes.count : 0);
    if (circuit->cells.count > 0)
        text_add(&draft->state,
                 "\n    // The outputs of the queueing parts. A call is a pulse of one clock.\n");
    for (uint32_t i = 0; i < circuit->cells.count; i++) {
        const Cell *cell = &circuit->cells.items[i];
        for (uint32_t j = 0; draft->piece->portion.has_cell[i] && j < cell->ports.count; j++) {
            const Port *port = &cell->ports.items[j];
            if (port->kind == PORT_OUTPUT)
                names->wires[port->nodes.items[0]] =
                    (Wire){port, declare_output(draft, cell, port)};
        }
    }
    return names;
}

static const char *signal_of(ReplicaDraft *draft, const CellNames *names, const Port *port) {
    const IdList *nodes = &port->nodes;
    const Wire *wire = &names->wires[nodes->items[0]];
    if (port->kind == PORT_NUMBER)
        return arena_printf(draft->arena, "%" PRIu64,
                            node_at(draft->circuit, nodes->items[0])->value);
    if (wire->port && wire->port->nodes.count == nodes->count &&
        memcmp(wire->port->nodes.items, nodes->items, nodes->count * sizeof(NodeId)) == 0)
        return wire->name;
    return printer_join(&draft->printer, nodes->items, nodes->count);
}

// The ports of the kinds from `first` to `last`.
static void list_ports(ReplicaDraft *draft, const CellNames *names, const Cell *cell,
                       PortKind first, PortKind last, StringList *items) {
    for (uint32_t i = 0; i < cell->ports.count; i++) {
        const Port *port = &cell->ports.items[i];
        if (port->kind < first || port->kind > last)
            continue;
        const char *signal = signal_of(draft, names, port);
        LIST_PUSH(draft->arena, *items, arena_printf(draft->arena, ".%s(%s)", port->name, signal));
    }
}

static const char *reset_port(ReplicaDraft *draft, const Cell *cell) {
    if (cell->restart == NODE_FALSE)
        return ".i_reset(i_reset)";
    return arena_printf(draft->arena, ".i_reset(i_reset | (i_step & (%s)))",
                        printer_value(&draft->printer, cell->restart));
}

// Returns the instance's name.
static const char *instantiate(ReplicaDraft *draft, const CellNames *names, const Cell *cell) {
    const char *const clocking[] = {".i_clk(i_clk)", reset_port(draft, cell), ".i_step(i_step)"};
    const char *instance = replica_name(draft, "u_", cell->name, "");
    StringList parameters = {0};
    StringList ports = {0};
    for (size_t i = 0; cell->is_clocked && i < COUNT_OF(clocking); i++)
        LIST_PUSH(draft->arena, ports, clocking[i]);
    list_ports(draft, names, cell, PORT_NUMBER, PORT_CONSTANT, &parameters);
    list_ports(draft, names, cell, PORT_INPUT, PORT_INPUT, &ports);
    list_ports(draft, names, cell, PORT_OUTPUT, PORT_OUTPUT, &ports);
    text_printf(&draft->instances, "\n    // Part %s.\n    %s #(\n        %s\n    ) %s (\n",
                cell->name, cell->module, verilog_list(draft->arena, &parameters, ","), instance);
    for (uint32_t i = 0; i < ports.count; i++)
        text_printf(&draft->instances, "        %s%s\n", ports.items[i],
                    i + 1 < ports.count ? "," : "");
    text_add(&draft->instances, "    );\n");
    replica_use_module(draft, cell->module);
    return instance;
}

void cells_instantiate(ReplicaDraft *draft, const CellNames *names) {
    const Circuit *circuit = draft->circuit;
    const char **instances = NEW_ARRAY(draft->arena, const char *, circuit->cells.count);
    for (uint32_t i = 0; i < circuit->cells.count; i++) {
        if (draft->piece->portion.has_cell[i])
            instances[i] = instantiate(draft, names, &circuit->cells.items[i]);
    }
    for (uint32_t i = 0; i < draft->model->network.parts.count; i++) {
        if (circuit->part_cells[i] != NO_ID)
            draft->design->part_names[i] = instances[circuit->part_cells[i]];
    }
}
