// The states that a model can reach, numbered outwards from the initial ones, and the steps
// between.
#ifndef TAICO_MODELS_MARKOV_SOLVE_SPACE_H
#define TAICO_MODELS_MARKOV_SOLVE_SPACE_H

#include "models/markov/chain/walker.h"
#include "models/markov/solve/graph.h"

// For a transient measure, all states in which its condition holds are this one.
enum { TARGET_STATE = 1 };

typedef struct {
    Graph graph; // with the probabilities of one step
    uint32_t initial_count;
    // With commands: the step from each state to itself, 1 where it has no other.
    LIST(double) loops;
    LIST(uint64_t) words;
    IdList starts; // of each state's packed words, and then where the last ends
} Space;

// `goal` is the transient measure whose condition ends the search, or NO_ID. It must not hold in
// the initial state. Fails if there are more states than `most`, or too many steps between them.
Space space_explore(Workshop shop, const Model *model, uint32_t goal, uint32_t most);

static inline void space_load(const Space *space, uint32_t state, Walker *walker) {
    walker_load(walker, space->words.items + space->starts.items[state]);
}

#endif
