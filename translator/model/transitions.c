#include "translator/model/transitions.h"

#include "translator/model/weights.h"

// A lane is a chain of selections, which must not get too deep.
enum { MAX_LANE_LENGTH = 256 };

typedef struct {
    Arena *arena;
    Exprs *exprs;
    Model *model;
    Commands *commands;
    Facts *facts;
    ExprId *guards; // these two for each bundle
    ExprId *idles;  // it is enabled, and would change nothing
} Completer;

static bool is_step_away(const Exprs *exprs, ExprId value, ExprId old) {
    const Expr *expr = expr_at(exprs, value);
    if (expr->op == OP_NOT)
        return expr->operands[0] == old;
    const bool moves = (expr->op == OP_ADD || expr->op == OP_SUBTRACT) && expr->operands[0] == old;
    return moves && expr_is_constant(exprs, expr->operands[1]) && expr->operands[1] != EXPR_FALSE;
}

static ExprId keeps_value(const Completer *completer, const Assignment *assignment) {
    const ExprId old = model_variable_value(completer->model, assignment->variable);
    if (assignment->value == old)
        return EXPR_TRUE;
    if (is_step_away(completer->exprs, assignment->value, old))
        return EXPR_FALSE;
    return expr_binary(completer->exprs, OP_EQUAL, old, assignment->value, assignment->place);
}

// It changes nothing, or has no chance.
static ExprId update_idles(const Completer *completer, ExprId guard, const Choice *update) {
    Exprs *exprs = completer->exprs;
    const bool has_chance = !completer->model->clocking.is_continuous;
    const ExprId is_impossible =
        has_chance ? expr_binary(exprs, OP_EQUAL, update->weight, EXPR_FALSE, update->place)
                   : EXPR_FALSE;
    IdList conditions = {0};
    for (uint32_t i = 0; i < update->assignments.count; i++) {
        const ExprId keeps = keeps_value(completer, &update->assignments.items[i]);
        if (facts_exclude(completer->facts, guard, keeps))
            return is_impossible;
        LIST_PUSH(completer->arena, conditions, keeps);
    }
    return expr_binary(exprs, OP_OR, is_impossible,
                       expr_join(exprs, OP_AND, &conditions, update->place), update->place);
}

// A command with wrong probabilities must be tried, so that the fault shows.
static void require_right_weights(const Completer *completer, const Branch *command,
                                  IdList *conditions) {
    Exprs *exprs = completer->exprs;
    const Place *place = command->place;
    ExprId sum = EXPR_FALSE;
    ExprId least = EXPR_TRUE;
    for (uint32_t i = 0; i < command->choices.count; i++) {
        sum = expr_binary(exprs, OP_ADD, sum, command->choices.items[i].weight, place);
        least = expr_binary(exprs, OP_MIN, least, command->choices.items[i].weight, place);
    }
    const ExprId order[][2] = {{expr_constant(exprs, -WEIGHT_SUM_TOLERANCE), least},
                               {expr_constant(exprs, 1 - 1.01 * WEIGHT_SUM_TOLERANCE), sum},
                               {sum, expr_constant(exprs, 1 + 1.01 * WEIGHT_SUM_TOLERANCE)}};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        LIST_PUSH(completer->arena, *conditions,
                  expr_binary(exprs, OP_LESS, order[i][0], order[i][1], place));
}

static ExprId idles(const Completer *completer, const Branch *command) {
    IdList conditions = {0};
    LIST_PUSH(completer->arena, conditions, command->guard);
    for (uint32_t i = 0; i < command->choices.count; i++) {
        const ExprId idle = update_idles(completer, command->guard, &command->choices.items[i]);
        if (idle == EXPR_FALSE)
            return EXPR_FALSE;
        LIST_PUSH(completer->arena, conditions, idle);
    }
    if (!completer->model->clocking.is_continuous)
        require_right_weights(completer, command, &conditions);
    return expr_join(completer->exprs, OP_AND, &conditions, command->place);
}

static void survey_bundle(const Completer *completer, uint32_t index) {
    const Rule *commands = &completer->commands->bundles.items[index].commands;
    const Place *place = commands->items[0].place;
    IdList guards = {0};
    IdList idle = {0};
    for (uint32_t i = 0; i < commands->count; i++) {
        LIST_PUSH(completer->arena, guards, commands->items[i].guard);
        LIST_PUSH(completer->arena, idle, idles(completer, &commands->items[i]));
    }
    completer->guards[index] = expr_join(completer->exprs, OP_OR, &guards, place);
    completer->idles[index] = expr_join(completer->exprs, OP_OR, &idle, place);
}

static ExprId in_every_bundle(const Completer *completer, const Transition *transition,
                              const ExprId *conditions) {
    IdList all = {0};
    for (uint32_t i = 0; i < transition->bundles.count; i++) {
        if (conditions[transition->bundles.items[i]] == EXPR_FALSE)
            return EXPR_FALSE;
        LIST_PUSH(completer->arena, all, conditions[transition->bundles.items[i]]);
    }
    return expr_join(completer->exprs, OP_AND, &all,
                     transition_place(completer->commands, transition));
}

static ExprId rate_of(const Completer *completer, const Transition *transition) {
    ExprId rate = EXPR_TRUE;
    for (uint32_t i = 0; i < transition->bundles.count; i++) {
        const Branch *first = transition_bundle(completer->commands, transition, i)->commands.items;
        rate = expr_binary(completer->exprs, OP_MULTIPLY, rate, first->choices.items[0].weight,
                           first->place);
    }
    return rate;
}

static bool fits_lane(const Completer *completer, const Lane *lane, ExprId enabled) {
    const Transition *transitions = completer->commands->transitions.items;
    bool fits = lane->transitions.count < MAX_LANE_LENGTH;
    for (uint32_t i = 0; fits && i < lane->transitions.count; i++)
        fits = facts_exclude(completer->facts, enabled,
                             transitions[lane->transitions.items[i]].enabled);
    return fits;
}

// The newest lane comes first, since the commands of a module tend to exclude one another.
static void put_in_lane(const Completer *completer, uint32_t transition) {
    Commands *commands = completer->commands;
    const ExprId enabled = commands->transitions.items[transition].enabled;
    uint32_t lane = facts_are_spent(completer->facts) ? 0 : commands->lanes.count;
    while (lane > 0 && !fits_lane(completer, &commands->lanes.items[lane - 1], enabled))
        lane--;
    if (lane == 0) {
        LIST_PUSH(completer->arena, commands->lanes, ((Lane){0}));
        lane = commands->lanes.count;
    }
    LIST_PUSH(completer->arena, commands->lanes.items[lane - 1].transitions, transition);
}

static void find_stops(const Completer *completer) {
    Commands *commands = completer->commands;
    Exprs *exprs = completer->exprs;
    const Place *place = NULL;
    IdList happen = {0};
    IdList change = {0};
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        const Transition *transition = &commands->transitions.items[i];
        place = transition_place(commands, transition);
        const ExprId has_rate = expr_truth(exprs, transition->rate, place);
        const ExprId happens = expr_binary(exprs, OP_AND, transition->enabled, has_rate, place);
        const ExprId idle = in_every_bundle(completer, transition, completer->idles);
        const ExprId moves = expr_unary(exprs, OP_NOT, idle, place);
        LIST_PUSH(completer->arena, happen, happens);
        LIST_PUSH(completer->arena, change, expr_binary(exprs, OP_AND, happens, moves, place));
    }
    commands->is_deadlock =
        expr_unary(exprs, OP_NOT, expr_join(exprs, OP_OR, &happen, place), place);
    commands->is_stuck = expr_unary(exprs, OP_NOT, expr_join(exprs, OP_OR, &change, place), place);
}

void lanes_add_up(Model *model) {
    Commands *commands = model->commands.items;
    commands->total = EXPR_FALSE;
    for (uint32_t i = 0; i < commands->lanes.count; i++) {
        Lane *lane = &commands->lanes.items[i];
        const Place *place = NULL;
        ExprId share = EXPR_FALSE;
        for (uint32_t j = lane->transitions.count; j-- > 0;) {
            const Transition *transition = &commands->transitions.items[lane->transitions.items[j]];
            place = transition_place(commands, transition);
            share =
                expr_select(&model->exprs, transition->enabled, transition->share, share, place);
        }
        commands->total = expr_binary(&model->exprs, OP_ADD, commands->total, share, place);
        lane->end = commands->total;
    }
}

void transitions_complete(Model *model, Facts *facts) {
    Arena *arena = &model->arena;
    Commands *commands = model->commands.items;
    const Completer completer = {arena,
                                 &model->exprs,
                                 model,
                                 commands,
                                 facts,
                                 NEW_ARRAY(arena, ExprId, commands->bundles.count),
                                 NEW_ARRAY(arena, ExprId, commands->bundles.count)};
    for (uint32_t i = 0; i < commands->bundles.count; i++)
        survey_bundle(&completer, i);
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        Transition *transition = &commands->transitions.items[i];
        transition->enabled = in_every_bundle(&completer, transition, completer.guards);
        transition->rate =
            model->clocking.is_continuous ? rate_of(&completer, transition) : EXPR_TRUE;
        transition->share = EXPR_TRUE;
        put_in_lane(&completer, i);
    }
    find_stops(&completer);
    commands->draw = NO_ID;
    if (!model->clocking.is_continuous)
        lanes_add_up(model);
}

ExprId transition_flow(Model *model, const Transition *transition) {
    return expr_select(&model->exprs, transition->enabled, transition->rate, EXPR_FALSE,
                       transition_place(model->commands.items, transition));
}
