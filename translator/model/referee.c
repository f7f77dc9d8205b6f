// Where steps are equally long, the referee just counts them.
//
// Under uniformisation the horizon holds a Poisson number of steps, which a circuit cannot draw at
// once. So it is cut into slots of about one step each, and a dice draws one slot's steps in each
// clock, while the system runs. The balance is the steps drawn less the steps made. The condition
// came in time exactly if the balance, which stops falling then, ever gets back to zero.
#include "translator/model/referee.h"

#include "translator/model/referee_kit.h"

#include <math.h>

static const double WHOLE_STEP_ROUNDING = 1e-6;
static const double NOTICED_ROUNDING = 0.01; // of a horizon to ticks

double horizon_steps(const Clocking *clocking, double horizon) {
    return floor(horizon * clocking->rate + WHOLE_STEP_ROUNDING);
}

static Verdict count_steps(const Referee *referee, ExprId condition, double steps) {
    referee_add_element(referee, "referee", 1);
    const ExprId age = referee_add_variable(referee, "age", 0, steps, 0);
    const ExprId is_late = referee_apply(referee, OP_EQUAL, age, referee_number(referee, steps));
    const ExprId ends = referee_apply(referee, OP_OR, condition, is_late);
    const ExprId zero = EXPR_FALSE;
    const ExprId older = referee_apply(referee, OP_ADD, age, EXPR_TRUE);
    referee_add_move(referee, ends, RUNNING, &zero);
    referee_add_move(referee, EXPR_TRUE, RUNNING, &older);
    return (Verdict){condition, ends, ends, steps + 1};
}

static Verdict keep_balance(const Referee *referee, ExprId condition, double mean) {
    Exprs *exprs = &referee->model->exprs;
    const double slot_count = ceil(mean);
    const Dice dice = referee_add_dice(referee, "dice", mean / slot_count, mean < 1);
    referee_add_element(referee, "referee", 2);
    const ExprId slots = referee_add_variable(referee, "slots", 0, slot_count, slot_count);
    const ExprId balance =
        referee_add_variable(referee, "balance", -slot_count - 1, dice.most * slot_count, 0);
    const ExprId was_reached = expr_in_state(exprs, referee->model->elements.count - 1, REACHED);
    const ExprId reached = referee_apply(referee, OP_OR, was_reached, condition);
    const ExprId is_short = referee_apply(referee, OP_LESS, balance, EXPR_FALSE);
    const ExprId is_spent = referee_apply(referee, OP_OR, is_short,
                                          referee_apply(referee, OP_EQUAL, balance, EXPR_FALSE));
    const ExprId is_all_drawn = referee_apply(referee, OP_EQUAL, slots, EXPR_FALSE);
    const ExprId hits = referee_apply(referee, OP_AND, reached, referee_not(referee, is_short));
    const ExprId ends =
        referee_apply(referee, OP_OR, hits, referee_apply(referee, OP_AND, is_all_drawn, is_spent));

    const ExprId draws =
        referee_apply(referee, OP_AND, dice.is_rolled, referee_not(referee, is_all_drawn));
    const ExprId drawn = expr_select(exprs, draws, dice.steps, EXPR_FALSE, referee->measure->place);
    const ExprId change = referee_apply(referee, OP_SUBTRACT, drawn, referee_not(referee, reached));
    const ExprId afresh[] = {referee_number(referee, slot_count), EXPR_FALSE};
    const ExprId onward[] = {referee_apply(referee, OP_SUBTRACT, slots, draws),
                             referee_apply(referee, OP_ADD, balance, change)};
    referee_add_move(referee, ends, RUNNING, afresh);
    referee_add_move(referee, reached, REACHED, onward);
    referee_add_move(referee, EXPR_TRUE, RUNNING, onward);
    return (Verdict){hits, ends, referee_apply(referee, OP_OR, reached, ends), poisson_limit(mean)};
}

Verdict referee_add(Model *model, const Measure *measure, ExprId condition) {
    const Referee referee = {model, measure};
    const Clocking *clocking = &model->clocking;
    const double mean = fmin(measure->horizon * clocking->rate, FURTHEST_HORIZON);
    const double whole = horizon_steps(clocking, measure->horizon);
    if (clocking->has_tick && whole < (1 - NOTICED_ROUNDING) * mean)
        model_warn(model, measure->place,
                   "the time %.10g of '%s' is cut to %.10g, a whole number of ticks",
                   measure->horizon, measure->name, whole / clocking->rate);
    if (mean == 0)
        return (Verdict){condition, EXPR_TRUE, EXPR_TRUE, 1};
    if (clocking->is_continuous && !clocking->has_tick)
        return keep_balance(&referee, condition, mean);
    return count_steps(&referee, condition, fmin(whole, FURTHEST_HORIZON));
}
