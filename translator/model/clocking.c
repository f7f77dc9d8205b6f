// What discrete time and continuous time share.
#include "translator/model/clocking.h"

#include "support/bits.h"
#include "translator/model/limits.h"
#include "translator/model/weights.h"

#include <math.h>

static const double FIXED_TIME_TOLERANCE = 0.01;
static const double FIXED_TIME_UNNOTICED = 1e-5;

Clocking clocking_start(bool is_continuous) {
    return (Clocking){
        .is_continuous = is_continuous, .rate = 1, .grain = 1, .draw = NO_ID, .counter = NO_ID};
}

uint32_t words_for_weight(const Expr *weight) {
    const bool fits = weight->op == OP_CONSTANT ? weight_fits_one_word(weight->constant)
                                                : weight->low >= WEIGHT_SAFE_IN_ONE_WORD;
    return fits ? 1 : 2;
}

uint32_t words_for_branch(const Model *model, const Branch *branch) {
    uint32_t words = 0;
    for (uint32_t i = 0; i < branch->choices.count && branch->choices.count > 1; i++) {
        const Expr *weight = expr_at(&model->exprs, branch->choices.items[i].weight);
        words = max_u32(words, words_for_weight(weight));
    }
    return words;
}

void count_fixed_time(Model *model, Part *part) {
    Timing *timing = &part->worker.timing;
    const double exact = timing->mean * model->clocking.rate;
    const double clocks = fmax(round(exact), 1);
    const double change = fabs(clocks / exact - 1);
    if (clocks > MAX_FIXED_CLOCKS) {
        fail_at(&model->arena, *timing->place,
                "the fixed time %.10g of '%s' lasts %.3g clocks, more than the limit of %d",
                timing->mean, part->name, clocks, MAX_FIXED_CLOCKS);
    }
    if (change > FIXED_TIME_TOLERANCE) {
        fail_at(
            &model->arena, *timing->place,
            "the fixed time %.10g of '%s' is not a whole number of clocks, which last %.10g each",
            timing->mean, part->name, 1 / model->clocking.rate);
    }
    timing->phases = (uint32_t)clocks;
    if (change > FIXED_TIME_UNNOTICED) {
        model_warn(model, timing->place, "the fixed time %.10g of '%s' is rounded to %.10g",
                   timing->mean, part->name, clocks / model->clocking.rate);
    }
    model->clocking.timers += part->worker.units;
    model->clocking.period = max_u32(model->clocking.period, timing->phases);
}
