// A portion of a circuit, and the nodes that it needs.
#ifndef TAICO_TRANSLATOR_CIRCUIT_PORTION_H
#define TAICO_TRANSLATOR_CIRCUIT_PORTION_H

#include "translator/circuit/circuit.h"

typedef struct {
    bool *has_element;
    bool *has_cell;
    bool *has_counter;
    bool has_fault;      // that of the shared logic
    bool has_cell_logic; // otherwise a cell is only its ports, as in Verilog
    bool *is_imported;   // for each node: whether it is worked out elsewhere
} Portion;

Portion portion_empty(Arena *arena, const Circuit *circuit);
Portion portion_whole(Arena *arena, const Circuit *circuit, bool has_cell_logic);

bool portion_has_register(const Portion *portion, const Register *held);

// Adds to each node's count how many times the portion needs it. A node that has a count already is
// needed too.
void portion_count_uses(const Circuit *circuit, const Portion *portion, uint32_t *uses);

#endif
