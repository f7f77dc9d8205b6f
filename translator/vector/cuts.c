#include "translator/vector/cuts.h"

#include "support/bits.h"
#include "translator/vector/gates.h"

#include <xxhash.h>

enum {
    NEAR = 24,        // positions; a longer way to an operand varies from one member to the next
    CONTEXT = 8,      // gates that break a tie between cuts
    CONTEXT_BITS = 24 // of a cost; the rest count the values that cross
};

typedef struct {
    const KernelGate *gates;
    uint32_t *positions; // of each gate
    uint32_t *looks;     // of each position: what its gate is like, seen from nearby
    uint32_t *near_ends; // of each position: that of its last reader nearby, or 0
} Survey;

static uint32_t note_operand(Survey *survey, uint32_t reader, uint32_t operand) {
    const GateOp op = survey->gates[operand].op;
    if (gate_is_input(op))
        return NEAR + 1 + op;
    const uint32_t distance = reader - survey->positions[operand];
    if (distance > NEAR)
        return 0;
    survey->near_ends[survey->positions[operand]] = reader;
    return distance;
}

static void note_gate(Survey *survey, uint32_t position, uint32_t index) {
    const KernelGate *gate = &survey->gates[index];
    uint32_t look = gate->op;
    for (uint32_t i = 0; i < gate_operand_count(gate->op); i++)
        look = look << 8 | note_operand(survey, position, gate_operand(gate, i));
    survey->positions[index] = position;
    survey->looks[position] = look;
}

// A value that crosses a cut goes through memory, so the fewer the better.
static uint32_t cost_before(const Survey *survey, uint32_t position) {
    uint32_t crossing = 0;
    for (uint32_t back = 1; back <= min_u32(NEAR, position); back++)
        crossing += survey->near_ends[position - back] >= position;
    const uint64_t context = XXH3_64bits(survey->looks + position, CONTEXT * sizeof(uint32_t));
    return crossing << CONTEXT_BITS | (uint32_t)(context >> (64 - CONTEXT_BITS));
}

Cuts cuts_weigh(Arena *arena, const KernelPlan *plan) {
    Cuts cuts = {.costs = NEW_ARRAY(arena, uint32_t, plan->gate_count)};
    Survey survey = {plan->gates, NEW_ARRAY(arena, uint32_t, plan->gate_count),
                     NEW_ARRAY(arena, uint32_t, plan->gate_count + CONTEXT),
                     NEW_ARRAY(arena, uint32_t, plan->gate_count)};
    for (uint32_t index = 0; index < plan->gate_count; index++) {
        if (gate_is_input(plan->gates[index].op))
            continue;
        note_gate(&survey, cuts.order.count, index);
        LIST_PUSH(arena, cuts.order, index);
    }
    for (uint32_t position = 0; position < cuts.order.count; position++)
        cuts.costs[position] = cost_before(&survey, position);
    return cuts;
}

// Of equal cuts the last is taken, so that a piece holds as many members as fit.
uint32_t cuts_next(const Cuts *cuts, uint32_t first, uint32_t end, uint32_t longest) {
    if (end - first <= longest)
        return end;
    uint32_t best = first + longest / 4;
    for (uint32_t position = best; position <= first + longest; position++) {
        if (cuts->costs[position] <= cuts->costs[best])
            best = position;
    }
    return best;
}
