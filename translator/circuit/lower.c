// Lowers a checked model's elements and counters to the step circuit.
#include "support/bits.h"
#include "translator/circuit/lowering.h"
#include "translator/model/weights.h"

#include <stdlib.h>
#include <string.h>

static Register *register_at(Lowering *lowering, uint32_t index) {
    return &lowering->builder.circuit->registers.items[index];
}

static Block *present_block(Lowering *lowering) {
    Circuit *circuit = lowering->builder.circuit;
    const uint32_t block = lowering->builder.block;
    return block == SHARED ? &circuit->shared : &circuit->blocks[block];
}

static const Element *present_element(const Lowering *lowering) {
    return &lowering->model->elements.items[lowering->builder.block];
}

static void fault_when(Lowering *lowering, NodeId active, NodeId wrong) {
    Block *block = present_block(lowering);
    const NodeId fault = node_and(&lowering->builder, active, wrong);
    block->fault = node_or(&lowering->builder, block->fault, fault);
}

static void add_register(Lowering *lowering, Register added) {
    added.block = lowering->builder.block;
    added.initial &= bits_mask(added.width);
    LIST_PUSH(lowering->arena, lowering->builder.circuit->registers, added);
    present_block(lowering)->register_count++;
}

static void declare_registers(Lowering *lowering) {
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

// The thresholds, and then whether the weights are wrong.
static void fill_threshold_row(const Tabulation *tabulation, const double *weights, uint64_t *row) {
    const uint32_t count = tabulation->root_count;
    const bool valid = weights_check(weights, count).verdict == WEIGHTS_VALID;
    memset(row, 0, count * sizeof *row);
    if (valid)
        weights_to_thresholds(weights, count, (uint32_t)tabulation->parameters[0], row);
    row[count - 1] = !valid;
}

static const NodeId *lower_thresholds(Lowering *lowering, const Branch *branch, uint32_t bits) {
    static const NodeId ALWAYS_RIGHT[] = {NODE_FALSE};
    const uint32_t count = branch->choices.count;
    if (count == 1 && branch->choices.items[0].weight == EXPR_TRUE)
        return ALWAYS_RIGHT;
    ExprId *weights = NEW_ARRAY(lowering->arena, ExprId, count);
    for (uint32_t i = 0; i < count; i++)
        weights[i] = branch->choices.items[i].weight;
    const Tabulation tabulation = {weights,
                                   count,
                                   NO_ID,
                                   count,
                                   fill_threshold_row,
                                   {bits, 0},
                                   branch->choices.items[0].place};
    return lower_table(lowering, &tabulation);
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

static NodeId draw_is_below(Lowering *lowering, NodeId threshold, uint32_t bits) {
    Builder *builder = &lowering->builder;
    const NodeId widened = node_resize(builder, threshold, bits, false);
    return node_binary(builder, NODE_LESS, node_draw(builder, bits), widened);
}

static void lower_branch(Lowering *lowering, const Branch *branch, uint32_t state, NodeId active) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const char *from = element->state_names[state];
    const uint32_t bits = 32 * element->stream_count;
    const uint32_t last = branch->choices.count - 1;
    const NodeId *thresholds = lower_thresholds(lowering, branch, bits);
    fault_when(lowering, active, node_label(builder, thresholds[last], from, "bad", "weights"));
    NodeId below_previous = NODE_FALSE;
    for (uint32_t i = 0; i <= last; i++) {
        const Choice *choice = &branch->choices.items[i];
        const char *to = element->state_names[choice->target];
        NodeId below = NODE_TRUE;
        if (i < last) {
            const NodeId threshold = node_label(builder, thresholds[i], from, to, "threshold");
            below =
                node_label(builder, draw_is_below(lowering, threshold, bits), from, "draws", to);
        }
        const NodeId drawn = node_and(builder, node_not(builder, below_previous), below);
        const NodeId taken = node_label(builder, node_and(builder, active, drawn), from, "to", to);
        move_to(lowering, choice->target, taken);
        for (uint32_t j = 0; j < choice->assignments.count; j++)
            lower_assignment(lowering, &choice->assignments.items[j], taken);
        below_previous = below;
    }
}

static void lower_rule(Lowering *lowering, uint32_t state) {
    Builder *builder = &lowering->builder;
    const Element *element = present_element(lowering);
    const Rule *rule = &element->rules[state];
    const char *name = element->state_names[state];
    NodeId undecided = node_register(builder, present_block(lowering)->first_register + state);
    for (uint32_t i = 0; i < rule->count; i++) {
        const Value guard = lower_expression(lowering, rule->items[i].guard);
        node_label(builder, guard.bits, name, "guard", NULL);
        fault_when(lowering, undecided, node_label(builder, guard.undefined, name, "bad", "guard"));
        lower_branch(lowering, &rule->items[i], state, node_and(builder, undecided, guard.bits));
        undecided = node_and(builder, undecided, node_not(builder, guard.bits));
    }
    move_to(lowering, state, node_label(builder, undecided, name, "stays", NULL));
}

static void lower_element(Lowering *lowering) {
    const Element *element = present_element(lowering);
    const Block *block = present_block(lowering);
    for (uint32_t i = element->state_count; i < block->register_count; i++) {
        const uint32_t index = block->first_register + i;
        register_at(lowering, index)->next = node_register(&lowering->builder, index);
    }
    for (uint32_t state = 0; state < element->state_count; state++)
        lower_rule(lowering, state);
}

static NodeId lower_counter(Lowering *lowering, uint32_t index) {
    Builder *builder = &lowering->builder;
    const Counter *counter = &lowering->model->counters.items[index];
    const Value value = lower_expression(lowering, counter->value);
    node_label(builder, value.bits, lowering->model->measures.items[counter->measure].name, NULL,
               NULL);
    fault_when(lowering, NODE_TRUE, value.undefined);
    if (counter->kind == COUNTER_SUM) {
        const NodeId bits = value_resized(lowering, value, bits_for(counter->largest));
        return node_with_constant(builder, NODE_ADD, bits, (uint64_t)-counter->base);
    }
    // The history starts at 1: a condition that holds from the start has not turned true.
    const Register history = {
        .kind = REGISTER_HISTORY, .index = index, .width = 1, .initial = 1, .next = value.bits};
    add_register(lowering, history);
    const NodeId held = node_register(builder, builder->circuit->registers.count - 1);
    return node_and(builder, value.bits, node_not(builder, held));
}

static void count_uses(Circuit *circuit) {
    uint32_t *uses = NEW_ARRAY(&circuit->arena, uint32_t, circuit->nodes.count);
    for (uint32_t i = 0; i < circuit->registers.count; i++)
        uses[circuit->registers.items[i].next]++;
    for (uint32_t i = 0; i < circuit->model->elements.count; i++)
        uses[circuit->blocks[i].fault]++;
    for (uint32_t i = 0; i < circuit->model->counters.count; i++)
        uses[circuit->amounts[i]]++;
    uses[circuit->shared.fault]++;
    for (NodeId id = circuit->nodes.count; id-- > 0;) {
        const NodeId *operands = node_at(circuit, id)->operands;
        for (uint32_t i = 0; uses[id] > 0 && i < MAX_OPERANDS && operands[i] != NO_ID; i++)
            uses[operands[i]]++;
    }
    circuit->uses = uses;
}

static void lower_model(void *context) {
    Circuit *circuit = context;
    const Model *model = circuit->model;
    Arena *arena = &circuit->arena;
    Lowering lowering = {.builder = builder_start(circuit),
                         .arena = arena,
                         .model = model,
                         .lowered = lowered_values(arena),
                         .tabulated = map_make(arena),
                         .table_contents = map_make(arena)};
    uint32_t *block = &lowering.builder.block;
    circuit->blocks = NEW_ARRAY(arena, Block, model->elements.count);
    for (*block = 0; *block < model->elements.count; ++*block)
        declare_registers(&lowering);
    for (*block = 0; *block < model->elements.count; ++*block)
        lower_element(&lowering);
    *block = SHARED;
    circuit->shared.first_register = circuit->registers.count;
    circuit->amounts = NEW_ARRAY(arena, NodeId, model->counters.count);
    for (uint32_t i = 0; i < model->counters.count; i++)
        circuit->amounts[i] = lower_counter(&lowering, i);
    count_uses(circuit);
}

Circuit *circuit_lower(const Model *model, Error *error) {
    Circuit *circuit = calloc(1, sizeof *circuit);
    if (!circuit) {
        error_out_of_memory(error);
        return NULL;
    }
    circuit->model = model;
    if (arena_try(&circuit->arena, error, lower_model, circuit))
        return circuit;
    circuit_free(circuit);
    return NULL;
}

void circuit_free(Circuit *circuit) {
    if (circuit)
        arena_free(&circuit->arena);
    free(circuit);
}
