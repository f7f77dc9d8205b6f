// What the parts of the lowering share: lower.c, lower_expression.c and lower_table.c.
#ifndef TAICO_TRANSLATOR_CIRCUIT_LOWERING_H
#define TAICO_TRANSLATOR_CIRCUIT_LOWERING_H

#include "translator/circuit/builder.h"

typedef struct {
    Builder builder;
    Arena *arena;
    const Model *model;
    Pool lowered;  // from an expression and a block to its Value
    Map tabulated; // from a Tabulation to its first node in `table_nodes`
    IdList table_nodes;
    Map table_contents;  // from entries to the circuit's table that has them
    uint64_t table_work; // spent so far
} Lowering;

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

typedef struct Tabulation Tabulation;

// Columns of whole numbers, worked out from the values of some expressions in every case.
struct Tabulation {
    const ExprId *roots;
    uint32_t root_count;
    ExprId opened; // as for cases_find
    uint32_t column_count;
    void (*fill_row)(const Tabulation *tabulation, const double *values, uint64_t *row);
    int64_t parameters[2]; // for fill_row
    const Place *place;
};

// A node for each column, as narrow as its entries allow.
const NodeId *lower_table(Lowering *lowering, const Tabulation *tabulation);

// Any expression, by a table. It is undefined where it is not a whole number from low to high.
Value lower_by_table(Lowering *lowering, ExprId id, int64_t low, int64_t high, const Place *place);

#endif
