// The bounds of some expressions, when their variables and results keep to narrower ranges.
#ifndef TAICO_TRANSLATOR_MODEL_RANGES_H
#define TAICO_TRANSLATOR_MODEL_RANGES_H

#include "translator/model/expr.h"

typedef struct {
    Exprs exprs; // a copy, with the bounds that were last worked out
    IdList order;
} Ranges;

Ranges ranges_make(Arena *arena, const Exprs *exprs, ExprId root);

// For a variable or a result.
void ranges_set(Ranges *ranges, ExprId leaf, double low, double high);

void ranges_work_out(Ranges *ranges);

#endif
