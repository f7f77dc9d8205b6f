#include "translator/model/timer.h"

#include <math.h>

// With more than one, the system seldom has to wait for the dice.
static const double STEPS_A_SLOT = 2;

static bool is_counted(const Timer *timer) {
    return timer->steps > 0 && isfinite(timer->steps);
}

Timer timer_start(const Referee *referee, const char *dice_name, double length) {
    const Clocking *clocking = &referee->model->clocking;
    const double steps = isinf(length) ? length : fmin(length * clocking->rate, FURTHEST_HORIZON);
    Timer timer = {steps, .has_step = steps > 0 ? EXPR_TRUE : EXPR_FALSE,
                   .is_over = steps > 0 ? EXPR_FALSE : EXPR_TRUE, .most_steps = steps,
                   .most_clocks = steps};
    if (!is_counted(&timer) || !clocking->is_continuous)
        return timer;
    timer.slot_count = ceil(steps / STEPS_A_SLOT);
    timer.dice = referee_add_dice(referee, dice_name, steps / timer.slot_count, steps < 1);
    timer.most_steps = timer.dice.most * timer.slot_count;
    timer.most_clocks = poisson_limit(steps) + fmin(timer.slot_count, poisson_limit(0));
    return timer;
}

void timer_add_variables(const Referee *referee, Timer *timer) {
    if (!is_counted(timer))
        return;
    const bool has_dice = timer->slot_count > 0;
    if (has_dice)
        timer->slots =
            referee_add_variable(referee, "slots", 0, timer->slot_count, timer->slot_count);
    timer->balance =
        referee_add_variable(referee, "balance", 0, timer->most_steps, has_dice ? 0 : timer->steps);
    const ExprId is_spent = referee_apply(referee, OP_EQUAL, timer->balance, EXPR_FALSE);
    const ExprId is_all_drawn = referee_apply(referee, OP_EQUAL, timer->slots, EXPR_FALSE);
    timer->has_step = referee_not(referee, is_spent);
    timer->is_over = referee_apply(referee, OP_AND, is_spent, is_all_drawn);
}

void timer_move(const Referee *referee, const Timer *timer, ExprId spends, IdList *values) {
    Model *model = referee->model;
    if (!is_counted(timer))
        return;
    ExprId drawn = EXPR_FALSE;
    if (timer->slot_count > 0) {
        const ExprId has_slot = referee_apply(referee, OP_LESS, EXPR_FALSE, timer->slots);
        const ExprId draws = referee_apply(referee, OP_AND, timer->dice.is_rolled, has_slot);
        drawn =
            expr_select(&model->exprs, draws, timer->dice.steps, drawn, referee->measure->place);
        LIST_PUSH(&model->arena, *values, referee_apply(referee, OP_SUBTRACT, timer->slots, draws));
    }
    const ExprId change = referee_apply(referee, OP_SUBTRACT, drawn, spends);
    LIST_PUSH(&model->arena, *values, referee_apply(referee, OP_ADD, timer->balance, change));
}
