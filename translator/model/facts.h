// Shows cheaply that two conditions never hold together. It may fail to see that they do not.
#ifndef TAICO_TRANSLATOR_MODEL_FACTS_H
#define TAICO_TRANSLATOR_MODEL_FACTS_H

#include "translator/model/expr.h"

typedef struct {
    Arena *arena;
    const Exprs *exprs;
    Pool known;    // what follows from each condition
    uint64_t work; // spent so far
} Facts;

Facts facts_make(Arena *arena, const Exprs *exprs);

// Once much work has been spent, the answer is always false.
bool facts_exclude(Facts *facts, ExprId a, ExprId b);

bool facts_are_spent(const Facts *facts);

#endif
