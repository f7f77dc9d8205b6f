#include "models/markov/rare/strain.h"

#include "models/markov/chain/evaluation.h"

#include <math.h>

// What costs less happens often enough by itself.
static const double UNLIKELY = 3;

typedef struct {
    Arena *arena;
    const Model *model;
    bool *has_expr;
    bool *has_element;
    bool *has_part;
    IdList exprs; // still to follow
    IdList parts;
} Influence;

static void add_element(Influence *influence, uint32_t index) {
    if (!influence->has_element[index])
        element_expressions(influence->arena, &influence->model->elements.items[index],
                            &influence->exprs);
    influence->has_element[index] = true;
}

static void follow_expression(Influence *influence, ExprId id) {
    const Expr *expr = expr_at(&influence->model->exprs, id);
    if (influence->has_expr[id])
        return;
    influence->has_expr[id] = true;
    if (expr->op == OP_IN_STATE || expr->op == OP_VARIABLE)
        add_element(influence, expr->reads);
    if (expr->op == OP_QUANTITY)
        LIST_PUSH(influence->arena, influence->parts, expr->operands[0]);
    for (uint32_t i = 0; i < op_arity(expr->op); i++)
        LIST_PUSH(influence->arena, influence->exprs, expr->operands[i]);
}

static void add_parts(Influence *influence, const IdList *parts) {
    for (uint32_t i = 0; i < parts->count; i++)
        LIST_PUSH(influence->arena, influence->parts, parts->items[i]);
}

static void follow_part(Influence *influence, uint32_t index) {
    const Part *part = model_part(influence->model, index);
    if (influence->has_part[index])
        return;
    influence->has_part[index] = true;
    part_expressions(influence->arena, part, &influence->exprs);
    for (uint32_t i = 0; i < part->feeds.count; i++)
        LIST_PUSH(influence->arena, influence->parts, part->feeds.items[i].part);
    add_parts(influence, &part->queue.servers);
    if (part->worker.can_block)
        add_parts(influence, &influence->model->network.blocking_queues);
}

static Influence influence_on(Arena *arena, const Model *model, ExprId goal) {
    Influence influence = {arena, model, NEW_ARRAY(arena, bool, model->exprs.pool.count),
                           NEW_ARRAY(arena, bool, model->elements.count),
                           .has_part = NEW_ARRAY(arena, bool, model->network.parts.count)};
    LIST_PUSH(arena, influence.exprs, goal);
    commands_expressions(arena, model, &influence.exprs);
    // The whole network moves in any case, so all that it reads must move too.
    for (uint32_t i = 0; i < model->network.parts.count; i++)
        part_expressions(arena, model_part(model, i), &influence.exprs);
    while (influence.exprs.count > 0 || influence.parts.count > 0) {
        if (influence.exprs.count > 0)
            follow_expression(&influence, influence.exprs.items[--influence.exprs.count]);
        else
            follow_part(&influence, influence.parts.items[--influence.parts.count]);
    }
    return influence;
}

static void stress_element(Arena *arena, const Costs *costs, uint32_t index, Strain *strain) {
    const Element *element = &costs->model->elements.items[index];
    double *paths = costs_of_paths(arena, costs, element, 0, false);
    bool has_unlikely = false;
    for (uint32_t state = 0; state < element->state_count; state++) {
        paths[state] = paths[state] >= UNLIKELY && paths[state] < HOPELESS_COST ? paths[state] : 0;
        has_unlikely |= paths[state] > 0;
    }
    if (has_unlikely)
        LIST_PUSH(arena, strain->elements, ((Stress){index, .paths = paths}));
}

static void stress_variable(Arena *arena, const Costs *costs, uint32_t index, Strain *strain) {
    const double up = cost_of_variable(costs, index, true);
    const double down = cost_of_variable(costs, index, false);
    const Stress stress = {index, NULL, up >= UNLIKELY ? up : 0, down >= UNLIKELY ? down : 0};
    if (stress.up + stress.down > 0)
        LIST_PUSH(arena, strain->variables, stress);
}

// An element that always finds its way back forgets as fast as its stays away are short. One that
// does not has to be waited for in every state.
static double steps_to_forget(Arena *arena, const Costs *costs, const Element *element) {
    const double *back = costs_of_paths(arena, costs, element, 0, true);
    const double *there = costs_of_paths(arena, costs, element, 0, false);
    bool always_returns = true;
    double slowest = 0;
    for (uint32_t state = 0; state < element->state_count; state++)
        always_returns &= back[state] < HOPELESS_COST || there[state] >= HOPELESS_COST;
    for (uint32_t state = always_returns; state < element->state_count; state++) {
        const double leaving = costs_leaving(costs, element, state) +
                               (always_returns ? costs_leaving(costs, element, 0) : 0);
        slowest =
            leaving > 0 && there[state] < HOPELESS_COST ? fmax(slowest, 1 / leaving) : slowest;
    }
    return slowest;
}

Strain strain_find(Arena *arena, const Costs *costs, const Distance *distance, ExprId goal) {
    const Model *model = costs->model;
    const Influence influence = influence_on(arena, model, goal);
    Strain strain = {.element_matters = influence.has_element};
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (!influence.has_element[i])
            continue;
        strain.slowest =
            fmax(strain.slowest, steps_to_forget(arena, costs, &model->elements.items[i]));
        if (!distance->has_element[i])
            stress_element(arena, costs, i, &strain);
    }
    for (uint32_t i = 0; i < model->variables.count; i++) {
        if (!influence.has_element[model->variables.items[i].element])
            continue;
        strain.slowest = fmax(strain.slowest, steps_to_cross(costs, i));
        if (!distance->has_variable[i])
            stress_variable(arena, costs, i, &strain);
    }
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        if (influence.has_part[i] && !distance->has_part[i] && part->queue.servers.count > 0)
            LIST_PUSH(arena, strain.queues, ((Stress){i, .up = cost_of_call(part, true)}));
    }
    return strain;
}

double strain_measure(const Strain *strain, const Replica *replica) {
    double total = 0;
    for (uint32_t i = 0; i < strain->elements.count; i++) {
        const Stress *stress = &strain->elements.items[i];
        total += stress->paths[replica->states[stress->index]];
    }
    for (uint32_t i = 0; i < strain->variables.count; i++) {
        const Stress *stress = &strain->variables.items[i];
        const double change = (double)(replica->variables[stress->index] -
                                       replica->model->variables.items[stress->index].initial);
        total += change > 0 ? change * stress->up : -change * stress->down;
    }
    for (uint32_t i = 0; i < strain->queues.count; i++) {
        const Stress *stress = &strain->queues.items[i];
        total += stress->up * replica->parts[stress->index].waiting.count;
    }
    return total;
}
