// Makes a cell: notes its ports, and builds the logic within it.
#ifndef TAICO_TRANSLATOR_CIRCUIT_CELL_H
#define TAICO_TRANSLATOR_CIRCUIT_CELL_H

#include "translator/circuit/builder.h"

typedef struct {
    Builder inner; // for the logic, which may read the nodes of the inputs as they are
    uint32_t index;
} CellBuilder;

CellBuilder cell_start(Circuit *circuit, const char *module, const char *name, bool is_clocked);

void cell_number(CellBuilder *cell, const char *parameter, uint32_t value);
void cell_constant(CellBuilder *cell, const char *parameter, uint32_t width, uint64_t value);

// Each call adds a node to the port of that name, above those that it has.
void cell_input(CellBuilder *cell, const char *port, NodeId node);

// Returns the node by which the shared logic knows it.
NodeId cell_output(CellBuilder *cell, const char *port, NodeId inner);

// Returns the node of its present value. It keeps that value until cell_update says otherwise.
NodeId cell_register(CellBuilder *cell, const char *name, uint32_t width, uint64_t initial);
void cell_update(CellBuilder *cell, NodeId present, NodeId next);

// The same, for one that holds a part's state.
NodeId cell_state(CellBuilder *cell, RegisterRole role, uint32_t member, const char *name,
                  uint32_t width, uint64_t initial);

// Makes each cell's registers heed its restart. Call it once all cells are complete.
void cells_restart(Circuit *circuit);

static inline uint32_t register_index(const CellBuilder *cell, NodeId present) {
    return (uint32_t)node_at(cell->inner.circuit, present)->value;
}

// What an output carries. Logic within a cell reads this, or the output would seem to be needed
// outside.
static inline NodeId cell_behind(const CellBuilder *cell, NodeId output) {
    return node_at(cell->inner.circuit, output)->operands[0];
}

#endif
