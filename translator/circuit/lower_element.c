// Lowers an element's state machine.
#include "support/bits.h"
#include "translator/circuit/lowering.h"

static Register *register_at(Lowering *lowering, uint32_t index) {
    return &lowering->builder.circuit->registers.items[index];
}

static Block *present_block(Lowering *lowering) {
    return &lowering->builder.circuit->blocks[lowering->builder.block];
}

static const Element *present_element(const Lowering *lowering) {
    return &lowering->model->elements.items[lowering->builder.block];
}

static void add_register(Lowering *lowering, Register added) {
    added.block = lowering->builder.block;
    added.initial &= bits_mask(added.width);
    LIST_PUSH(lowering->arena, lowering->builder.circuit->registers, added);
    present_block(lowering)->register_count++;
}

void declare_element(Lowering *lowering) {
    const Element *element = present_element(lowering);
    present_block(lowering)->first_register = lowering->builder.circuit->registers.count;
    for (uint32_t state = 0; state < element->state_count; state++) {
        add_register(lowering, (Register){.kind = REGISTER_STATE,
                                          .index = state,
                                          .width = 1,
                                          .initial = state == 0,
                                          .next = NODE_FALSE});
    }
    for (uint32_t i = 0; i < element->variable_count; i++) {
        const Variable *variable = &lowering->model->variables.items[element->first_variable + i];
        add_register(lowering, (Register){.kind = REGISTER_VARIABLE,
                                          .index = element->first_variable + i,
                                          .width = range_width(variable->low, variable->high),
                                          .initial = (uint64_t)variable->initial});
    }
}

static void lower_assignment(Lowering *lowering, const Assignment *assignment, NodeId taken) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const Variable *variable = &lowering->model->variables.items[assignment->variable];
    const Value value = expr_at(&lowering->model->exprs, assignment->value)->is_whole
                            ? lower_expression(lowering, assignment->value)
                            : lower_by_table(lowering, assignment->value, variable->low,
                                             variable->high, assignment->place);
    node_label(builder, value.bits, "new", variable->name, NULL);
    const NodeId too_low = value_less(lowering, value, value_constant(lowering, variable->low));
    const NodeId too_high = value_less(lowering, value_constant(lowering, variable->high), value);
    const NodeId outside = node_or(builder, too_low, too_high);
    fault_when(lowering, taken, node_or(builder, value.undefined, outside));
    const uint32_t offset = element->state_count + assignment->variable - element->first_variable;
    Register *target = register_at(lowering, present_block(lowering)->first_register + offset);
    const NodeId bits = value_resized(lowering, value, target->width);
    target->next = node_select(builder, taken, bits, target->next);
}

static void move_to(Lowering *lowering, uint32_t state, NodeId when) {
    Register *target = register_at(lowering, present_block(lowering)->first_register + state);
    target->next = node_or(&lowering->builder, target->next, when);
}

static const ExprId *weights_of(Lowering *lowering, const Branch *branch) {
    ExprId *weights = NEW_ARRAY(lowering->arena, ExprId, branch->choices.count);
    for (uint32_t i = 0; i < branch->choices.count; i++)
        weights[i] = branch->choices.items[i].weight;
    return weights;
}

NodeId lower_choices(Lowering *lowering, const Branch *branch, uint32_t draw, const char *from,
                     const char *const *state_names, NodeId *drawn) {
    Builder *builder = &lowering->builder;
    const uint32_t last = branch->choices.count - 1;
    const NodeId *thresholds =
        lower_thresholds(lowering, weights_of(lowering, branch), last + 1,
                         model_draw_bits(lowering->model, draw), branch->choices.items[0].place);
    NodeId below_previous = NODE_FALSE;
    for (uint32_t i = 0; i <= last; i++) {
        const char *to = state_names ? state_names[branch->choices.items[i].target] : "update";
        NodeId below = NODE_TRUE;
        if (i < last) {
            const NodeId threshold = node_label(builder, thresholds[i], from, to, "threshold");
            below =
                node_label(builder, node_draw_below(builder, draw, threshold), from, "draws", to);
        }
        drawn[i] = node_and(builder, node_not(builder, below_previous), below);
        below_previous = below;
    }
    return thresholds[last];
}

// The same for rates. The ranges differ from element to element, so they are tested in the shared
// logic, which lets an array keep one module.
static NodeId draw_by_rate(Lowering *lowering, const Branch *branch, const char *from,
                           NodeId *drawn) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const uint32_t block = builder->block;
    const uint32_t count = branch->choices.count;
    const uint32_t draw = lowering->model->clocking.draw;
    builder->block = SHARED;
    const NodeId *ends = lower_rates(lowering, weights_of(lowering, branch), count,
                                     element->first_draw, branch->place);
    NodeId start = draw == NO_ID ? NO_ID : node_threshold(builder, draw, element->first_draw);
    for (uint32_t i = 0; i < count && draw != NO_ID; start = ends[i++]) {
        const NodeId is_before = node_draw_below(builder, draw, start);
        const NodeId is_within = node_and(builder, node_not(builder, is_before),
                                          node_draw_below(builder, draw, ends[i]));
        drawn[i] = node_and(builder, is_within, lowering->time_passes);
    }
    builder->block = block;
    for (uint32_t i = 0; i < count; i++) {
        const char *to = element->state_names[branch->choices.items[i].target];
        drawn[i] = node_label(builder, node_input(builder, drawn[i]), from, "draws", to);
    }
    return node_input(builder, ends[count]);
}

static void lower_branch(Lowering *lowering, const Branch *branch, uint32_t state, NodeId active) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const char *from = element->state_names[state];
    NodeId *drawn = NEW_ARRAY(lowering->arena, NodeId, branch->choices.count);
    const NodeId is_wrong = element->has_rates ? draw_by_rate(lowering, branch, from, drawn)
                                               : lower_choices(lowering, branch, element->draw,
                                                               from, element->state_names, drawn);
    fault_when(lowering, active, node_label(builder, is_wrong, from, "bad", "weights"));
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        const Choice *choice = &branch->choices.items[i];
        const char *to = element->state_names[choice->target];
        const NodeId taken =
            node_label(builder, node_and(builder, active, drawn[i]), from, "to", to);
        move_to(lowering, choice->target, taken);
        for (uint32_t j = 0; j < choice->assignments.count; j++)
            lower_assignment(lowering, &choice->assignments.items[j], taken);
    }
    if (element->has_rates) {
        const NodeId moves = node_any(builder, drawn, branch->choices.count);
        move_to(lowering, state, node_and(builder, active, node_not(builder, moves)));
    }
}

static void lower_rule(Lowering *lowering, uint32_t state, NodeId moves, NodeId rests) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const Rule *rule = &element->rules[state];
    const char *name = element->state_names[state];
    const NodeId is_in = node_register(builder, present_block(lowering)->first_register + state);
    NodeId undecided = node_and(builder, is_in, moves);
    move_to(lowering, state, node_and(builder, is_in, rests));
    for (uint32_t i = 0; i < rule->count; i++) {
        const Value guard = lower_expression(lowering, rule->items[i].guard);
        node_label(builder, guard.bits, name, "guard", NULL);
        fault_when(lowering, undecided, node_label(builder, guard.undefined, name, "bad", "guard"));
        lower_branch(lowering, &rule->items[i], state, node_and(builder, undecided, guard.bits));
        undecided = node_and(builder, undecided, node_not(builder, guard.bits));
    }
    move_to(lowering, state, node_label(builder, undecided, name, "stays", NULL));
}

static void start_again(Lowering *lowering, NodeId restart) {
    Builder *builder = &lowering->builder;
    const Block *block = present_block(lowering);
    move_to(lowering, 0, restart);
    for (uint32_t i = present_element(lowering)->state_count; i < block->register_count; i++) {
        Register *held = register_at(lowering, block->first_register + i);
        held->next = node_select(builder, restart,
                                 node_constant(builder, held->width, held->initial), held->next);
    }
}

void lower_element(Lowering *lowering) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const Block *block = present_block(lowering);
    for (uint32_t i = element->state_count; i < block->register_count; i++) {
        const uint32_t index = block->first_register + i;
        register_at(lowering, index)->next = node_register(builder, index);
    }
    const ExprId condition = element_restart(lowering->model, builder->block);
    const NodeId restart = node_input(builder, lower_restart(lowering, condition));
    const NodeId rests = element->has_rates
                             ? NODE_FALSE
                             : node_not(builder, node_input(builder, lowering->time_passes));
    const NodeId moves = node_not(builder, node_or(builder, restart, rests));
    for (uint32_t state = 0; state < element->state_count; state++)
        lower_rule(lowering, state, moves, rests);
    const Writes *writes = &lowering->writes[builder->block];
    for (uint32_t i = 0; i < writes->count; i++)
        lower_assignment(lowering, writes->items[i].assignment,
                         node_input(builder, writes->items[i].taken));
    start_again(lowering, restart);
}
