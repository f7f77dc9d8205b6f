// Writes out any, all, count and sum.
#ifndef TAICO_TRANSLATOR_TAICO_QUANTIFIER_H
#define TAICO_TRANSLATOR_TAICO_QUANTIFIER_H

#include "translator/taico/evaluate.h"

// What Evaluator.spans starts as.
Pool quantifier_spans(Arena *arena);

ExprId evaluate_quantifier(Evaluator *evaluator, Ast *quantifier);

#endif
