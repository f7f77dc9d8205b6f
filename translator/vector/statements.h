// Prints gates as C statements.
#ifndef TAICO_TRANSLATOR_VECTOR_STATEMENTS_H
#define TAICO_TRANSLATOR_VECTOR_STATEMENTS_H

#include "support/text.h"
#include "translator/vector/runtime/kernel.h"

typedef struct Usage Usage;

typedef struct {
    const KernelGate *gates;
    uint32_t gate_count;
    uint32_t part_gates; // to a function; values pass from one to another in the wires
    // These two are NULL for a pattern, whose gates name places.
    const char *const *plane_names;
    const char *const *tally_notes;
    Text *out;
    Usage *usage;
} Statements;

// Decides where each value is kept. The fields above `usage` must be set.
void statements_plan(Statements *writer);

// The body of the function whose gates start at `first`.
void statements_write(const Statements *writer, uint32_t first);

#endif
