// Finds a chain's components: the largest sets of states that reach one another.
#ifndef TAICO_MODELS_MARKOV_SOLVE_COMPONENTS_H
#define TAICO_MODELS_MARKOV_SOLVE_COMPONENTS_H

#include "models/markov/solve/graph.h"

// No edge leads from one to a later one.
typedef struct {
    uint32_t count;
    uint32_t *of_states; // NO_ID for a state that is left out
    uint32_t *members;   // component by component, in rising order within each
    uint32_t *starts;    // of each component's members, and then where the last end
    uint32_t *positions; // of each state among its component's members
} Components;

// Of the states that are included, and the edges between them. With NULL, of all states.
Components components_find(Arena *arena, const Graph *graph, const bool *is_included);

static inline IdList component_members(const Components *components, uint32_t index) {
    const uint32_t count = components->starts[index + 1] - components->starts[index];
    return (IdList){components->members + components->starts[index], count, count};
}

// Whether nothing leaves it.
bool component_is_trap(const Components *components, const Graph *graph, uint32_t index);

// The share of time in each member of a trap, in the long run.
Accuracy trap_shares(Workshop shop, const Components *components, const Graph *graph,
                     uint32_t index, double *shares);

#endif
