// Lowers the pick of a transition, and finds when each assignment of the commands is made.
#include "support/bits.h"
#include "translator/circuit/lowering.h"

// All assignments of one value to one variable.
typedef struct {
    uint32_t variable;
    ExprId value;
    uint32_t write; // in its element's list
} Alike;

typedef struct {
    Lowering *lowering;
    Builder *builder;
    const Commands *commands;
    Pool alike;
    NodeId *fires; // for each bundle
} Picker;

// Where a guard is undefined, an earlier one holds or the step is a fault.
static NodeId surely(const Picker *picker, ExprId condition) {
    const Value value = lower_expression(picker->lowering, condition);
    return node_and(picker->builder, value.bits, node_not(picker->builder, value.undefined));
}

static NodeId pick_in_continuous_time(const Picker *picker, Value total) {
    Builder *builder = picker->builder;
    const Commands *commands = picker->commands;
    const NodeId draw = node_draw(builder, commands->draw);
    NodeId pick = node_resize(builder, draw, commands->bits, false);
    for (uint32_t bits = commands->bits; bits-- > commands->least_bits;) {
        const Value limit = value_constant(picker->lowering, INT64_C(1) << bits);
        const NodeId shorter = node_resize(builder, draw, bits, false);
        pick = node_select(builder, value_less(picker->lowering, total, limit),
                           node_resize(builder, shorter, commands->bits, false), pick);
    }
    return pick;
}

// It is left 2^32 times too large.
static NodeId pick_in_discrete_time(const Picker *picker, Value total) {
    Builder *builder = picker->builder;
    const uint32_t width = 32 + range_width(0, total.high);
    const NodeId draw = node_draw(builder, picker->commands->draw);
    return node_binary(builder, NODE_MULTIPLY, node_resize(builder, draw, width, false),
                       value_resized(picker->lowering, total, width));
}

static NodeId lower_pick(const Picker *picker, Value total) {
    if (picker->commands->draw == NO_ID)
        return NO_ID;
    const NodeId pick = picker->lowering->model->clocking.is_continuous
                            ? pick_in_continuous_time(picker, total)
                            : pick_in_discrete_time(picker, total);
    return node_label(picker->builder, pick, "pick", NULL, NULL);
}

static NodeId is_below_end(const Picker *picker, NodeId pick, uint32_t lane) {
    Builder *builder = picker->builder;
    const bool is_continuous = picker->lowering->model->clocking.is_continuous;
    if (!is_continuous && lane + 1 == picker->commands->lanes.count)
        return NODE_TRUE;
    const Value end = lower_expression(picker->lowering, picker->commands->lanes.items[lane].end);
    const NodeId wide = value_resized(picker->lowering, end, node_width(builder, pick));
    const NodeId scaled =
        is_continuous ? wide : node_with_constant(builder, NODE_MULTIPLY, wide, UINT64_C(1) << 32);
    return node_binary(builder, NODE_LESS, pick, scaled);
}

static void fire_lane(const Picker *picker, const Lane *lane, NodeId is_picked) {
    Builder *builder = picker->builder;
    for (uint32_t i = 0; i < lane->transitions.count; i++) {
        const Transition *transition =
            &picker->commands->transitions.items[lane->transitions.items[i]];
        const char *name = transition->action[0]
                               ? transition->action
                               : transition_bundle(picker->commands, transition, 0)->module;
        const NodeId enabled =
            node_label(builder, surely(picker, transition->enabled), name, "enabled", NULL);
        const NodeId fires =
            node_label(builder, node_and(builder, is_picked, enabled), name, "fires", NULL);
        for (uint32_t j = 0; j < transition->bundles.count; j++) {
            NodeId *bundle = &picker->fires[transition->bundles.items[j]];
            *bundle = node_or(builder, *bundle, fires);
        }
    }
}

static void add_write(Picker *picker, const Assignment *assignment, NodeId taken) {
    Lowering *lowering = picker->lowering;
    const Expr *value = expr_at(&lowering->model->exprs, assignment->value);
    if (value->op == OP_VARIABLE && value->operands[0] == assignment->variable)
        return;
    const uint32_t element = lowering->model->variables.items[assignment->variable].element;
    Writes *writes = &lowering->writes[element];
    const Alike fresh = {assignment->variable, assignment->value, writes->count};
    const uint32_t index = pool_intern(&picker->alike, &fresh);
    const uint32_t write = ((const Alike *)picker->alike.items)[index].write;
    if (write == writes->count)
        LIST_PUSH(lowering->arena, *writes, ((Write){assignment, NODE_FALSE}));
    writes->items[write].taken = node_or(picker->builder, writes->items[write].taken, taken);
}

static void lower_command(Picker *picker, const Bundle *bundle, const Branch *command,
                          NodeId active) {
    Lowering *lowering = picker->lowering;
    NodeId *drawn = NEW_ARRAY(lowering->arena, NodeId, command->choices.count);
    drawn[0] = NODE_TRUE;
    if (!lowering->model->clocking.is_continuous)
        fault_when(lowering, active,
                   lower_choices(lowering, command, bundle->draw, bundle->module, NULL, drawn));
    for (uint32_t i = 0; i < command->choices.count; i++) {
        const Choice *update = &command->choices.items[i];
        const NodeId taken = node_and(picker->builder, active, drawn[i]);
        for (uint32_t j = 0; j < update->assignments.count; j++)
            add_write(picker, &update->assignments.items[j], taken);
    }
}

static void lower_bundle(Picker *picker, const Bundle *bundle, NodeId fires) {
    for (uint32_t i = 0; i < bundle->commands.count && fires != NODE_FALSE; i++) {
        const Branch *command = &bundle->commands.items[i];
        const NodeId guard =
            bundle->commands.count == 1 ? NODE_TRUE : surely(picker, command->guard);
        lower_command(picker, bundle, command, node_and(picker->builder, fires, guard));
    }
}

static void lower_copy(Picker *picker, ExprId restart) {
    Lowering *lowering = picker->lowering;
    Builder *builder = picker->builder;
    const Commands *commands = picker->commands;
    // In this order, the long chain of sums needs no deep recursion.
    for (uint32_t i = 0; i < commands->lanes.count; i++)
        lower_expression(lowering, commands->lanes.items[i].end);
    const Value total = lower_expression(lowering, commands->total);
    const NodeId restarts = lower_restart(lowering, restart);
    const NodeId rests = lower_expression(lowering, commands->rests).bits;
    const NodeId moves = node_not(builder, node_or(builder, restarts, rests));
    const NodeId pick = lower_pick(picker, total);
    fault_when(lowering, moves, total.undefined);
    NodeId is_earlier = NODE_FALSE;
    for (uint32_t i = 0; i < commands->lanes.count; i++) {
        const NodeId is_below = is_below_end(picker, pick, i);
        const NodeId is_within = node_and(builder, is_below, node_not(builder, is_earlier));
        fire_lane(picker, &commands->lanes.items[i], node_and(builder, moves, is_within));
        is_earlier = is_below;
    }
    for (uint32_t i = 0; i < commands->bundles.count; i++)
        lower_bundle(picker, &commands->bundles.items[i], picker->fires[i]);
}

void lower_commands(Lowering *lowering) {
    const Model *model = lowering->model;
    lowering->writes = NEW_ARRAY(lowering->arena, Writes, model->elements.count);
    for (uint32_t copy = 0; copy < model->commands.count; copy++) {
        const Commands *commands = &model->commands.items[copy];
        Picker picker = {lowering, &lowering->builder, commands,
                         pool_make(lowering->arena, sizeof(Alike), offsetof(Alike, write)),
                         NEW_ARRAY(lowering->arena, NodeId, commands->bundles.count)};
        lower_copy(&picker, copy_restart(model, copy));
    }
}
