#include "translator/vector/walk.h"

typedef struct {
    Arena *arena;
    const KernelGate *gates;
    uint32_t *readers; // of each gate, that are yet to come
    uint32_t *wires;   // of each gate
    uint32_t wire_count;
    IdList unused;
} Wiring;

// The others store one, or belong to a look-up.
static bool makes_value(GateOp op) {
    return op >= GATE_AND || op == GATE_NOT || op < GATE_LOOK_UP;
}

// A look-up needs its planes in a row, so those are set aside for good.
static void count_readers(Wiring *wiring, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const KernelGate *gate = &wiring->gates[i];
        if (gate->op >= GATE_NOT)
            wiring->readers[gate->a]++;
        if (gate->op >= GATE_AND)
            wiring->readers[gate->b]++;
        if (gate->op == GATE_LOOK_UP)
            wiring->wires[i] = wiring->wire_count;
        if (gate->op == GATE_ENTRY)
            wiring->wires[i] = wiring->wire_count++;
    }
}

static uint32_t read_wire(Wiring *wiring, uint32_t gate) {
    if (--wiring->readers[gate] == 0 && wiring->gates[gate].op != GATE_ENTRY)
        LIST_PUSH(wiring->arena, wiring->unused, wiring->wires[gate]);
    return wiring->wires[gate];
}

static KernelVisit visit_of(Wiring *wiring, uint32_t index) {
    KernelGate gate = wiring->gates[index];
    if (gate.op >= GATE_NOT)
        gate.a = read_wire(wiring, gate.a);
    if (gate.op >= GATE_AND)
        gate.b = read_wire(wiring, gate.b);
    if (makes_value(gate.op))
        wiring->wires[index] = wiring->unused.count > 0
                                   ? wiring->unused.items[--wiring->unused.count]
                                   : wiring->wire_count++;
    return (KernelVisit){gate, wiring->wires[gate.op == GATE_SET_WIRE ? gate.b : index]};
}

void walk_plan(Arena *arena, KernelPlan *plan) {
    KernelVisit *visits = NEW_ARRAY(arena, KernelVisit, plan->gate_count);
    Wiring wiring = {arena, plan->gates, NEW_ARRAY(arena, uint32_t, plan->gate_count),
                     .wires = NEW_ARRAY(arena, uint32_t, plan->gate_count)};
    count_readers(&wiring, plan->gate_count);
    plan->walk = visits;
    for (uint32_t i = 0; i < plan->gate_count; i++) {
        if (plan->gates[i].op != GATE_ENTRY)
            visits[plan->walk_length++] = visit_of(&wiring, i);
    }
}
