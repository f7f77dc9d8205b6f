// Counts out the steps that a length of time holds, for a system that can be made to wait.
#ifndef TAICO_TRANSLATOR_MODEL_TIMER_H
#define TAICO_TRANSLATOR_MODEL_TIMER_H

#include "translator/model/referee_kit.h"

// In continuous time their number is Poisson, which a circuit cannot draw at once. So the time is
// cut into slots, and a dice adds one slot's steps to the balance in each clock.
typedef struct {
    double steps;      // that it holds on average; it may be 0 or infinite
    double slot_count; // 0 in discrete time
    Dice dice;
    ExprId slots; // these two are variables of the referee
    ExprId balance;
    ExprId has_step; // the system may make one now
    ExprId is_over;
    double most_steps;
    double most_clocks; // but for a chance of about 1e-10
} Timer;

// These go in order. The first comes before the referee's element is added, and the second after.
Timer timer_start(const Referee *referee, const char *dice_name, double length);
void timer_add_variables(const Referee *referee, Timer *timer);

// Adds the next values of its variables. `spends` says whether a step is taken from it.
void timer_move(const Referee *referee, const Timer *timer, ExprId spends, IdList *values);

#endif
