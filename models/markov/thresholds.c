#include "models/markov/thresholds.h"

#include "translator/model/ranges.h"

void thresholds_judge(Arena *arena, const Model *model, Estimate *estimates) {
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Property *property = model->measures.items[i].property;
        if (!property || !property->is_condition)
            continue;
        Ranges ranges = ranges_make(arena, &model->exprs, property->formula);
        ranges_set(&ranges, property->shown, estimates[i].low, estimates[i].high);
        ranges_work_out(&ranges);
        const Expr *holds = expr_at(&ranges.exprs, property->formula);
        estimates[i].truth = truth_within(holds->low, holds->high);
    }
}
