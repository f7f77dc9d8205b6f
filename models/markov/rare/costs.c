#include "models/markov/rare/costs.h"

#include "models/markov/chain/evaluation.h"

#include <math.h>

static const double LEAST_COST = 0.01;
static const double LEAST_MOVE_COST = 0.4; // so that each move towards the goal counts as progress

Costs costs_make(Arena *arena, const Model *model, double horizon) {
    Costs costs = {model, .forgetting = 1 / fmax(horizon, 1e-30)};
    Replica *replica = replica_own(arena, model, RNG_MIXED, 0, NO_ID);
    IdList roots = {0};
    for (uint32_t i = 0; i < model->elements.count; i++)
        element_expressions(arena, &model->elements.items[i], &roots);
    commands_expressions(arena, model, &roots);
    const IdList order = evaluation_order(arena, &model->exprs, &roots);
    for (int above = 0; above < 2; above++) {
        for (uint32_t i = 0; i < model->variables.count; i++) {
            const Variable *variable = &model->variables.items[i];
            replica->variables[i] = variable->low + (variable->high - variable->low) / 2 + above;
        }
        costs.samples[above] = NEW_ARRAY(arena, double, model->exprs.pool.count);
        evaluation_start(&model->exprs, costs.samples[above]);
        evaluation_run(&order, replica, costs.samples[above]);
    }
    return costs;
}

static double sample_of(const Costs *costs, ExprId weight) {
    const double sampled = fmax(costs->samples[0][weight], costs->samples[1][weight]);
    return fmax(sampled > 0 ? sampled : expr_at(&costs->model->exprs, weight)->high, 0);
}

// In a step, where the branch of the weight applies.
static double chance_of(const Costs *costs, ExprId weight) {
    return fmin(sample_of(costs, weight) / costs->model->clocking.rate, 1);
}

double costs_leaving(const Costs *costs, const Element *element, uint32_t state) {
    double most = 0;
    for (uint32_t i = 0; i < element->rules[state].count; i++) {
        const Branch *branch = &element->rules[state].items[i];
        double leaving = 0;
        for (uint32_t j = 0; j < branch->choices.count; j++) {
            if (branch->choices.items[j].target != state)
                leaving += chance_of(costs, branch->choices.items[j].weight);
        }
        most = fmax(most, leaving);
    }
    return most;
}

static double cost_of_odds(const Costs *costs, double doing, double undoing) {
    return doing > 0 ? fmin(log1p((undoing + costs->forgetting) / doing), HOPELESS_COST)
                     : HOPELESS_COST;
}

double cost_of_choice(const Costs *costs, const Element *element, const Choice *choice) {
    const double undoing = costs_leaving(costs, element, choice->target);
    return fmax(cost_of_odds(costs, chance_of(costs, choice->weight), undoing), LEAST_MOVE_COST);
}

typedef struct {
    double up;
    double down;
} Drift;

static void note_drift(const Costs *costs, const Choice *choice, double chance, uint32_t index,
                       Drift *drift) {
    const Variable *variable = &costs->model->variables.items[index];
    const int64_t middle = variable->low + (variable->high - variable->low) / 2;
    for (uint32_t i = 0; i < choice->assignments.count; i++) {
        const Assignment *assignment = &choice->assignments.items[i];
        if (assignment->variable != index)
            continue;
        if (costs->samples[0][assignment->value] > (double)middle)
            drift->up = fmax(drift->up, chance);
        if (costs->samples[1][assignment->value] <= (double)middle)
            drift->down = fmax(drift->down, chance);
    }
}

// `rate` is that of the transition, in which the weights have a part already; or NO_ID.
static void note_rule(const Costs *costs, const Rule *rule, ExprId rate, uint32_t variable,
                      Drift *drift) {
    for (uint32_t i = 0; i < rule->count; i++) {
        for (uint32_t j = 0; j < rule->items[i].choices.count; j++) {
            const Choice *choice = &rule->items[i].choices.items[j];
            note_drift(costs, choice, chance_of(costs, rate == NO_ID ? choice->weight : rate),
                       variable, drift);
        }
    }
}

static Drift drift_of(const Costs *costs, uint32_t variable) {
    const Model *model = costs->model;
    const Element *element = &model->elements.items[model->variables.items[variable].element];
    const Commands *commands = model->commands.items;
    Drift drift = {0};
    for (uint32_t state = 0; state < element->state_count; state++)
        note_rule(costs, &element->rules[state], NO_ID, variable, &drift);
    for (uint32_t i = 0; model_has_commands(model) && i < commands->transitions.count; i++) {
        const Transition *transition = &commands->transitions.items[i];
        for (uint32_t j = 0; j < transition->bundles.count; j++)
            note_rule(costs, &transition_bundle(commands, transition, j)->commands,
                      model->clocking.is_continuous ? transition->rate : NO_ID, variable, &drift);
    }
    return drift;
}

double steps_to_cross(const Costs *costs, uint32_t index) {
    const Variable *variable = &costs->model->variables.items[index];
    const Drift drift = drift_of(costs, index);
    const double range = (double)(variable->high - variable->low);
    const double pull = fabs(drift.up - drift.down);
    const double way = (double)(drift.up > drift.down ? variable->high - variable->initial
                                                      : variable->initial - variable->low);
    if (drift.up + drift.down == 0)
        return 0;
    // A walk settles where it is pulled to, or else spreads over its whole range.
    return fmin(way / pull + (drift.up + drift.down) / (pull * pull),
                range * range / fmin(drift.up, drift.down));
}

double cost_of_variable(const Costs *costs, uint32_t variable, bool is_up) {
    const Drift drift = drift_of(costs, variable);
    const double doing = is_up ? drift.up : drift.down;
    const double undoing = is_up ? drift.down : drift.up;
    return doing > 0 ? fmax(cost_of_odds(costs, doing, undoing), USUAL_COST) : USUAL_COST;
}

double cost_of_call(const Part *queue, bool is_up) {
    const double cost = (is_up ? -1 : 1) * log(queue->queue.load);
    return isfinite(cost) && cost > 0 ? fmax(cost, LEAST_COST) : USUAL_COST;
}

// Returns whether any path got cheaper.
static bool relax(const Costs *costs, const Element *element, uint32_t from, bool is_towards,
                  double *paths) {
    bool is_cheaper = false;
    for (uint32_t i = 0; i < element->rules[from].count; i++) {
        const Branch *branch = &element->rules[from].items[i];
        for (uint32_t j = 0; j < branch->choices.count; j++) {
            const Choice *choice = &branch->choices.items[j];
            const double known = paths[is_towards ? choice->target : from];
            double *path = &paths[is_towards ? from : choice->target];
            const double cost =
                known < *path ? known + cost_of_choice(costs, element, choice) : *path;
            is_cheaper |= cost < *path;
            *path = fmin(*path, cost);
        }
    }
    return is_cheaper;
}

double *costs_of_paths(Arena *arena, const Costs *costs, const Element *element, uint32_t state,
                       bool is_towards) {
    const uint32_t count = element->state_count;
    double *paths = NEW_ARRAY(arena, double, count);
    for (uint32_t i = 0; i < count; i++)
        paths[i] = i == state ? 0 : HOPELESS_COST;
    for (bool is_cheaper = true; is_cheaper;) {
        is_cheaper = false;
        for (uint32_t i = 0; i < count; i++)
            is_cheaper |= relax(costs, element, is_towards ? count - 1 - i : i, is_towards, paths);
    }
    return paths;
}
