// The expressions of a checked model: one graph, in which equal expressions are one node, and a
// node comes after its operands.
//
// Every value is a double. A condition is 0 or 1. NaN stands for "undefined": it comes from a
// division by zero or an index outside its array, and spreads to every result that needs it. Only
// the result of a query can be infinite.
#ifndef TAICO_TRANSLATOR_MODEL_EXPR_H
#define TAICO_TRANSLATOR_MODEL_EXPR_H

#include "support/pool.h"
#include "support/source.h"

typedef uint32_t ExprId;

typedef enum {
    OP_CONSTANT,
    OP_IN_STATE, // operands are an element and one of its states, not expressions
    OP_VARIABLE, // the operand is a variable, not an expression
    OP_QUANTITY, // operands are a queueing part and one of its quantities
    OP_RESULT,   // the operand is a query; only the solver knows its value
    OP_NOT,
    OP_FLOOR,
    OP_LOG,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MODULO, // has the sign of the divisor
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_LESS,
    OP_EQUAL,
    OP_AND, // these three need only the operands that C would evaluate
    OP_OR,
    OP_SELECT,
} Op;

enum { MAX_OPERANDS = 3 };

#define READS_NOTHING NO_ID
#define READS_SEVERAL (NO_ID - 1) // or a queueing part

typedef struct {
    Op op;
    uint32_t operands[MAX_OPERANDS];
    double constant;
    // The members above are the node's identity. Those below follow from them.
    double low; // bounds on every defined value
    double high;
    uint32_t reads; // the one element whose state matters, READS_NOTHING or READS_SEVERAL
    bool is_whole;
    bool may_be_undefined;
    bool reads_result;
    const Place *place; // where it was first written
} Expr;

typedef struct {
    Pool pool;
    IdList indexes; // the node of each small whole constant, or NO_ID
} Exprs;

enum { EXPR_FALSE, EXPR_TRUE }; // the constants 0 and 1, which every graph starts with

Exprs exprs_make(Arena *arena);

// Valid until the next expression is made.
static inline const Expr *expr_at(const Exprs *exprs, ExprId id) {
    return (const Expr *)exprs->pool.items + id;
}

static inline bool expr_is_constant(const Exprs *exprs, ExprId id) {
    return expr_at(exprs, id)->op == OP_CONSTANT;
}

// How many of the operands are expressions.
uint32_t op_arity(Op op);

// The meaning of every operator. Operands beyond its arity are ignored.
double op_apply(Op op, double a, double b, double c);

ExprId expr_constant(Exprs *exprs, double value);
ExprId expr_undefined(Exprs *exprs, const Place *place);
ExprId expr_in_state(Exprs *exprs, uint32_t element, uint32_t state);
ExprId expr_variable(Exprs *exprs, uint32_t element, uint32_t variable, int64_t low, int64_t high);
ExprId expr_quantity(Exprs *exprs, uint32_t part, uint32_t quantity, uint32_t high);

ExprId expr_result(Exprs *exprs, uint32_t query);

// These fold whatever is constant. The operands of not, and, or, and a selection's first operand
// must be conditions.
ExprId expr_unary(Exprs *exprs, Op op, ExprId a, const Place *place);
ExprId expr_binary(Exprs *exprs, Op op, ExprId a, ExprId b, const Place *place);
ExprId expr_select(Exprs *exprs, ExprId condition, ExprId yes, ExprId no, const Place *place);

// These two are written with subtraction and floor.
ExprId expr_negate(Exprs *exprs, ExprId a, const Place *place);
ExprId expr_ceil(Exprs *exprs, ExprId a, const Place *place);

// The operands joined by and, or, or plus, from left to right, in a tree that stays shallow.
ExprId expr_join(Exprs *exprs, Op op, const IdList *operands, const Place *place);

// The expressions that the roots need and that a state decides, each after its operands.
IdList evaluation_order(Arena *arena, const Exprs *exprs, const IdList *roots);

// The condition "is not zero".
ExprId expr_truth(Exprs *exprs, ExprId value, const Place *place);

// Who is read by an expression with parts that read `a` and `b`.
uint32_t reads_both(uint32_t a, uint32_t b);

#endif
