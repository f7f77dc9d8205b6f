#include "translator/circuit/portion.h"

#include <string.h>

Portion portion_empty(Arena *arena, const Circuit *circuit) {
    return (Portion){.has_element = NEW_ARRAY(arena, bool, circuit->model->elements.count),
                     .has_cell = NEW_ARRAY(arena, bool, circuit->cells.count),
                     .has_counter = NEW_ARRAY(arena, bool, circuit->model->counters.count),
                     .is_imported = NEW_ARRAY(arena, bool, circuit->nodes.count)};
}

Portion portion_whole(Arena *arena, const Circuit *circuit, bool has_cell_logic) {
    Portion portion = portion_empty(arena, circuit);
    memset(portion.has_element, true, circuit->model->elements.count);
    memset(portion.has_cell, true, circuit->cells.count);
    memset(portion.has_counter, true, circuit->model->counters.count);
    portion.has_fault = true;
    portion.has_cell_logic = has_cell_logic;
    return portion;
}

bool portion_has_register(const Portion *portion, const Register *held) {
    if (held->kind == REGISTER_CELL)
        return portion->has_cell_logic && portion->has_cell[held->index];
    return held->kind == REGISTER_HISTORY ? portion->has_counter[held->index]
                                          : portion->has_element[held->block];
}

static void count_roots(const Circuit *circuit, const Portion *portion, uint32_t *uses) {
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        const Register *held = &circuit->registers.items[i];
        uses[held->next] += portion_has_register(portion, held);
    }
    for (uint32_t i = 0; i < circuit->model->elements.count; i++)
        uses[circuit->blocks[i].fault] += portion->has_element[i];
    for (uint32_t i = 0; i < circuit->model->counters.count; i++)
        uses[circuit->amounts[i]] += portion->has_counter[i];
    for (uint32_t i = 0; i < circuit->cells.count; i++) {
        const IdList *inputs = &circuit->cells.items[i].inputs;
        for (uint32_t j = 0; j < inputs->count; j++)
            uses[inputs->items[j]] += portion->has_cell[i];
    }
    uses[circuit->shared.fault] += portion->has_fault;
}

void portion_count_uses(const Circuit *circuit, const Portion *portion, uint32_t *uses) {
    count_roots(circuit, portion, uses);
    for (NodeId id = circuit->nodes.count; id-- > 0;) {
        const Node *node = node_at(circuit, id);
        const bool is_given =
            portion->is_imported[id] || (node->op == NODE_OUTPUT && !portion->has_cell_logic);
        if (uses[id] == 0 || is_given)
            continue;
        for (uint32_t i = 0; i < MAX_OPERANDS && node->operands[i] != NO_ID; i++)
            uses[node->operands[i]]++;
    }
}
