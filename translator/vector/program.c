#include "translator/vector/program.h"

#include "translator/vector/slice.h"
#include "translator/vector/taps.h"

#include <stdlib.h>

typedef struct {
    Bit bit;
    GateOp op; // GATE_SET_STATE or GATE_SET_TALLY
    uint32_t index;
} Output;

typedef struct {
    Arena *arena;
    const Circuit *circuit;
    Slices slices;
    LIST(Output) outputs;
    LIST(KernelTally) tallies;
    LIST(KernelGate) gates;
    Bit *placed;       // for each gate of the logic, the Bit of `gates` that has its value
    uint32_t *entries; // for each look-up, its first GATE_ENTRY in `gates`; 0 until it is placed
} Assembler;

static void add_tally(Assembler *assembler, Bit bit, KernelTally tally) {
    const Output output = {bit, GATE_SET_TALLY, assembler->tallies.count};
    LIST_PUSH(assembler->arena, assembler->outputs, output);
    LIST_PUSH(assembler->arena, assembler->tallies, tally);
}

static Bit any_fault(Assembler *assembler) {
    const Circuit *circuit = assembler->circuit;
    Slices *slices = &assembler->slices;
    Bit fault = *slices_of(slices, circuit->shared.fault);
    for (uint32_t i = 0; i < circuit->model->elements.count; i++)
        fault = bit_or(&slices->logic, fault, *slices_of(slices, circuit->blocks[i].fault));
    return fault;
}

static int compare_outputs(const void *left, const void *right) {
    const Output *a = left;
    const Output *b = right;
    if (a->bit != b->bit)
        return a->bit < b->bit ? -1 : 1;
    if (a->op != b->op)
        return a->op < b->op ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

// Sorted by their gates, so that each value is stored as soon as it is made.
static void gather_outputs(Assembler *assembler) {
    const Circuit *circuit = assembler->circuit;
    const Slices *slices = &assembler->slices;
    add_tally(assembler, any_fault(assembler), (KernelTally){0, 0});
    for (uint32_t counter = 0; counter < circuit->model->counters.count; counter++) {
        const Bit *amount = slices_of(slices, circuit->amounts[counter]);
        for (uint32_t bit = 0; bit < node_at(circuit, circuit->amounts[counter])->width; bit++) {
            if (amount[bit] != BIT_0)
                add_tally(assembler, amount[bit], (KernelTally){counter, bit});
        }
    }
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        const Bit *next = slices_of(slices, circuit->registers.items[i].next);
        for (uint32_t bit = 0; bit < circuit->registers.items[i].width; bit++) {
            const Output output = {next[bit], GATE_SET_STATE, slices->first_planes[i] + bit};
            LIST_PUSH(assembler->arena, assembler->outputs, output);
        }
    }
    qsort(assembler->outputs.items, assembler->outputs.count, sizeof(Output), compare_outputs);
}

static uint32_t address_width(const Assembler *assembler, const LookUp *look_up) {
    return node_at(assembler->circuit, look_up->address)->width;
}

static void mark_operands(const Assembler *assembler, const KernelGate *gate, bool *live) {
    if (gate->op >= GATE_AND)
        live[gate->a / 2] = live[gate->b / 2] = true;
    if (gate->op != GATE_ENTRY)
        return;
    const LookUp *look_up = &assembler->slices.look_ups.items[gate->a];
    for (uint32_t bit = 0; bit < address_width(assembler, look_up); bit++)
        live[slices_of(&assembler->slices, look_up->address)[bit] / 2] = true;
}

static const bool *find_live_gates(const Assembler *assembler) {
    const Logic *logic = &assembler->slices.logic;
    bool *live = NEW_ARRAY(assembler->arena, bool, logic->gates.count);
    for (uint32_t i = 0; i < assembler->outputs.count; i++)
        live[assembler->outputs.items[i].bit / 2] = true;
    for (uint32_t index = logic->gates.count; index-- > 0;) {
        if (live[index])
            mark_operands(assembler, logic_gate(logic, index), live);
    }
    return live;
}

static Bit emit(Assembler *assembler, GateOp op, uint32_t a, uint32_t b) {
    LIST_PUSH(assembler->arena, assembler->gates, ((KernelGate){op, a, b}));
    return 2 * (assembler->gates.count - 1);
}

static Bit placed(const Assembler *assembler, Bit bit) {
    return assembler->placed[bit / 2] ^ (bit & 1);
}

// A gate that has the bit's value itself, not its inverse.
static uint32_t upright(Assembler *assembler, Bit bit) {
    const Bit value = placed(assembler, bit);
    return (value & 1 ? emit(assembler, GATE_NOT, value / 2, 0) : value) / 2;
}

// Returns its first GATE_ENTRY.
static uint32_t place_look_up(Assembler *assembler, const LookUp *look_up) {
    const uint32_t width = address_width(assembler, look_up);
    uint32_t address[LOOK_UP_PLANES];
    for (uint32_t bit = 0; bit < width; bit++)
        address[bit] = upright(assembler, slices_of(&assembler->slices, look_up->address)[bit]);
    const uint32_t first_entry = assembler->gates.count + width + 1;
    for (uint32_t bit = 0; bit < width; bit++)
        emit(assembler, GATE_SET_WIRE, address[bit], first_entry + bit);
    emit(assembler, GATE_LOOK_UP, look_up->table, width);
    for (uint32_t bit = 0; bit < LOOK_UP_PLANES; bit++)
        emit(assembler, GATE_ENTRY, 0, 0);
    return first_entry;
}

static Bit place_entry(Assembler *assembler, const KernelGate *gate) {
    uint32_t *first = &assembler->entries[gate->a];
    if (*first == 0)
        *first = place_look_up(assembler, &assembler->slices.look_ups.items[gate->a]);
    return 2 * (*first + gate->b);
}

// Inverters are absorbed by the choice of instruction, or passed on to the gate's readers.
static Bit place_gate(Assembler *assembler, const KernelGate *gate) {
    if (gate->op == GATE_ENTRY)
        return place_entry(assembler, gate);
    if (gate->op < GATE_AND)
        return emit(assembler, gate->op, gate->a, 0);
    const Bit a = placed(assembler, gate->a);
    const Bit b = placed(assembler, gate->b);
    if (gate->op == GATE_XOR)
        return emit(assembler, GATE_XOR, a / 2, b / 2) ^ ((a ^ b) & 1);
    if (a & b & 1)
        return bit_not(emit(assembler, GATE_OR, a / 2, b / 2));
    if (a & 1)
        return emit(assembler, GATE_AND_NOT, b / 2, a / 2);
    return emit(assembler, b & 1 ? GATE_AND_NOT : GATE_AND, a / 2, b / 2);
}

static void place_gates(Assembler *assembler) {
    const Logic *logic = &assembler->slices.logic;
    const bool *live = find_live_gates(assembler);
    const Output *output = assembler->outputs.items;
    const Output *const outputs_end = output + assembler->outputs.count;
    assembler->entries = NEW_ARRAY(assembler->arena, uint32_t, assembler->slices.look_ups.count);
    assembler->placed = NEW_ARRAY(assembler->arena, Bit, logic->gates.count);
    for (uint32_t index = 0; index < logic->gates.count; index++) {
        if (live[index])
            assembler->placed[index] = place_gate(assembler, logic_gate(logic, index));
        for (; output < outputs_end && output->bit / 2 == index; output++)
            emit(assembler, output->op, upright(assembler, output->bit), output->index);
    }
}

// One more than there are, whose first plane is where they end.
static const KernelFifo *kernel_fifos(Arena *arena, const Circuit *circuit) {
    KernelFifo *fifos = NEW_ARRAY(arena, KernelFifo, circuit->fifos.count + 1);
    for (uint32_t i = 0; i < circuit->fifos.count; i++) {
        fifos[i].width = circuit->fifos.items[i].width;
        fifos[i].depth = circuit->fifos.items[i].depth;
        fifos[i].initial = circuit->fifos.items[i].initial;
        fifos[i].initial_value = circuit->fifos.items[i].initial_value;
        const uint64_t planes = 1 + (uint64_t)(fifos[i].depth + 1) * (fifos[i].width + 1);
        fifos[i + 1].first_plane = fifos[i].first_plane + planes;
    }
    return fifos;
}

static const KernelAccess *kernel_accesses(const Assembler *assembler) {
    static const AccessOp OPS[] = {[FIFO_PUSH] = ACCESS_PUSH,
                                   [FIFO_READ] = ACCESS_READ,
                                   [FIFO_POP] = ACCESS_POP,
                                   [FIFO_RESET] = ACCESS_RESET};
    const Circuit *circuit = assembler->circuit;
    const uint32_t *planes = assembler->slices.first_planes;
    KernelAccess *accesses =
        NEW_ARRAY(assembler->arena, KernelAccess, circuit->fifo_accesses.count);
    for (uint32_t i = 0; i < circuit->fifo_accesses.count; i++) {
        const FifoAccess access = circuit->fifo_accesses.items[i];
        accesses[i] = (KernelAccess){OPS[access.action], access.fifo, planes[access.enable],
                                     planes[access.data]};
    }
    return accesses;
}

static const KernelTable *kernel_tables(Arena *arena, const Circuit *circuit) {
    KernelTable *tables = NEW_ARRAY(arena, KernelTable, circuit->tables.count);
    for (uint32_t i = 0; i < circuit->tables.count; i++)
        tables[i] = (KernelTable){circuit->tables.items[i].entries, circuit->tables.items[i].count};
    return tables;
}

VectorProgram vector_program(Arena *arena, const Circuit *circuit) {
    Assembler assembler = {.arena = arena, .circuit = circuit};
    assembler.slices = slice_circuit(arena, circuit);
    gather_outputs(&assembler);
    place_gates(&assembler);
    KernelPlan plan = {
        .tallies = assembler.tallies.items,
        .tables = kernel_tables(arena, circuit),
        .gates = assembler.gates.items,
        .fifos = kernel_fifos(arena, circuit),
        .accesses = kernel_accesses(&assembler),
        .access_count = circuit->fifo_accesses.count,
        .tally_count = assembler.tallies.count,
        .gate_count = assembler.gates.count,
        .wire_count = assembler.gates.count,
        .state_planes = assembler.slices.first_planes[circuit->registers.count],
    };
    taps_arrange(arena, circuit->model, assembler.slices.taps.items, assembler.gates.items, &plan);
    return (VectorProgram){circuit, plan, assembler.slices.first_planes,
                           assembler.slices.look_ups.count};
}
