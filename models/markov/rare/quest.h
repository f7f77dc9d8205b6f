// A measure as a rare event: what to add up along a path, and a map of the states into bins, by
// their distance from the goal (the row) and their strain (the column).
#ifndef TAICO_MODELS_MARKOV_RARE_QUEST_H
#define TAICO_MODELS_MARKOV_RARE_QUEST_H

#include "models/markov/rare/strain.h"

typedef enum {
    SCORE_VALUE,   // in each step
    SCORE_ABSENCE, // of a condition that nearly always holds
    SCORE_RISES,
    SCORE_CALLS,
    SCORE_FIRST_HIT, // which ends the path
    SCORE_EVERY_HIT, // after which the path starts again
} Scoring;

typedef struct {
    const Model *model;
    uint32_t measure;
    ExprId value;
    ExprId keep;     // a path ends where this fails
    ExprId is_stuck; // and where this holds, it stays for ever
    Scoring scoring;
    double horizon;  // in steps, for a first hit
    bool is_poisson; // a step lasts an exponential time
    Distance distance;
    Strain strain;
    IdList roots;  // the expressions that scoring and binning read
    IdList order;  // of evaluating those
    uint32_t rows; // row 0 is the goal
    uint32_t columns;
    double row_width;
    double column_width;
    double nanoseconds; // that an event takes, roughly, and whatever the machine
} Quest;

// Whether the measure is made of events, so that it can be near its lower bound, or its upper one,
// for want of them.
bool quest_is_possible(const Model *model, const Measure *measure, bool is_near_top);

Quest *quest_make(Arena *arena, const Model *model, uint32_t index, bool is_near_top);

static inline uint32_t quest_bins(const Quest *quest) {
    return quest->rows * quest->columns;
}

// `values` must have the roots, and `gaps` room for those of the distance.
uint32_t quest_bin(const Quest *quest, const Replica *replica, const double *values, double *gaps);

#endif
