// Lowers a checked model to the step circuit.
#include "support/bits.h"
#include "translator/circuit/lowering.h"
#include "translator/circuit/portion.h"

#include <stdlib.h>

void fault_when(Lowering *lowering, NodeId active, NodeId wrong) {
    Builder *builder = &lowering->builder;
    Circuit *circuit = builder->circuit;
    Block *block = builder->block == SHARED ? &circuit->shared : &circuit->blocks[builder->block];
    block->fault = node_or(builder, block->fault, node_and(builder, active, wrong));
}

NodeId lower_restart(Lowering *lowering, ExprId restart) {
    Builder *builder = &lowering->builder;
    const uint32_t block = builder->block;
    builder->block = SHARED;
    const NodeId holds = lower_expression(lowering, restart).bits;
    const NodeId node =
        node_label(builder, node_and(builder, holds, lowering->time_passes), "restart", NULL, NULL);
    builder->block = block;
    return node;
}

static NodeId lower_rise(Lowering *lowering, uint32_t counter, NodeId holds) {
    Builder *builder = &lowering->builder;
    Circuit *circuit = builder->circuit;
    // The history starts at 1: a condition that holds from the start has not turned true.
    const Register history = {
        .kind = REGISTER_HISTORY, .block = SHARED, .index = counter, .width = 1, .initial = 1};
    LIST_PUSH(lowering->arena, circuit->registers, history);
    circuit->shared.register_count++;
    const NodeId held = node_register(builder, circuit->registers.count - 1);
    const NodeId next = node_select(builder, lowering->time_passes, holds, held);
    circuit->registers.items[circuit->registers.count - 1].next = next;
    return node_and(builder, next, node_not(builder, held));
}

static NodeId lower_counter(Lowering *lowering, uint32_t index) {
    Builder *builder = &lowering->builder;
    const Counter *counter = &lowering->model->counters.items[index];
    const Value value = lower_expression(lowering, counter->value);
    node_label(builder, value.bits, counter_name(lowering->arena, lowering->model, index), NULL,
               NULL);
    fault_when(lowering, NODE_TRUE, value.undefined);
    if (counter->kind == COUNTER_RISES)
        return lower_rise(lowering, index, value.bits);
    const uint32_t width = bits_for(counter->largest);
    const NodeId amount = node_with_constant(
        builder, NODE_ADD, value_resized(lowering, value, width), (uint64_t)-counter->base);
    const NodeId counts = counter->kind == COUNTER_SUM ? lowering->time_passes : NODE_TRUE;
    return node_select(builder, counts, amount, node_constant(builder, width, 0));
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
        declare_element(&lowering);
    *block = SHARED;
    lower_network_state(&lowering);
    lower_commands(&lowering);
    for (*block = 0; *block < model->elements.count; ++*block)
        lower_element(&lowering);
    *block = SHARED;
    lower_network(&lowering);
    circuit->shared.first_register = circuit->registers.count;
    circuit->amounts = NEW_ARRAY(arena, NodeId, model->counters.count);
    for (uint32_t i = 0; i < model->counters.count; i++)
        circuit->amounts[i] = lower_counter(&lowering, i);
    const Portion whole = portion_whole(arena, circuit, true);
    circuit->uses = NEW_ARRAY(arena, uint32_t, circuit->nodes.count);
    portion_count_uses(circuit, &whole, circuit->uses);
}

static Circuit *lower(const Model *model, const Tuning *tuning, Error *error) {
    Circuit *circuit = calloc(1, sizeof *circuit);
    if (!circuit) {
        error_out_of_memory(error);
        return NULL;
    }
    circuit->model = model;
    circuit->tuning = tuning;
    if (arena_try(&circuit->arena, error, lower_model, circuit))
        return circuit;
    circuit_free(circuit);
    return NULL;
}

Circuit *circuit_lower(const Model *model, Error *error) {
    return lower(model, NULL, error);
}

static void release(void *circuit) {
    circuit_free(circuit);
}

const Circuit *circuit_lower_into(Arena *arena, const Model *model, const Tuning *tuning) {
    return arena_own(arena, lower(model, tuning, arena->error), release);
}

void circuit_free(Circuit *circuit) {
    if (circuit)
        arena_free(&circuit->arena);
    free(circuit);
}
