// A transition's reward is counted in the state before it, times its rate or its chance. That
// leaves every mean as it is, and a deadlock, which has no transition, earns none.
#include "support/near.h"
#include "translator/model/transitions.h"
#include "translator/prism/elaborator.h"

#include <string.h>

static const RewardsSyntax *rewards_named(const Elaborator *elaborator, const Syntax *label) {
    const PrismTree *tree = elaborator->tree;
    Near near = near_start(label->name);
    for (uint32_t i = 0; i < tree->rewards.count; i++) {
        const char *name = tree->rewards.items[i].name.text;
        if (name && strcmp(name, label->name) == 0)
            return &tree->rewards.items[i];
        if (name)
            near_offer(&near, name);
    }
    fail_at(elaborator->arena, label->place, "the model has no rewards \"%s\"%s", label->name,
            near_hint(&near));
}

const RewardsSyntax *rewards_picked(Elaborator *elaborator, const Syntax *query) {
    const Syntax *pick = query->rewards;
    if (pick && pick->kind == SYNTAX_LABEL)
        return rewards_named(elaborator, pick);
    const double number =
        pick ? constant_as(elaborator, pick, TYPE_INT, "the number of the rewards") : 1;
    if (number < 1 || number > elaborator->tree->rewards.count)
        fail_at(elaborator->arena, query->place, "the model has no rewards block number %.0f",
                number);
    return &elaborator->tree->rewards.items[(uint32_t)number - 1];
}

// The rates of the action's enabled transitions together; in discrete time, their number.
static ExprId flow_of_action(Elaborator *elaborator, const Name *action) {
    Model *model = elaborator->model;
    const Commands *commands = model->commands.items;
    if (action->text[0] &&
        map_get(&elaborator->actions, action->text, strlen(action->text)) == NO_ID)
        fail_at(elaborator->arena, action->place, "no module has the action '%s'", action->text);
    spend_work(elaborator, commands->transitions.count, action->place);
    IdList flows = {0};
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        const Transition *transition = &commands->transitions.items[i];
        if (strcmp(transition->action, action->text) == 0)
            LIST_PUSH(elaborator->arena, flows, transition_flow(model, transition));
    }
    return expr_join(elaborator->exprs, OP_ADD, &flows, &action->place);
}

static ExprId earned_by(Elaborator *elaborator, const RewardSyntax *item) {
    Exprs *exprs = elaborator->exprs;
    const Place *place = &item->value->place;
    const ExprId guard = value_as(elaborator, item->guard, TYPE_BOOL, "a reward's guard");
    const ExprId value = value_as(elaborator, item->value, TYPE_DOUBLE, "a reward");
    ExprId earned = expr_select(exprs, guard, value, EXPR_FALSE, place);
    if (!item->action.text)
        return earned;
    const ExprId flow = flow_of_action(elaborator, &item->action);
    if (expr_at(exprs, earned)->may_be_undefined)
        earned = expr_select(exprs, expr_truth(exprs, flow, place), earned, EXPR_FALSE, place);
    return expr_binary(exprs, OP_MULTIPLY, flow, earned, place);
}

ExprId rewards_value(Elaborator *elaborator, const RewardsSyntax *rewards, bool with_transitions) {
    Exprs *exprs = elaborator->exprs;
    const Place *place = &rewards->name.place;
    IdList of_states = {0};
    IdList of_transitions = {0};
    for (uint32_t i = 0; i < rewards->items.count; i++) {
        const RewardSyntax *item = &rewards->items.items[i];
        IdList *list = item->action.text ? &of_transitions : &of_states;
        if (with_transitions || !item->action.text)
            LIST_PUSH(elaborator->arena, *list, earned_by(elaborator, item));
    }
    ExprId moving = expr_join(exprs, OP_ADD, &of_transitions, place);
    const Commands *commands = elaborator->model->commands.items;
    if (!elaborator->tree->is_continuous && commands->lanes.count > 1 && moving != EXPR_FALSE) {
        const ExprId enabled = expr_binary(exprs, OP_MAX, commands->total, EXPR_TRUE, place);
        moving = expr_binary(exprs, OP_DIVIDE, moving, enabled, place);
    }
    return expr_binary(exprs, OP_ADD, expr_join(exprs, OP_ADD, &of_states, place), moving, place);
}
