// What the passes over a list of gates ask of one.
#ifndef TAICO_TRANSLATOR_VECTOR_GATES_H
#define TAICO_TRANSLATOR_VECTOR_GATES_H

#include "translator/vector/runtime/kernel.h"

#include <stdbool.h>

static inline bool gate_is_input(GateOp op) {
    return op <= GATE_WIRE;
}

// It works a value out from its operands, where the others fetch or store one.
static inline bool gate_is_logic(GateOp op) {
    return op == GATE_NOT || op >= GATE_AND;
}

static inline uint32_t gate_operand_count(GateOp op) {
    return op >= GATE_AND ? 2 : op >= GATE_NOT;
}

static inline uint32_t gate_operand(const KernelGate *gate, uint32_t which) {
    return which == 0 ? gate->a : gate->b;
}

#endif
