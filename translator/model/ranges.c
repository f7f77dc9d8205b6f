#include "translator/model/ranges.h"

#include "translator/model/bounds.h"

#include <math.h>
#include <string.h>

Ranges ranges_make(Arena *arena, const Exprs *exprs, ExprId root) {
    Ranges ranges = {*exprs, evaluation_order(arena, exprs, &(IdList){&root, 1, 1})};
    ranges.exprs.pool.items = NEW_ARRAY(arena, Expr, exprs->pool.count);
    memcpy(ranges.exprs.pool.items, exprs->pool.items, exprs->pool.count * sizeof(Expr));
    return ranges;
}

void ranges_set(Ranges *ranges, ExprId leaf, double low, double high) {
    Expr *expr = (Expr *)ranges->exprs.pool.items + leaf;
    expr->low = low;
    expr->high = high;
}

// Where each operand has one value, so has the result, though its bounds alone might not show it.
// An operand that may be undefined need not be so throughout the ranges, so its value still counts.
static bool work_out_exactly(const Exprs *exprs, Expr *expr) {
    double best[MAX_OPERANDS] = {0};
    double worst[MAX_OPERANDS] = {0};
    for (uint32_t i = 0; i < op_arity(expr->op); i++) {
        const Expr *operand = expr_at(exprs, expr->operands[i]);
        if (operand->low != operand->high)
            return false;
        best[i] = operand->low;
        worst[i] = operand->may_be_undefined ? NAN : operand->low;
    }
    const double value = op_apply(expr->op, best[0], best[1], best[2]);
    expr->may_be_undefined = isnan(op_apply(expr->op, worst[0], worst[1], worst[2]));
    expr->low = expr->high = isnan(value) ? 0 : value;
    return true;
}

void ranges_work_out(Ranges *ranges) {
    for (uint32_t i = 0; i < ranges->order.count; i++) {
        Expr *expr = (Expr *)ranges->exprs.pool.items + ranges->order.items[i];
        if (op_arity(expr->op) == 0 || work_out_exactly(&ranges->exprs, expr))
            continue;
        expr->may_be_undefined = false;
        derive_bounds(&ranges->exprs, expr);
    }
}
