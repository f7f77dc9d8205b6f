#include "translator/model/bounds.h"

#include "translator/model/limits.h"

#include <math.h>

static void set_bounds(Expr *expr, double low, double high) {
    expr->low = low;
    expr->high = high;
}

static bool includes_zero(const Expr *expr) {
    return expr->low <= 0 && expr->high >= 0;
}

// For operators that are monotonic in each operand. Rounding keeps the order, so the extremes of
// the rounded results are at the corners too.
static void bound_by_corners(Expr *expr, const Expr *a, const Expr *b) {
    const double lefts[] = {a->low, a->high};
    const double rights[] = {b->low, b->high};
    set_bounds(expr, INFINITY, -INFINITY);
    for (int corner = 0; corner < 4; corner++) {
        const double value = op_apply(expr->op, lefts[corner / 2], rights[corner % 2], 0);
        if (isnan(value)) {
            set_bounds(expr, -INFINITY, INFINITY);
            expr->may_be_undefined = true;
            return;
        }
        set_bounds(expr, fmin(expr->low, value), fmax(expr->high, value));
    }
}

static void bound_quotient(Expr *expr, const Expr *a, const Expr *b) {
    expr->is_whole = false;
    if (!includes_zero(b)) {
        bound_by_corners(expr, a, b);
        return;
    }
    // A whole divisor other than zero never makes a number larger.
    const double size = b->is_whole ? fmax(fabs(a->low), fabs(a->high)) : INFINITY;
    set_bounds(expr, a->low >= 0 && b->low >= 0 ? 0 : -size, size);
    expr->may_be_undefined = true;
}

static void bound_modulo(Expr *expr, const Expr *a, const Expr *b) {
    const double gap = expr->is_whole ? 1 : 0;
    set_bounds(expr, fmin(0, b->low + gap), fmax(0, b->high - gap));
    if (a->low >= 0)
        expr->high = fmin(expr->high, a->high);
    expr->may_be_undefined |= includes_zero(b);
}

static void bound_power(Expr *expr, const Expr *a, const Expr *b) {
    expr->is_whole &= b->low >= 0;
    if (a->low > 0 || (a->low == 0 && b->low >= 0)) {
        bound_by_corners(expr, a, b);
        return;
    }
    const double size = pow(fmax(1, fmax(fabs(a->low), fabs(a->high))), b->high);
    if (expr->is_whole)
        set_bounds(expr, -size, size);
    else
        set_bounds(expr, -INFINITY, INFINITY);
    expr->may_be_undefined |= !expr->is_whole || isinf(size);
}

static void bound_condition(Expr *expr, bool always, bool never) {
    expr->is_whole = true;
    set_bounds(expr, always ? 1 : 0, never ? 0 : 1);
}

static bool is_sure(const Expr *condition, double truth) {
    return condition->low == truth && condition->high == truth && !condition->may_be_undefined;
}

static void bound_logical(Expr *expr, const Expr *a, const Expr *b) {
    if (expr->op == OP_NOT)
        bound_condition(expr, is_sure(a, 0), is_sure(a, 1));
    else if (expr->op == OP_AND)
        bound_condition(expr, is_sure(a, 1) && is_sure(b, 1), is_sure(a, 0) || is_sure(b, 0));
    else
        bound_condition(expr, is_sure(a, 1) || is_sure(b, 1), is_sure(a, 0) && is_sure(b, 0));
}

static void bound_selection(Expr *expr, const Expr *condition, const Expr *yes, const Expr *no) {
    const Expr *first = is_sure(condition, 0) ? no : yes;
    const Expr *second = is_sure(condition, 1) ? yes : no;
    set_bounds(expr, fmin(first->low, second->low), fmax(first->high, second->high));
}

static void bound_logarithm(Expr *expr, const Expr *a) {
    set_bounds(expr, a->low > 0 ? log(a->low) : -INFINITY, a->high > 0 ? log(a->high) : 0);
    expr->is_whole = false;
    expr->may_be_undefined |= a->low <= 0;
}

static void bound_operator(Expr *expr, const Expr *a, const Expr *b, const Expr *c) {
    switch (expr->op) {
    case OP_FLOOR:
        set_bounds(expr, floor(a->low), floor(a->high));
        expr->is_whole = true;
        break;
    case OP_LOG:
        bound_logarithm(expr, a);
        break;
    case OP_MIN:
        set_bounds(expr, fmin(a->low, b->low), fmin(a->high, b->high));
        break;
    case OP_MAX:
        set_bounds(expr, fmax(a->low, b->low), fmax(a->high, b->high));
        break;
    case OP_DIVIDE:
        bound_quotient(expr, a, b);
        break;
    case OP_MODULO:
        bound_modulo(expr, a, b);
        break;
    case OP_POWER:
        bound_power(expr, a, b);
        break;
    case OP_LESS:
        bound_condition(expr, a->high < b->low, a->low >= b->high);
        break;
    case OP_EQUAL:
        bound_condition(expr, false, a->high < b->low || b->high < a->low);
        break;
    case OP_NOT:
    case OP_AND:
    case OP_OR:
        bound_logical(expr, a, b);
        break;
    case OP_SELECT:
        bound_selection(expr, a, b, c);
        break;
    default:
        bound_by_corners(expr, a, b);
    }
}

void derive_bounds(const Exprs *exprs, Expr *expr) {
    expr->reads = READS_NOTHING;
    expr->is_whole = true;
    for (uint32_t i = 0; i < op_arity(expr->op); i++) {
        const Expr *operand = expr_at(exprs, expr->operands[i]);
        expr->reads = reads_both(expr->reads, operand->reads);
        expr->is_whole &= operand->is_whole;
        expr->may_be_undefined |= operand->may_be_undefined;
        expr->reads_result |= operand->reads_result;
    }
    bound_operator(expr, expr_at(exprs, expr->operands[0]), expr_at(exprs, expr->operands[1]),
                   expr_at(exprs, expr->operands[2]));
    expr->is_whole &= expr->low >= -MAX_WHOLE && expr->high <= MAX_WHOLE;
}
