// Turns a resolved tree into an expression of the checked model, for given values of its indexes.
#ifndef TAICO_TRANSLATOR_TAICO_EVALUATE_H
#define TAICO_TRANSLATOR_TAICO_EVALUATE_H

#include "translator/model/limits.h"
#include "translator/taico/ast.h"

typedef struct {
    Arena *arena;
    Model *model;
    AstModel *tree;
    const Element *element; // whose rules are being written out, or NULL
    const char *member;     // the name of that element or part, if it is one of an array
    uint32_t indexes[1 + MAX_QUANTIFIERS]; // the value in each slot
    uint32_t depth;
    uint64_t work;
    IdList parameter_path; // the parameters under evaluation, outermost first
    Pool spans;            // see quantifier.c
} Evaluator;

ExprId evaluate(Evaluator *evaluator, Ast *ast);
ExprId evaluate_condition(Evaluator *evaluator, Ast *ast);
ExprId evaluate_parameter(Evaluator *evaluator, uint32_t index, const Place *use);

// expr_binary, with the errors that can be told before a run.
ExprId evaluate_operator(Evaluator *evaluator, Op op, ExprId a, ExprId b, const Place *place);

// A constant whole number from `low` to `high`. `what` names it in errors.
int64_t evaluate_whole(Evaluator *evaluator, Ast *ast, const char *what, int64_t low, int64_t high);

// Counts one unit of work against the limits.
void evaluator_spend(Evaluator *evaluator, const Place *place);

// The same for making something that takes memory, such as a link between two parts.
void evaluator_spend_much(Evaluator *evaluator, const Place *place);

_Noreturn void evaluator_refuse_work(const Evaluator *evaluator, const Place *place);

// Like fail_at, and names the element or part where it is one of an array.
_Noreturn void evaluator_fail(const Evaluator *evaluator, const Place *place, const char *format,
                              ...) PRINTF_LIKE(3);

#endif
