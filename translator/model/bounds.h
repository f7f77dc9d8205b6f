// What can be known of an expression's values without running the model. It sizes the circuit's
// wires, and shows which run-time checks can never fail.
#ifndef TAICO_TRANSLATOR_MODEL_BOUNDS_H
#define TAICO_TRANSLATOR_MODEL_BOUNDS_H

#include "translator/model/expr.h"

// Fills in all that follows from an operator's operands.
void derive_bounds(const Exprs *exprs, Expr *expr);

#endif
