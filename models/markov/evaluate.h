// One expression in a replica's present state.
#ifndef TAICO_MODELS_MARKOV_EVALUATE_H
#define TAICO_MODELS_MARKOV_EVALUATE_H

#include "models/markov/reference_network.h"

// `values` has those of its operands.
static inline double evaluate(const Replica *replica, const Expr *expr, const double *values) {
    const uint32_t *operands = expr->operands;
    if (expr->op == OP_IN_STATE)
        return replica->states[operands[0]] == operands[1];
    if (expr->op == OP_ADD && !expr->may_be_undefined) // most of a large count
        return values[operands[0]] + values[operands[1]];
    if (expr->op == OP_VARIABLE)
        return (double)replica->variables[operands[0]];
    if (expr->op == OP_QUANTITY)
        return network_quantity(replica, operands[0], operands[1]);
    if (expr->op == OP_CONSTANT || expr->op == OP_RESULT)
        return expr->constant;
    return op_apply(expr->op, values[operands[0]], values[operands[1]], values[operands[2]]);
}

#endif
