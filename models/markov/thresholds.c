#include "models/markov/thresholds.h"

#include "translator/model/ranges.h"

// With the other doubts, the interval still bounds the value.
static bool may_be_far_off(const Measure *measure, Doubt doubt) {
    return doubt == DOUBT_WARMUP || doubt == DOUBT_DRIFTING || doubt == DOUBT_SPLIT_UNSETTLED ||
           (doubt == DOUBT_CUT && measure->kind == MEASURE_TIME_TO);
}

void thresholds_judge(Arena *arena, const Model *model, Estimate *estimates) {
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Property *property = model->measures.items[i].property;
        if (!property || !property->is_condition)
            continue;
        Ranges ranges = ranges_make(arena, &model->exprs, property->formula);
        ranges_set(&ranges, property->shown, estimates[i].low, estimates[i].high);
        ranges_work_out(&ranges);
        const Expr *holds = expr_at(&ranges.exprs, property->formula);
        estimates[i].truth = may_be_far_off(&model->measures.items[i], estimates[i].doubt)
                                 ? TRUTH_UNDECIDED
                                 : truth_within(holds->low, holds->high);
    }
}
