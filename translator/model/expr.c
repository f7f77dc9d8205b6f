#include "translator/model/expr.h"

#include "translator/model/bounds.h"
#include "translator/model/limits.h"

#include <assert.h>
#include <math.h>

static_assert(offsetof(Expr, low) == 24, "an expression's identity must have no padding");

uint32_t op_arity(Op op) {
    if (op < OP_NOT)
        return 0;
    if (op < OP_ADD)
        return 1;
    return op == OP_SELECT ? 3 : 2;
}

static double modulo(double a, double b) {
    const double remainder = fmod(a, b);
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}

static double apply_binary(Op op, double a, double b) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_MODULO:
        return modulo(a, b);
    case OP_POWER:
        return pow(a, b);
    case OP_MIN:
        return a < b ? a : b;
    case OP_MAX:
        return a > b ? a : b;
    case OP_LESS:
        return a < b;
    default:
        return a == b;
    }
}

double op_apply(Op op, double a, double b, double c) {
    if (isnan(a))
        return NAN;
    switch (op) {
    case OP_NOT:
        return a == 0;
    case OP_FLOOR:
        return floor(a);
    case OP_LOG:
        return a > 0 ? log(a) : NAN;
    case OP_AND:
        return a == 0 ? 0 : b;
    case OP_OR:
        return a == 0 ? b : 1;
    case OP_SELECT:
        return a == 0 ? c : b;
    default: {
        const double result = apply_binary(op, a, b);
        const bool overflows = isinf(result) && isfinite(a) && isfinite(b);
        return isnan(b) || overflows ? NAN : result;
    }
    }
}

uint32_t reads_both(uint32_t a, uint32_t b) {
    if (a == READS_NOTHING || a == b)
        return b;
    return b == READS_NOTHING ? a : READS_SEVERAL;
}

static ExprId intern_constant(Exprs *exprs, double value) {
    const Expr expr = {
        .op = OP_CONSTANT,
        .constant = value,
        .low = value,
        .high = value,
        .reads = READS_NOTHING,
        .is_whole = value == floor(value) && fabs(value) <= MAX_WHOLE,
    };
    return pool_intern(&exprs->pool, &expr);
}

Exprs exprs_make(Arena *arena) {
    Exprs exprs = {pool_make(arena, sizeof(Expr), offsetof(Expr, low)), {0}};
    intern_constant(&exprs, 0);
    intern_constant(&exprs, 1);
    return exprs;
}

// Indexes are by far the commonest constants, and come in order, so they skip the hash table.
ExprId expr_constant(Exprs *exprs, double value) {
    IdList *indexes = &exprs->indexes;
    if (!(value >= 0 && value <= MAX_RANGE && value == (double)(uint32_t)value))
        return intern_constant(exprs, value);
    const uint32_t index = (uint32_t)value;
    while (indexes->count <= index)
        LIST_PUSH(exprs->pool.arena, *indexes, NO_ID);
    if (indexes->items[index] == NO_ID)
        indexes->items[index] = intern_constant(exprs, index);
    return indexes->items[index];
}

ExprId expr_undefined(Exprs *exprs, const Place *place) {
    // Each is a node of its own, so that a run can say where it came from.
    const Expr expr = {
        .op = OP_CONSTANT,
        .operands = {exprs->pool.count},
        .constant = NAN,
        .reads = READS_NOTHING,
        .is_whole = true,
        .may_be_undefined = true,
        .place = place,
    };
    return pool_intern(&exprs->pool, &expr);
}

ExprId expr_in_state(Exprs *exprs, uint32_t element, uint32_t state) {
    const Expr expr = {
        .op = OP_IN_STATE,
        .operands = {element, state},
        .high = 1,
        .reads = element,
        .is_whole = true,
    };
    return pool_intern(&exprs->pool, &expr);
}

ExprId expr_variable(Exprs *exprs, uint32_t element, uint32_t variable, int64_t low, int64_t high) {
    const Expr expr = {
        .op = OP_VARIABLE,
        .operands = {variable},
        .low = (double)low,
        .high = (double)high,
        .reads = element,
        .is_whole = true,
    };
    return pool_intern(&exprs->pool, &expr);
}

ExprId expr_quantity(Exprs *exprs, uint32_t part, uint32_t quantity, uint32_t high) {
    const Expr expr = {
        .op = OP_QUANTITY,
        .operands = {part, quantity},
        .high = high,
        .reads = READS_SEVERAL,
        .is_whole = true,
    };
    return pool_intern(&exprs->pool, &expr);
}

ExprId expr_result(Exprs *exprs, uint32_t query) {
    const Expr expr = {
        .op = OP_RESULT,
        .operands = {query},
        .low = -INFINITY,
        .high = INFINITY,
        .reads = READS_SEVERAL,
        .reads_result = true,
    };
    return pool_intern(&exprs->pool, &expr);
}

static ExprId make(Exprs *exprs, Op op, ExprId a, ExprId b, ExprId c, const Place *place) {
    if (expr_is_constant(exprs, a) && expr_is_constant(exprs, b) && expr_is_constant(exprs, c)) {
        const double value = op_apply(op, expr_at(exprs, a)->constant, expr_at(exprs, b)->constant,
                                      expr_at(exprs, c)->constant);
        return isnan(value) ? expr_undefined(exprs, place) : expr_constant(exprs, value);
    }
    Expr expr = {.op = op, .operands = {a, b, c}, .place = place};
    derive_bounds(exprs, &expr);
    if (expr.low == expr.high && !expr.may_be_undefined)
        return expr_constant(exprs, expr.low);
    return pool_intern(&exprs->pool, &expr);
}

ExprId expr_unary(Exprs *exprs, Op op, ExprId a, const Place *place) {
    const Expr *operand = expr_at(exprs, a);
    if (op == OP_NOT && operand->op == OP_NOT)
        return operand->operands[0];
    if (op == OP_FLOOR && operand->is_whole)
        return a;
    return make(exprs, op, a, EXPR_FALSE, EXPR_FALSE, place);
}

static ExprId make_logical(Exprs *exprs, Op op, ExprId a, ExprId b, const Place *place) {
    const ExprId neutral = op == OP_AND ? EXPR_TRUE : EXPR_FALSE;
    const ExprId decisive = op == OP_AND ? EXPR_FALSE : EXPR_TRUE;
    if (a == neutral)
        return b;
    if (b == neutral || a == b)
        return a;
    if (a == decisive || (b == decisive && !expr_at(exprs, a)->may_be_undefined))
        return decisive;
    return make(exprs, op, a, b, EXPR_FALSE, place);
}

// For a whole x, x < 2.5 is x < 3, which a circuit can test.
static ExprId whole_limit(Exprs *exprs, ExprId limit, ExprId other, double (*rounding)(double)) {
    const Expr *expr = expr_at(exprs, limit);
    if (expr->op != OP_CONSTANT || expr->is_whole || !expr_at(exprs, other)->is_whole)
        return limit;
    return expr_constant(exprs, rounding(expr->constant));
}

ExprId expr_binary(Exprs *exprs, Op op, ExprId a, ExprId b, const Place *place) {
    if (op == OP_LESS) {
        a = whole_limit(exprs, a, b, floor);
        b = whole_limit(exprs, b, a, ceil);
    }
    if (op == OP_AND || op == OP_OR)
        return make_logical(exprs, op, a, b, place);
    if (op == OP_ADD || op == OP_MULTIPLY) {
        const ExprId neutral = op == OP_ADD ? EXPR_FALSE : EXPR_TRUE;
        if (a == neutral || b == neutral)
            return a == neutral ? b : a;
    }
    return make(exprs, op, a, b, EXPR_FALSE, place);
}

ExprId expr_select(Exprs *exprs, ExprId condition, ExprId yes, ExprId no, const Place *place) {
    if (condition == EXPR_TRUE || condition == EXPR_FALSE)
        return condition == EXPR_TRUE ? yes : no;
    if (yes == EXPR_TRUE && no == EXPR_FALSE)
        return condition;
    if (yes == no && !expr_at(exprs, condition)->may_be_undefined)
        return yes;
    return make(exprs, OP_SELECT, condition, yes, no, place);
}

ExprId expr_negate(Exprs *exprs, ExprId a, const Place *place) {
    return expr_binary(exprs, OP_SUBTRACT, EXPR_FALSE, a, place);
}

ExprId expr_ceil(Exprs *exprs, ExprId a, const Place *place) {
    const ExprId below = expr_unary(exprs, OP_FLOOR, expr_negate(exprs, a, place), place);
    return expr_negate(exprs, below, place);
}

ExprId expr_truth(Exprs *exprs, ExprId value, const Place *place) {
    const Expr *expr = expr_at(exprs, value);
    if (expr->is_whole && expr->low >= 0 && expr->high <= 1)
        return value;
    const ExprId is_zero = expr_binary(exprs, OP_EQUAL, value, EXPR_FALSE, place);
    return expr_unary(exprs, OP_NOT, is_zero, place);
}

static ExprId join_some(Exprs *exprs, Op op, const ExprId *operands, uint32_t count,
                        const Place *place) {
    if (count == 1)
        return *operands;
    const ExprId left = join_some(exprs, op, operands, count / 2, place);
    const ExprId right = join_some(exprs, op, operands + count / 2, count - count / 2, place);
    return expr_binary(exprs, op, left, right, place);
}

ExprId expr_join(Exprs *exprs, Op op, const IdList *operands, const Place *place) {
    if (operands->count == 0)
        return op == OP_AND ? EXPR_TRUE : EXPR_FALSE;
    return join_some(exprs, op, operands->items, operands->count, place);
}

IdList evaluation_order(Arena *arena, const Exprs *exprs, const IdList *roots) {
    bool *is_needed = NEW_ARRAY(arena, bool, exprs->pool.count);
    for (uint32_t i = 0; i < roots->count; i++)
        is_needed[roots->items[i]] = true;
    for (ExprId id = exprs->pool.count; id-- > 0;) {
        const Expr *expr = expr_at(exprs, id);
        for (uint32_t i = 0; is_needed[id] && i < op_arity(expr->op); i++)
            is_needed[expr->operands[i]] = true;
    }
    IdList order = {0};
    for (ExprId id = 0; id < exprs->pool.count; id++) {
        if (is_needed[id] && !expr_is_constant(exprs, id) && expr_at(exprs, id)->op != OP_RESULT)
            LIST_PUSH(arena, order, id);
    }
    return order;
}
