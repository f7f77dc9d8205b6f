#include "translator/vector/statements.h"

#include "translator/vector/gates.h"

enum { MAX_INLINE_OPERANDS = 4 };

// Where a gate's value is kept.
typedef enum { KEPT_INLINE, KEPT_LOCAL, KEPT_IN_WIRES } Kept;

struct Usage {
    uint32_t readers;
    uint32_t operands; // how many the gate's expression has, with what is inlined into it
    Kept kept;
};

// A gate with one reader becomes part of that reader's expression, while it stays short.
void statements_plan(Statements *writer) {
    const uint32_t count = writer->gate_count;
    Usage *usage = writer->usage = NEW_ARRAY(writer->out->arena, Usage, count);
    for (uint32_t reader = 0; reader < count; reader++) {
        for (uint32_t i = 0; i < gate_operand_count(writer->gates[reader].op); i++) {
            const uint32_t read = gate_operand(&writer->gates[reader], i);
            usage[read].readers++;
            if (read / writer->part_gates != reader / writer->part_gates &&
                writer->gates[read].op >= GATE_NOT)
                usage[read].kept = KEPT_IN_WIRES;
        }
    }
    for (uint32_t index = 0; index < count; index++) {
        const KernelGate *gate = &writer->gates[index];
        Usage *own = &usage[index];
        own->operands = gate->op < GATE_NOT;
        for (uint32_t i = 0; i < gate_operand_count(gate->op); i++) {
            const Usage *read = &usage[gate_operand(gate, i)];
            own->operands += read->kept == KEPT_INLINE ? read->operands : 1;
        }
        const bool stands_alone = own->readers > 1 || own->operands >= MAX_INLINE_OPERANDS;
        if (gate->op == GATE_ENTRY)
            own->kept = KEPT_IN_WIRES;
        if (own->kept == KEPT_INLINE && gate->op >= GATE_NOT && stands_alone)
            own->kept = KEPT_LOCAL;
    }
}

// The plane that an input reads, or that a store writes.
static void write_plane(const Statements *writer, const KernelGate *gate) {
    static const char *const ARRAYS[] = {
        [GATE_STATE] = "now",      [GATE_TAP] = "taps",          [GATE_WIRE] = "earlier",
        [GATE_SET_STATE] = "next", [GATE_SET_TALLY] = "tallies", [GATE_SET_WIRE] = "wires"};
    const char *array = ARRAYS[gate->op];
    const uint32_t index = gate_is_input(gate->op) ? gate->a : gate->b;
    if (!writer->plane_names)
        text_printf(writer->out, "%s[at[%u]]", array, index);
    else if (gate->op == GATE_STATE || gate->op == GATE_SET_STATE)
        text_printf(writer->out, "%s[%s]", array, writer->plane_names[index]);
    else
        text_printf(writer->out, "%s[%u]", array, index);
}

static void write_value(const Statements *writer, uint32_t index, bool in_brackets);

static void write_expression(const Statements *writer, const KernelGate *gate) {
    static const char *const OPERATORS[] = {
        [GATE_AND] = " & ", [GATE_AND_NOT] = " & ~", [GATE_OR] = " | ", [GATE_XOR] = " ^ "};
    if (gate->op == GATE_ZERO) {
        text_add(writer->out, "ZERO");
    } else if (gate_is_input(gate->op)) {
        write_plane(writer, gate);
    } else if (gate->op == GATE_NOT) {
        text_add(writer->out, "~");
        write_value(writer, gate->a, true);
    } else {
        write_value(writer, gate->a, true);
        text_add(writer->out, OPERATORS[gate->op]);
        write_value(writer, gate->b, true);
    }
}

static void write_value(const Statements *writer, uint32_t index, bool in_brackets) {
    const Kept kept = writer->usage[index].kept;
    if (kept != KEPT_INLINE) {
        text_printf(writer->out, kept == KEPT_LOCAL ? "g%u" : "wires[%u]", index);
        return;
    }
    in_brackets &= writer->gates[index].op >= GATE_AND;
    text_add(writer->out, in_brackets ? "(" : "");
    write_expression(writer, &writer->gates[index]);
    text_add(writer->out, in_brackets ? ")" : "");
}

static void write_store(const Statements *writer, const KernelGate *gate) {
    text_add(writer->out, "    ");
    write_plane(writer, gate);
    text_add(writer->out, " = ");
    write_value(writer, gate->a, false);
    if (gate->op == GATE_SET_TALLY && writer->tally_notes)
        text_printf(writer->out, "; // %s\n", writer->tally_notes[gate->b]);
    else
        text_add(writer->out, ";\n");
}

static void write_statement(const Statements *writer, uint32_t index) {
    const KernelGate *gate = &writer->gates[index];
    const Kept kept = writer->usage[index].kept;
    if (gate->op == GATE_LOOK_UP) {
        text_printf(writer->out, "    look_up(&plan->tables[%u], %u, wires + %u);\n", gate->a,
                    gate->b, index + 1);
    } else if (gate->op >= GATE_SET_STATE && gate->op <= GATE_SET_WIRE) {
        write_store(writer, gate);
    } else if (kept != KEPT_INLINE && gate->op != GATE_ENTRY) {
        text_printf(writer->out,
                    kept == KEPT_LOCAL ? "    const plane g%u = " : "    wires[%u] = ", index);
        write_expression(writer, gate);
        text_add(writer->out, ";\n");
    }
}

void statements_write(const Statements *writer, uint32_t first) {
    for (uint32_t i = first; i < writer->gate_count && i - first < writer->part_gates; i++)
        write_statement(writer, i);
}
