// The reference simulator: one replica, interpreted straight from the checked model.
//
// Every other engine is judged against it, so it is kept plain, and knows nothing of the circuit.
#ifndef TAICO_MODELS_MARKOV_REFERENCE_H
#define TAICO_MODELS_MARKOV_REFERENCE_H

#include "support/mseq.h"
#include "translator/model/model.h"

// A list of calls, the oldest first.
typedef struct {
    uint32_t *ring;
    uint32_t size;
    uint32_t first;
    uint32_t count;
    uint32_t unstored; // the first so many are not in the ring, but are all `filler`
    uint32_t filler;
} Line;

static inline uint32_t line_at(const Line *line, uint32_t position) {
    if (position < line->unstored)
        return line->filler;
    return line->ring[(line->first + position - line->unstored) % line->size];
}

// False if there is no memory.
bool line_add(Line *line, uint32_t item);

typedef struct {
    uint32_t serving; // 0 or 1, except in a pool
    uint32_t phase;
    uint32_t type;    // of its call
    bool is_sending;  // it has a finished call that no queue has decided on
    uint32_t held_by; // the queue that blocks it, or NO_ID
} SenderState;

typedef struct {
    Line waiting; // a queue's: the calls' types
    Line offers;  // a queue's: the senders whose calls it holds, and then those that are new
    uint32_t calls[QUANTITY_COUNT]; // in the last step, from QUANTITY_SENT on
    uint64_t accepted;              // by a queue, since the start
} PartState;

// Makes the random choices of the network and of commands, in place of the draws.
typedef struct {
    const bool *fires; // for each sender that works by chance, whether its phase ends
    uint32_t (*route)(void *context, const double *weights, uint32_t count);
    void *context;
} Chooser;

typedef struct {
    const Model *model;
    const Chooser *chooser; // or NULL
    Rng rng;
    uint32_t number; // among the replicas of a run; NO_ID outside one
    uint64_t steps;  // made so far
    uint32_t *states;
    int64_t *variables;
    SenderState *senders;
    PartState *parts;
    bool *is_stuck; // for each part, whether it is a deadlocked queue
    Mseq *streams;
    uint64_t *counters;
    bool *held;             // for each counter, whether its condition held in the last step
    double *values;         // of every expression, in the state before the present step
    bool time_passes;       // in the present step
    uint32_t copy;          // whose commands are at work
    const Choice **updates; // that the modules have chosen
} Replica;

Replica *replica_new(const Model *model, Rng rng, uint64_t seed, uint32_t number, Error *error);
void replica_free(Replica *replica);

// The same, for as long as the arena lasts.
Replica *replica_own(Arena *arena, const Model *model, Rng rng, uint64_t seed, uint32_t number);

// Whether what has this restart takes its initial state in the present step.
static inline bool replica_restarts(const Replica *replica, ExprId restart) {
    return replica->time_passes && replica->values[restart] != 0;
}

// The number that the next step will use.
uint64_t replica_draw(const Replica *replica, uint32_t draw);

// Counts the present state, then moves everything. False if the step breaks a rule of the model.
bool replica_step(Replica *replica, Error *error);

// These three are the stages of an element's move, and need the values of the present state.

// The branch that applies, or NULL if the element stays.
bool replica_find_branch(const Replica *replica, uint32_t element, const Branch **branch,
                         Error *error);
bool replica_weigh(const Replica *replica, uint32_t element, const Branch *branch, double *weights,
                   Error *error);
bool replica_take(Replica *replica, uint32_t element, const Choice *choice, Error *error);

// Whether the value is one that the variable can have.
bool replica_can_assign(const Replica *replica, const Assignment *assignment);

// The choice that the draw makes among valid probabilities. With one choice, there need be no draw.
uint32_t replica_choose(const Replica *replica, uint32_t draw, const double *weights,
                        uint32_t count);

#endif
