#include "models/markov/chain/evaluation.h"

#include "models/markov/evaluate.h"

void evaluation_start(const Exprs *exprs, double *values) {
    for (ExprId id = 0; id < exprs->pool.count; id++)
        values[id] = expr_at(exprs, id)->constant;
}

void evaluation_run(const IdList *order, const Replica *replica, double *values) {
    const Exprs *exprs = &replica->model->exprs;
    for (uint32_t i = 0; i < order->count; i++)
        values[order->items[i]] = evaluate(replica, expr_at(exprs, order->items[i]), values);
}

static void branch_expressions(Arena *arena, const Branch *branch, IdList *roots) {
    LIST_PUSH(arena, *roots, branch->guard);
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        const Choice *choice = &branch->choices.items[i];
        LIST_PUSH(arena, *roots, choice->weight);
        for (uint32_t j = 0; j < choice->assignments.count; j++)
            LIST_PUSH(arena, *roots, choice->assignments.items[j].value);
    }
}

void element_expressions(Arena *arena, const Element *element, IdList *roots) {
    for (uint32_t state = 0; state < element->state_count; state++) {
        for (uint32_t i = 0; i < element->rules[state].count; i++)
            branch_expressions(arena, &element->rules[state].items[i], roots);
    }
}

void part_expressions(Arena *arena, const Part *part, IdList *roots) {
    LIST_PUSH(arena, *roots, part->worker.enable);
    for (uint32_t i = 0; i < part->outlets.count; i++)
        LIST_PUSH(arena, *roots, part->outlets.items[i].weight);
}

void commands_expressions(Arena *arena, const Model *system, IdList *roots) {
    const Commands *commands = system->commands.items;
    if (!model_has_commands(system))
        return;
    for (uint32_t i = 0; i < commands->bundles.count; i++) {
        const Rule *rule = &commands->bundles.items[i].commands;
        for (uint32_t j = 0; j < rule->count; j++)
            branch_expressions(arena, &rule->items[j], roots);
    }
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        LIST_PUSH(arena, *roots, commands->transitions.items[i].enabled);
        LIST_PUSH(arena, *roots, commands->transitions.items[i].rate);
    }
    LIST_PUSH(arena, *roots, commands->is_stuck);
}
