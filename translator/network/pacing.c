// Finds the measures that fixed times can make come out the same in every replica.
#include "translator/network/analysis.h"
#include "translator/network/reach.h"

static bool has_fixed_time(const Model *model, const Part *part) {
    (void)model;
    return part->worker.timing.is_fixed;
}

static bool is_irregular(const Model *model, const Part *part) {
    if (part->worker.sender_count == 0)
        return part->fork.draws != NULL;
    return !part->worker.timing.is_fixed || !expr_is_constant(&model->exprs, part->worker.enable);
}

// A flow keeps the pace of a fixed time upstream, even through random services. A state is paced
// only if nothing else moves it; otherwise a run may just have missed a rare event.
static const bool *paced_expressions(const Model *model, Arena *arena) {
    const bool *is_timed = parts_reached(arena, model, has_fixed_time, BY_CALLS);
    const bool *is_disturbed = parts_reached(arena, model, is_irregular, BY_INFLUENCE);
    bool *is_paced = NEW_ARRAY(arena, bool, model->exprs.pool.count);
    for (ExprId id = 0; id < model->exprs.pool.count; id++) {
        const Expr *expr = expr_at(&model->exprs, id);
        if (expr->op == OP_QUANTITY) {
            const uint32_t part = expr->operands[0];
            is_paced[id] =
                quantity_is_flow(expr->operands[1]) ? is_timed[part] : !is_disturbed[part];
            continue;
        }
        is_paced[id] = expr->op != OP_IN_STATE && expr->op != OP_VARIABLE;
        for (uint32_t i = 0; i < op_arity(expr->op); i++)
            is_paced[id] &= is_paced[expr->operands[i]];
    }
    return is_paced;
}

void network_mark_paced(Model *model, Arena *scratch) {
    if (model->clocking.timers == 0)
        return;
    const bool *is_paced = paced_expressions(model, scratch);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        Measure *measure = &model->measures.items[i];
        measure->is_paced = !measure_is_transient(measure) || is_paced[measure->value];
        for (uint32_t j = 0; j < measure->terms.count; j++)
            measure->is_paced &=
                is_paced[model->counters.items[measure->terms.items[j].counter].value];
    }
}
