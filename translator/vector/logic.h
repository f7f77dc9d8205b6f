// A network of one-bit gates, and the arithmetic that can be built from them.
#ifndef TAICO_TRANSLATOR_VECTOR_LOGIC_H
#define TAICO_TRANSLATOR_VECTOR_LOGIC_H

#include "support/pool.h"
#include "translator/vector/runtime/kernel.h"

// Twice a gate's index, plus one for its inverse. So inverters cost nothing, and more gates turn
// out to be equal.
typedef uint32_t Bit;

enum { BIT_0, BIT_1 };

// Its items are KernelGates: zero, inputs, GATE_AND and GATE_XOR of two Bits, and GATE_ENTRY, which
// is bit `b` of the result of look-up `a`.
typedef struct {
    Pool gates;
} Logic;

Logic logic_make(Arena *arena);

static inline const KernelGate *logic_gate(const Logic *logic, uint32_t index) {
    return (const KernelGate *)logic->gates.items + index;
}

static inline Bit bit_not(Bit a) {
    return a ^ 1;
}

Bit bit_input(Logic *logic, GateOp op, uint32_t index);
Bit bit_entry(Logic *logic, uint32_t look_up, uint32_t bit);
Bit bit_and(Logic *logic, Bit a, Bit b);
Bit bit_or(Logic *logic, Bit a, Bit b);
Bit bit_select(Logic *logic, Bit condition, Bit yes, Bit no);

// Words have `width` bits, lowest first, and at most 64. Results must not overlap operands.
void word_add(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *sum);
void word_subtract(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *difference);
void word_multiply(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *product);
void word_divide(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *quotient,
                 Bit *remainder);
Bit word_equal(Logic *logic, const Bit *a, const Bit *b, uint32_t width);
Bit word_less(Logic *logic, const Bit *a, const Bit *b, uint32_t width, bool is_signed);

// One bit of the entry at an address; zero past the last entry.
Bit word_look_up(Logic *logic, const uint64_t *entries, uint32_t count, uint32_t bit,
                 const Bit *address, uint32_t width);

#endif
