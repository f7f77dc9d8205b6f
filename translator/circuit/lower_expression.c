// Lowers whole-valued expressions to words just wide enough for their bounds.
#include "support/bits.h"
#include "translator/circuit/lowering.h"

typedef struct {
    ExprId expr;
    uint32_t block;
    Value value;
} Lowered;

Pool lowered_values(Arena *arena) {
    return pool_make(arena, sizeof(Lowered), offsetof(Lowered, value));
}

uint32_t range_width(int64_t low, int64_t high) {
    const uint64_t above = high > 0 ? (uint64_t)high : 0;
    return low >= 0 ? bits_for(above) : 1 + bits_for(max_u64(above, (uint64_t)(-1 - low)));
}

NodeId value_resized(Lowering *lowering, Value value, uint32_t width) {
    return node_resize(&lowering->builder, value.bits, width, value.low < 0);
}

Value value_constant(Lowering *lowering, int64_t constant) {
    const uint32_t width = range_width(constant, constant);
    const NodeId bits = node_constant(&lowering->builder, width, (uint64_t)constant);
    return (Value){bits, NODE_FALSE, constant, constant};
}

static NodeId compare(Lowering *lowering, NodeOp op, Value a, Value b) {
    const int64_t low = a.low < b.low ? a.low : b.low;
    const uint32_t width = range_width(low, a.high > b.high ? a.high : b.high);
    const NodeId left = value_resized(lowering, a, width);
    const NodeId right = value_resized(lowering, b, width);
    op = op == NODE_LESS && low < 0 ? NODE_LESS_SIGNED : op;
    return node_binary(&lowering->builder, op, left, right);
}

NodeId value_less(Lowering *lowering, Value a, Value b) {
    if (a.high < b.low || a.low >= b.high)
        return a.high < b.low ? NODE_TRUE : NODE_FALSE;
    return compare(lowering, NODE_LESS, a, b);
}

static NodeId choose(Lowering *lowering, NodeId condition, Value yes, Value no, uint32_t width) {
    const NodeId if_yes = value_resized(lowering, yes, width);
    return node_select(&lowering->builder, condition, if_yes, value_resized(lowering, no, width));
}

static NodeId calculate(Lowering *lowering, NodeOp op, Value a, Value b, uint32_t width) {
    const NodeId left = value_resized(lowering, a, width);
    return node_binary(&lowering->builder, op, left, value_resized(lowering, b, width));
}

// floor(a / b) or a % b, for a divisor that is not negative. A negative dividend is mirrored:
// with m = -1 - a, the quotient is -1 - m / b and the remainder is b - 1 - m % b.
static void divide(Lowering *lowering, NodeOp op, Value a, Value b, Value *result) {
    Builder *builder = &lowering->builder;
    const uint32_t width = range_width(a.low, a.high > b.high ? a.high : b.high);
    const NodeId by_zero = value_less(lowering, b, value_constant(lowering, 1));
    const NodeId divisor = choose(lowering, by_zero, value_constant(lowering, 1), b, width);
    const NodeId is_negative = value_less(lowering, a, value_constant(lowering, 0));
    const NodeId minus_one = node_constant(builder, width, UINT64_MAX);
    const NodeId dividend = value_resized(lowering, a, width);
    const NodeId mirrored = node_binary(builder, NODE_SUBTRACT, minus_one, dividend);
    const NodeId size = node_select(builder, is_negative, mirrored, dividend);
    const NodeId plain = node_binary(builder, op, size, divisor);
    const NodeId mirror =
        op == NODE_DIVIDE ? minus_one : node_binary(builder, NODE_ADD, divisor, minus_one);
    const NodeId reflected = node_binary(builder, NODE_SUBTRACT, mirror, plain);
    const NodeId bits = node_select(builder, is_negative, reflected, plain);
    result->bits = node_resize(builder, bits, range_width(result->low, result->high), a.low < 0);
    result->undefined = node_or(builder, result->undefined, by_zero);
}

static void apply_binary(Lowering *lowering, Op op, Value a, Value b, Value *result) {
    const uint32_t width = range_width(result->low, result->high);
    const bool by_power_of_two = b.low == b.high && b.low > 1 && (b.low & (b.low - 1)) == 0;
    result->undefined = node_or(&lowering->builder, a.undefined, b.undefined);
    if (op == OP_ADD || op == OP_SUBTRACT)
        result->bits = calculate(lowering, op == OP_ADD ? NODE_ADD : NODE_SUBTRACT, a, b, width);
    else if (op == OP_MULTIPLY)
        result->bits = calculate(lowering, NODE_MULTIPLY, a, b, width);
    else if (op == OP_MODULO && by_power_of_two)
        result->bits = value_resized(lowering, a, width);
    else if (op == OP_MODULO || op == OP_DIVIDE)
        divide(lowering, op == OP_MODULO ? NODE_REMAINDER : NODE_DIVIDE, a, b, result);
    else if (op == OP_MIN)
        result->bits = choose(lowering, value_less(lowering, a, b), a, b, width);
    else if (op == OP_MAX)
        result->bits = choose(lowering, value_less(lowering, a, b), b, a, width);
    else
        result->bits = compare(lowering, op == OP_LESS ? NODE_LESS : NODE_EQUAL, a, b);
}

// An operand that is not needed does not make the result undefined.
static void apply_logical(Lowering *lowering, Op op, const Value *operands, Value *result) {
    Builder *builder = &lowering->builder;
    const Value a = operands[0];
    const Value b = operands[1];
    NodeId later_undefined = NODE_FALSE;
    if (op == OP_NOT) {
        result->bits = node_not(builder, a.bits);
    } else if (op == OP_AND) {
        result->bits = node_and(builder, a.bits, b.bits);
        later_undefined = node_and(builder, a.bits, b.undefined);
    } else if (op == OP_OR) {
        result->bits = node_or(builder, a.bits, b.bits);
        later_undefined = node_select(builder, a.bits, NODE_FALSE, b.undefined);
    } else {
        const Value c = operands[2];
        result->bits = choose(lowering, a.bits, b, c, range_width(result->low, result->high));
        later_undefined = node_select(builder, a.bits, b.undefined, c.undefined);
    }
    result->undefined = node_or(builder, a.undefined, later_undefined);
}

static NodeId read_register(Lowering *lowering, const Expr *expr) {
    const Element *element = &lowering->model->elements.items[expr->reads];
    const uint32_t offset = expr->op == OP_IN_STATE ? expr->operands[1]
                                                    : element->state_count + expr->operands[0] -
                                                          element->first_variable;
    const Block *block = &lowering->builder.circuit->blocks[expr->reads];
    return node_register(&lowering->builder, block->first_register + offset);
}

// The operation that words can do directly for this expression, or NULL if it needs a table.
static const Expr *word_operation(const Exprs *exprs, const Expr *expr) {
    if (expr->op == OP_FLOOR) {
        expr = expr_at(exprs, expr->operands[0]);
        if (expr->op != OP_DIVIDE)
            return NULL;
    }
    for (uint32_t i = 0; i < op_arity(expr->op); i++) {
        if (!expr_at(exprs, expr->operands[i])->is_whole)
            return NULL;
    }
    const bool divides = expr->op == OP_DIVIDE || expr->op == OP_MODULO;
    const bool by_negative = divides && expr_at(exprs, expr->operands[1])->low < 0;
    return by_negative || expr->op == OP_POWER ? NULL : expr;
}

static Value lower_here(Lowering *lowering, ExprId id) {
    const Expr *expr = expr_at(&lowering->model->exprs, id);
    Value result = {NO_ID, NODE_FALSE, (int64_t)expr->low, (int64_t)expr->high};
    const Expr *operation = word_operation(&lowering->model->exprs, expr);
    if (!operation)
        return lower_by_table(lowering, id, result.low, result.high, expr->place);
    Value operands[MAX_OPERANDS] = {0};
    for (uint32_t i = 0; i < op_arity(operation->op); i++)
        operands[i] = lower_expression(lowering, operation->operands[i]);
    if (operation->op == OP_QUANTITY)
        result.bits = lower_quantity(lowering, expr->operands[0], expr->operands[1],
                                     range_width(0, result.high));
    else if (op_arity(operation->op) == 0)
        result.bits = read_register(lowering, expr);
    else if (operation->op == OP_NOT || operation->op >= OP_AND)
        apply_logical(lowering, operation->op, operands, &result);
    else
        apply_binary(lowering, operation->op, operands[0], operands[1], &result);
    return result;
}

static Value lower_outside(Lowering *lowering, ExprId id) {
    Builder *builder = &lowering->builder;
    const uint32_t block = builder->block;
    builder->block = SHARED;
    Value value = lower_expression(lowering, id);
    builder->block = block;
    value.bits = node_input(builder, value.bits);
    value.undefined = node_input(builder, value.undefined);
    return value;
}

Value lower_expression(Lowering *lowering, ExprId id) {
    const Expr *expr = expr_at(&lowering->model->exprs, id);
    const uint32_t block = lowering->builder.block;
    if (expr->op == OP_CONSTANT) {
        Value constant = value_constant(lowering, (int64_t)expr->low);
        constant.undefined = expr->may_be_undefined ? NODE_TRUE : NODE_FALSE;
        return constant;
    }
    if (block != SHARED && expr->reads != block)
        return lower_outside(lowering, id);
    Lowered lowered = {.expr = id, .block = block};
    const uint32_t known = pool_find(&lowering->lowered, &lowered);
    if (known != NO_ID)
        return ((const Lowered *)lowering->lowered.items)[known].value;
    lowered.value = lower_here(lowering, id);
    pool_intern(&lowering->lowered, &lowered);
    return lowered.value;
}
