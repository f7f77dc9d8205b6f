#include "translator/vector/walk.h"

#include "translator/vector/gates.h"

typedef struct {
    Arena *arena;
    const KernelGate *gates;
    const Patterns *patterns;
    uint32_t *readers; // of each gate's wire, that are yet to come
    uint32_t *wires;   // of each gate; NO_ID until it has one
    uint32_t wire_count;
    IdList unused;
    LIST(KernelVisit) visits;
    uint32_t *places;
} Wiring;

typedef struct {
    void (*at_gate)(Wiring *wiring, uint32_t index);
    void (*at_use)(Wiring *wiring, const PatternUse *use);
} Round;

// Inputs are left out, since whatever reads one fetches it.
static void make_round(Wiring *wiring, uint32_t gate_count, Round round) {
    const Patterns *patterns = wiring->patterns;
    uint32_t next_use = 0;
    for (uint32_t index = 0; index < gate_count; index++) {
        if (next_use < patterns->uses.count && patterns->uses.items[next_use].first == index) {
            round.at_use(wiring, &patterns->uses.items[next_use]);
            index = patterns->uses.items[next_use++].end - 1;
        } else if (!gate_is_input(wiring->gates[index].op)) {
            round.at_gate(wiring, index);
        }
    }
}

static uint32_t end_of_places(const Wiring *wiring, const PatternUse *use) {
    return use->first_place + wiring->patterns->patterns.items[use->pattern].place_count;
}

static bool reads_wire(const Wiring *wiring, const PatternUse *use, uint32_t gate) {
    return gate < use->first && !gate_is_input(wiring->gates[gate].op);
}

// A look-up needs its planes in a row, so those are set aside for good.
static void count_reads_of_gate(Wiring *wiring, uint32_t index) {
    const KernelGate *gate = &wiring->gates[index];
    for (uint32_t i = 0; i < gate_operand_count(gate->op); i++)
        wiring->readers[gate_operand(gate, i)]++;
    if (gate->op == GATE_LOOK_UP)
        wiring->wires[index] = wiring->wire_count;
    if (gate->op == GATE_ENTRY)
        wiring->wires[index] = wiring->wire_count++;
}

static void count_reads_of_use(Wiring *wiring, const PatternUse *use) {
    for (uint32_t place = use->first_place; place < end_of_places(wiring, use); place++) {
        const uint32_t gate = wiring->patterns->places.items[place];
        wiring->readers[gate] += reads_wire(wiring, use, gate);
    }
}

static uint32_t take_wire(Wiring *wiring, uint32_t gate) {
    IdList *unused = &wiring->unused;
    wiring->wires[gate] = unused->count > 0 ? unused->items[--unused->count] : wiring->wire_count++;
    return wiring->wires[gate];
}

static uint32_t read_wire(Wiring *wiring, uint32_t gate) {
    if (--wiring->readers[gate] == 0 && wiring->gates[gate].op != GATE_ENTRY)
        LIST_PUSH(wiring->arena, wiring->unused, wiring->wires[gate]);
    return wiring->wires[gate];
}

static void add_visit(Wiring *wiring, KernelGate gate, uint32_t wire) {
    LIST_PUSH(wiring->arena, wiring->visits, ((KernelVisit){gate, wire}));
}

static void visit_gate(Wiring *wiring, uint32_t index) {
    KernelGate gate = wiring->gates[index];
    if (gate.op == GATE_ENTRY)
        return;
    for (uint32_t i = 0; i < gate_operand_count(gate.op); i++) {
        const uint32_t operand = gate_operand(&gate, i);
        if (wiring->wires[operand] == NO_ID)
            add_visit(wiring, wiring->gates[operand], take_wire(wiring, operand));
    }
    if (gate.op >= GATE_NOT)
        gate.a = read_wire(wiring, gate.a);
    if (gate.op >= GATE_AND)
        gate.b = read_wire(wiring, gate.b);
    if (gate_is_logic(gate.op))
        add_visit(wiring, gate, take_wire(wiring, index));
    else if (gate.op == GATE_SET_WIRE || gate.op == GATE_LOOK_UP)
        add_visit(wiring, gate, wiring->wires[gate.op == GATE_SET_WIRE ? gate.b : index]);
    else
        add_visit(wiring, gate, 0);
}

static uint32_t plane_of(Wiring *wiring, uint32_t index) {
    const KernelGate *gate = &wiring->gates[index];
    if (gate_is_input(gate->op))
        return gate->a;
    if (gate->op == GATE_SET_STATE || gate->op == GATE_SET_TALLY)
        return gate->b;
    return wiring->wires[index] == NO_ID ? take_wire(wiring, index) : wiring->wires[index];
}

// A pattern may read and write in any order, so it gives up no wire until it has all its new ones.
static void visit_use(Wiring *wiring, const PatternUse *use) {
    const uint32_t *gates = wiring->patterns->places.items;
    for (uint32_t place = use->first_place; place < end_of_places(wiring, use); place++)
        wiring->places[place] = plane_of(wiring, gates[place]);
    for (uint32_t place = use->first_place; place < end_of_places(wiring, use); place++) {
        if (reads_wire(wiring, use, gates[place]))
            read_wire(wiring, gates[place]);
    }
    add_visit(wiring, (KernelGate){GATE_PATTERN, use->pattern, use->first_place}, 0);
}

void walk_plan(Arena *arena, KernelPlan *plan, const Patterns *patterns) {
    Wiring wiring = {.arena = arena,
                     .gates = plan->gates,
                     .patterns = patterns,
                     .readers = NEW_ARRAY(arena, uint32_t, plan->gate_count),
                     .wires = NEW_ARRAY(arena, uint32_t, plan->gate_count),
                     .places = NEW_ARRAY(arena, uint32_t, patterns->places.count)};
    for (uint32_t i = 0; i < plan->gate_count; i++)
        wiring.wires[i] = NO_ID;
    make_round(&wiring, plan->gate_count, (Round){count_reads_of_gate, count_reads_of_use});
    make_round(&wiring, plan->gate_count, (Round){visit_gate, visit_use});
    plan->walk = wiring.visits.items;
    plan->walk_length = wiring.visits.count;
    plan->places = wiring.places;
    plan->wire_count = wiring.wire_count;
}
