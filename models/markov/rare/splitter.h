// Splitting, with importance sampling of where to split.
//
// Each bin has a number of copies n, and a path in it counts 1 / n. Think of the copies as numbered
// up from 0: number u lives while n > u. One path, the root, is all those below 1. Where the chain
// can step from n to a greater n', the copies between the two are born. They are born at the rate
// of that step, whether or not the path takes it, so a step of probability 1e-9 needs no luck. The
// score is unbiased for any numbers of copies; good ones only make it less noisy. This extends the
// RESTART method of M. and J. Villen-Altamirano.
#ifndef TAICO_MODELS_MARKOV_RARE_SPLITTER_H
#define TAICO_MODELS_MARKOV_RARE_SPLITTER_H

#include "models/markov/rare/quest.h"
#include "support/monitor.h"

enum { QUARTERS = 4 };

typedef struct {
    double *copies; // for each bin; at least 1
    double horizon; // in steps
} Scheme;

// The steps into a bin.
typedef struct {
    double entries; // as many as the model itself would make
    double times;   // their sum over those
    double seen;    // how many were sampled
} Traffic;

typedef struct Splitter Splitter;

// It fails through the arena.
Splitter *splitter_new(Arena *arena, const Quest *quest, const Monitor *monitor);

typedef struct {
    const Scheme *scheme;
    uint64_t seed;
    double most_events;
    Traffic *traffic;        // of each bin, to add to; or NULL
    double events;           // so far
    double scores[QUARTERS]; // of the last root, in each quarter of the horizon
    bool is_void;            // a path got stuck where paths must go on
} Outing;

// Follows one root and all its copies. False if that took too many events, or is void, or a stop
// was asked for.
bool splitter_follow(Splitter *splitter, Outing *outing, uint64_t root);

#endif
