// What elaborate.c and elaborate_part.c share.
#ifndef TAICO_TRANSLATOR_TAICO_ELABORATOR_H
#define TAICO_TRANSLATOR_TAICO_ELABORATOR_H

#include "translator/taico/evaluate.h"

typedef struct {
    Evaluator evaluator;
    Arena *arena;
    Model *model;
    uint64_t element_count;
    uint64_t part_count;
    uint64_t state_count;
    uint64_t variable_count;
    uint32_t **first_outlets; // of each branch: where each output starts, and where the last ends
    double weights[MAX_CHOICES];
    bool has_warned_of_tiny_weight;
} Elaborator;

// The weight of a choice or an output, which `name` names in errors. NULL stands for 1.
ExprId elaborate_weight(Elaborator *elaborator, Ast *weight, const char *name, const Place *place);

// For a constant that is undefined.
_Noreturn void refuse_undefined_weight(const Elaborator *elaborator, const Place *place);

// Writes out the parts with what is constant in them, and works out the network's shape.
void elaborate_network(Elaborator *elaborator);

// Then what may depend on the state: the conditions of Enable, and the weights of branches.
void elaborate_network_expressions(Elaborator *elaborator);

#endif
