// What the parts of the lowering share.
#ifndef TAICO_TRANSLATOR_CIRCUIT_LOWERING_H
#define TAICO_TRANSLATOR_CIRCUIT_LOWERING_H

#include "translator/circuit/builder.h"

typedef struct PartWiring PartWiring;

// An assignment that commands make, and the node of the shared logic that says when.
typedef struct {
    const Assignment *assignment;
    NodeId taken;
} Write;

typedef LIST(Write) Writes;

typedef struct {
    Builder builder;
    Arena *arena;
    const Model *model;
    Pool lowered;  // from an expression and a block to its Value
    Map tabulated; // from what was tabulated to its first node in `table_nodes`
    IdList table_nodes;
    Map table_contents;  // from entries to the circuit's table that has them
    uint64_t table_work; // spent so far
    PartWiring *parts;
    Writes *writes;     // for each element
    NodeId time_passes; // in this step
} Lowering;

// The present block breaks a rule of the model in a step in which both hold.
void fault_when(Lowering *lowering, NodeId active, NodeId wrong);

// A whole number in the circuit: two's complement if `low` is negative, and unsigned otherwise.
typedef struct {
    NodeId bits;
    NodeId undefined; // where this is 1, the bits mean nothing
    int64_t low;
    int64_t high;
} Value;

uint32_t range_width(int64_t low, int64_t high);

// The value modulo 2^width.
NodeId value_resized(Lowering *lowering, Value value, uint32_t width);

Value value_constant(Lowering *lowering, int64_t constant);
NodeId value_less(Lowering *lowering, Value a, Value b);

// What Lowering.lowered starts as.
Pool lowered_values(Arena *arena);

// A whole-valued expression, as seen from the present block.
Value lower_expression(Lowering *lowering, ExprId id);

// Whether a copy starts again in this step, as a node of the shared logic.
NodeId lower_restart(Lowering *lowering, ExprId restart);

// A number that the draw is compared with, or a part of one: a constant, or else a setting. The
// calls to these two must not depend on the values, since a tuning knows thresholds by their order.
NodeId node_threshold(Builder *builder, uint32_t draw, uint64_t value);

// The entry at the address, for a draw of so many bits. NO_ID if the entries are all constants.
NodeId node_tuned_column(Builder *builder, Table column, uint32_t bits, NodeId address);

// Any expression, by a table. It is undefined where it is not a whole number from low to high.
Value lower_by_table(Lowering *lowering, ExprId id, int64_t low, int64_t high, const Place *place);

// The thresholds of all the weights but the last, for a draw of so many bits, and then whether the
// weights are wrong.
const NodeId *lower_thresholds(Lowering *lowering, const ExprId *weights, uint32_t count,
                               uint32_t bits, const Place *place);

// Where each rate's range of the clock's draw ends, and then whether the rates are wrong.
const NodeId *lower_rates(Lowering *lowering, const ExprId *rates, uint32_t count, uint64_t first,
                          const Place *place);

// An element's registers come first, so that any logic can read them.
void declare_element(Lowering *lowering);
void lower_element(Lowering *lowering);

// Fills in whether each of the branch's choices is drawn. Returns whether its weights are wrong.
// Its nodes are labelled `from`, and with the names of their target states if there are any.
NodeId lower_choices(Lowering *lowering, const Branch *branch, uint32_t draw, const char *from,
                     const char *const *state_names, NodeId *drawn);

// Fills in the writes. It is called for the shared logic, before the elements are lowered.
void lower_commands(Lowering *lowering);

// The network's state comes before any logic, and the rest of it after the elements. Both are
// called for the shared logic.
void lower_network_state(Lowering *lowering);
void lower_network(Lowering *lowering);

// What happens in a step can be read only after lower_network.
NodeId lower_quantity(Lowering *lowering, uint32_t part, Quantity quantity, uint32_t width);

#endif
