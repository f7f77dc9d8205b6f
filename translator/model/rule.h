// Guarded choices, of which both an element's states and a module's commands are made.
#ifndef TAICO_TRANSLATOR_MODEL_RULE_H
#define TAICO_TRANSLATOR_MODEL_RULE_H

#include "translator/model/expr.h"

typedef struct {
    uint32_t variable;
    ExprId value;
    const Place *place;
} Assignment;

typedef struct {
    uint32_t target;
    ExprId weight;
    LIST(Assignment) assignments;
    const Place *place;
    const char *text; // the weight and the assignments as they were written
} Choice;

typedef struct {
    ExprId guard;
    LIST(Choice) choices;
    const Place *place;
    const char *text; // "if c", "else if c" or "else"; NULL if it was written with none
} Branch;

// The first branch whose guard holds applies. With none, the element stays as it is.
typedef LIST(Branch) Rule;

#endif
