// What the elements that referee a measure's trials are built with.
#ifndef TAICO_TRANSLATOR_MODEL_REFEREE_KIT_H
#define TAICO_TRANSLATOR_MODEL_REFEREE_KIT_H

#include "translator/model/model.h"

// No simulation lasts so many steps, so a further horizon need not be told from this one.
#define FURTHEST_HORIZON 1e14

enum { RUNNING, REACHED }; // their states

typedef struct {
    Model *model;
    const Measure *measure;
} Referee;

// An element that draws a Poisson number of steps in each clock.
typedef struct {
    ExprId is_rolled; // all but in the very first step
    ExprId steps;
    double most;
} Dice;

ExprId referee_number(const Referee *referee, double value);
ExprId referee_apply(const Referee *referee, Op op, ExprId a, ExprId b);
ExprId referee_not(const Referee *referee, ExprId condition);

// No two elements of a measure may have the same role.
void referee_add_element(const Referee *referee, const char *role, uint32_t state_count);
Dice referee_add_dice(const Referee *referee, const char *role, double mean, bool is_short);

// These add to the newest element. `values` has one for each of its variables.
ExprId referee_add_variable(const Referee *referee, const char *name, double low, double high,
                            double initial);
void referee_add_move(const Referee *referee, ExprId guard, uint32_t target, const ExprId *values);

// What a Poisson number as good as never passes.
double poisson_limit(double mean);

#endif
