// A model as a Markov chain: the moves that a state offers, with their exact probabilities in a
// step. The solver follows all of them, and the simulation of rare events picks among them.
#ifndef TAICO_MODELS_MARKOV_CHAIN_WALKER_H
#define TAICO_MODELS_MARKOV_CHAIN_WALKER_H

#include "models/markov/reference.h"

// A way in which an element, a sender or a transition can change the state.
typedef struct {
    double probability;
    uint32_t owner;
    const Choice *choice; // NULL unless the owner is an element
} Move;

// The moves of one owner, or those of all transitions.
typedef struct {
    uint32_t first;
    uint32_t count;
    double moving;  // the probability of those together
    double resting; // and of none
} Mover;

typedef struct {
    Arena *arena; // a broken rule of the model fails through it
    const Model *model;
    Replica *replica;
    const bool *is_element_used; // NULL if all are; the others never move
    IdList order;                // of evaluation
    Chooser chooser;
    bool *fires;
    // What walker_look found.
    LIST(Move) moves;
    LIST(Mover) movers;
    IdList timers;  // the senders that advance a phase in every step
    uint64_t quiet; // steps before something happens without a move; UINT64_MAX for never
    uint64_t *saved;
} Walker;

// In the initial state. The model has no trials. `roots` are further expressions that
// walker_evaluate is to work out, into the replica's values.
Walker *walker_new(Arena *arena, const Model *model, const IdList *roots,
                   const bool *is_element_used);

// Whether a step has one move at most. Otherwise all movers choose at once.
static inline bool walker_takes_turns(const Walker *walker) {
    return walker->model->clocking.is_continuous || model_has_commands(walker->model);
}

void walker_load(Walker *walker, const uint64_t *words);

void walker_evaluate(Walker *walker);

// Lists the moves of the present state, which must be evaluated, and saves it.
void walker_look(Walker *walker);

// Back to the state that was looked at.
static inline void walker_return(Walker *walker) {
    walker_load(walker, walker->saved);
}

// Lets up to `quiet` steps without a move pass.
void walker_wait(Walker *walker, uint64_t steps);

// Makes one step with these moves. The chooser's route picks the outputs of branches, and updates.
void walker_step(Walker *walker, const uint32_t *moves, uint32_t count);

// Of a measure's expression. It fails where that is undefined.
double walker_value(const Walker *walker, uint32_t measure, ExprId value);

// The probability of one among valid weights, of which the heaviest takes what the others leave.
double probability_among(const double *weights, uint32_t count, uint32_t index);

#endif
