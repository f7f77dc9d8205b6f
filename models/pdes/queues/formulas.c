#include "models/pdes/queues/formulas.h"

#include "models/pdes/queues/elements.h"
#include "models/pdes/queues/parts.h"

static double level_of(const Visit *visit, uint32_t part, Quantity quantity) {
    const uint32_t offset = visit->layout->parts[part].offset;
    if (quantity == QUANTITY_LENGTH)
        return READ_AT(visit, QueueState, offset)->length.value;
    const WorkerState *worker = READ_AT(visit, WorkerState, offset);
    return quantity == QUANTITY_BUSY ? worker->busy.value : worker->blocked.value;
}

static double work_out(const Visit *visit, const Expr *expr) {
    const uint32_t *operands = expr->operands;
    double values[MAX_OPERANDS] = {0};
    if (expr->op == OP_IN_STATE)
        return READ_AT(visit, ElementState, visit->layout->elements[operands[0]].offset)->state ==
               operands[1];
    if (expr->op == OP_VARIABLE)
        return *READ_AT(visit, double, variable_offset(visit->layout, operands[0]));
    if (expr->op == OP_QUANTITY)
        return level_of(visit, operands[0], operands[1]);
    for (uint32_t i = 0; i < op_arity(expr->op); i++)
        values[i] = value_of(visit, operands[i]);
    return op_apply(expr->op, values[0], values[1], values[2]);
}

// A state that lasts no time counts for nothing.
static CounterState *count_until_now(const Visit *visit, uint32_t counter) {
    const Counter *own = &visit->model->counters.items[counter];
    CounterState *state = EDIT_AT(visit, CounterState, visit->layout->counter_offsets[counter]);
    if (visit->now == state->since)
        return state;
    if (isnan(state->value)) {
        const Measure *measure = &visit->model->measures.items[own->measure];
        visit_fail(visit, measure->place, "measure '%s' is undefined", measure->name);
    }
    if (own->kind == COUNTER_RISES)
        state->total += state->value != 0 && !state->has_held && state->since > 0;
    else
        state->total += state->value * (visit->now - state->since);
    state->has_held = state->value != 0;
    state->since = visit->now;
    return state;
}

static void refresh(const Visit *visit, uint32_t index) {
    const Formula *formula = &visit->site->formulas.items[index];
    if (formula->kind == FORMULA_ENABLE) {
        worker_follow_enable(visit, formula->id);
    } else if (formula->kind == FORMULA_ELEMENT) {
        element_follow_rate(visit, formula->id);
    } else if (formula->kind == FORMULA_COUNTER) {
        const double value = value_of(visit, visit->model->counters.items[formula->id].value);
        count_until_now(visit, formula->id)->value = value;
    } else {
        const double value = work_out(visit, expr_at(&visit->model->exprs, formula->id));
        if (value == value_of(visit, formula->id))
            return;
        *EDIT_AT(visit, double, visit->site->values + index * sizeof value) = value;
        visit_outdate(visit, &formula->readers);
    }
}

void formulas_begin(const Visit *visit) {
    for (uint32_t i = 0; i < visit->site->formulas.count; i++)
        visit_outdate(visit, &(IdList){&i, 1, 1});
    formulas_update(visit);
}

// A formula's readers come after it, so one pass will do.
void formulas_update(const Visit *visit) {
    if (visit->state->first_stale == NO_ID)
        return;
    const uint32_t words = (visit->site->formulas.count + 63) / 64;
    const uint64_t *stale = READ_AT(visit, uint64_t, visit->site->stale);
    for (uint32_t word = visit->state->first_stale / 64; word < words; word++) {
        while (stale[word] != 0) {
            const uint32_t index = word * 64 + (uint32_t)__builtin_ctzll(stale[word]);
            *EDIT_AT(visit, uint64_t, visit->site->stale + word * sizeof *stale) &= stale[word] - 1;
            refresh(visit, index);
        }
    }
    visit->state->first_stale = NO_ID;
}

static double *total_of(const Visit *visit, uint32_t part, Quantity quantity) {
    const uint32_t offset = visit->layout->parts[part].offset;
    Level *level = NULL;
    if (model_part(visit->model, part)->kind == PART_QUEUE) {
        QueueState *queue = EDIT_AT(visit, QueueState, offset);
        if (quantity == QUANTITY_OFFERED)
            return &queue->offered;
        if (quantity != QUANTITY_LENGTH)
            return quantity == QUANTITY_ACCEPTED ? &queue->accepted : &queue->dropped;
        level = &queue->length;
    } else {
        WorkerState *worker = EDIT_AT(visit, WorkerState, offset);
        if (quantity == QUANTITY_SENT)
            return &worker->sent;
        level = quantity == QUANTITY_BUSY ? &worker->busy : &worker->blocked;
    }
    level_catch_up(visit, level);
    return &level->area;
}

double counter_read(const Visit *visit, uint32_t counter) {
    const Expr *quantity = counted_quantity(visit->model, counter);
    double *total = quantity ? total_of(visit, quantity->operands[0], quantity->operands[1])
                             : &count_until_now(visit, counter)->total;
    const double reading = *total;
    *total = 0;
    return reading;
}
