// The guarded commands of a model of modules, and what a step of them is.
//
// A step makes at most one transition: one command of a module, or one each of several that
// synchronise. All enabled transitions have a share, and a draw picks one in proportion to them.
// In discrete time each share is 1, the pick is draw * total / 2^32, and each command then chooses
// among its updates. In continuous time a share is the rate in whole units, and the pick is the low
// bits of the draw; if it is not below the total, the step has no transition.
#ifndef TAICO_TRANSLATOR_MODEL_COMMANDS_H
#define TAICO_TRANSLATOR_MODEL_COMMANDS_H

#include "translator/model/rule.h"

// Commands of one module and action, of which no two are ever enabled together. In continuous time
// each has one update, and all have the same rate.
typedef struct {
    Rule commands;
    const char *module;
    uint32_t draw; // that chooses among updates, or NO_ID
} Bundle;

typedef struct {
    const char *action; // "" for none
    IdList bundles;
    ExprId enabled; // by the guards
    ExprId rate;    // 1 in discrete time
    ExprId share;   // where it is enabled; undefined if the rate is negative
} Transition;

// Transitions of which no two are ever enabled together, so that they can have one range of picks.
typedef struct {
    IdList transitions;
    ExprId end; // of the range; it starts where that of the lane before ends
} Lane;

typedef struct {
    LIST(Bundle) bundles;
    LIST(Transition) transitions;
    LIST(Lane) lanes;
    ExprId total;       // of the shares
    ExprId is_deadlock; // no transition can happen
    ExprId is_stuck;    // none can change the state
    uint32_t draw;      // for the pick; NO_ID if there is nothing to decide
    // In continuous time a pick has as many bits as the total needs, within these limits. With all
    // of them a step is one of the clock. With k fewer it stands for 2^k, which skips the waiting.
    uint32_t bits;
    uint32_t least_bits;
    ExprId rests; // in such a step nothing happens
} Commands;

static inline const Bundle *transition_bundle(const Commands *commands,
                                              const Transition *transition, uint32_t index) {
    return &commands->bundles.items[transition->bundles.items[index]];
}

static inline const Place *transition_place(const Commands *commands,
                                            const Transition *transition) {
    return transition_bundle(commands, transition, 0)->commands.items[0].place;
}

#endif
