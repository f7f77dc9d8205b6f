#include "translator/vector/slice.h"

enum {
    MAX_WIDTH = 64,
    MAX_GATE_TABLE_BITS = 4096, // a larger table is cheaper to look up lane by lane
};

typedef struct {
    Arena *arena;
    const Circuit *circuit;
    Slices slices;
} Slicer;

static Bit tap(Slicer *slicer, uint64_t draw, bool is_bit, uint64_t value) {
    LIST_PUSH(slicer->arena, slicer->slices.taps, ((KernelTap){value, is_bit, (uint32_t)draw}));
    return bit_input(&slicer->slices.logic, GATE_TAP, slicer->slices.taps.count - 1);
}

static void keep_bits(Slicer *slicer, NodeId id, const Bit *bits) {
    slicer->slices.first_bits[id] = slicer->slices.bits.count;
    for (uint32_t i = 0; i < node_at(slicer->circuit, id)->width; i++)
        LIST_PUSH(slicer->arena, slicer->slices.bits, bits[i]);
}

// A draw's own bits are handed to the logic only if it needs more than a comparison with a
// constant.
static void slice_draw(Slicer *slicer, NodeId id) {
    const Node *draw = node_at(slicer->circuit, id);
    Bit bits[MAX_WIDTH] = {0};
    if (slicer->slices.first_bits[id] != NO_ID)
        return;
    for (uint32_t i = 0; i < draw->width; i++)
        bits[i] = tap(slicer, draw->value, true, i);
    keep_bits(slicer, id, bits);
}

static Bit slice_comparison(Slicer *slicer, const Node *node) {
    const Node *left = node_at(slicer->circuit, node->operands[0]);
    const Node *right = node_at(slicer->circuit, node->operands[1]);
    if (left->op == NODE_DRAW && right->op == NODE_CONSTANT)
        return tap(slicer, left->value, false, right->value);
    if (left->op == NODE_DRAW)
        slice_draw(slicer, node->operands[0]);
    const Bit *a = slices_of(&slicer->slices, node->operands[0]);
    const Bit *b = slices_of(&slicer->slices, node->operands[1]);
    if (node->op == NODE_EQUAL)
        return word_equal(&slicer->slices.logic, a, b, left->width);
    return word_less(&slicer->slices.logic, a, b, left->width, node->op == NODE_LESS_SIGNED);
}

static void slice_arithmetic(Slicer *slicer, const Node *node, Bit *result) {
    Logic *logic = &slicer->slices.logic;
    const Bit *a = slices_of(&slicer->slices, node->operands[0]);
    const Bit *b = slices_of(&slicer->slices, node->operands[1]);
    Bit other[MAX_WIDTH];
    if (node->op == NODE_ADD)
        word_add(logic, a, b, node->width, result);
    else if (node->op == NODE_SUBTRACT)
        word_subtract(logic, a, b, node->width, result);
    else if (node->op == NODE_MULTIPLY)
        word_multiply(logic, a, b, node->width, result);
    else if (node->op == NODE_DIVIDE)
        word_divide(logic, a, b, node->width, result, other);
    else
        word_divide(logic, a, b, node->width, other, result);
}

static Bit operand_bit(const Slicer *slicer, const Node *node, uint32_t operand, uint32_t bit) {
    return slices_of(&slicer->slices, node->operands[operand])[bit];
}

// For the nodes whose bits can be made one at a time.
static Bit slice_bit(Slicer *slicer, const Node *node, uint32_t bit) {
    Logic *logic = &slicer->slices.logic;
    if (node->op == NODE_CONSTANT)
        return node->value >> bit & 1;
    if (node->op == NODE_REGISTER)
        return bit_input(logic, GATE_STATE, slicer->slices.first_planes[node->value] + bit);
    const Bit *a = slices_of(&slicer->slices, node->operands[0]);
    const uint32_t a_width = node_at(slicer->circuit, node->operands[0])->width;
    switch (node->op) {
    case NODE_NOT:
        return bit_not(a[0]);
    case NODE_AND:
        return bit_and(logic, a[0], operand_bit(slicer, node, 1, 0));
    case NODE_OR:
        return bit_or(logic, a[0], operand_bit(slicer, node, 1, 0));
    case NODE_SELECT:
        return bit_select(logic, a[0], operand_bit(slicer, node, 1, bit),
                          operand_bit(slicer, node, 2, bit));
    case NODE_TABLE: {
        const Table *table = &slicer->circuit->tables.items[node->value];
        return word_look_up(logic, table->entries, table->count, bit, a, a_width);
    }
    case NODE_EXTEND_SIGNED:
        return a[bit < a_width ? bit : a_width - 1];
    default:
        return bit < a_width ? a[bit] : BIT_0;
    }
}

static bool is_large_table(const Slicer *slicer, const Node *node) {
    return node->op == NODE_TABLE &&
           slicer->circuit->tables.items[node->value].count * node->width > MAX_GATE_TABLE_BITS;
}

static void slice_look_up(Slicer *slicer, const Node *node, Bit *result) {
    Slices *slices = &slicer->slices;
    for (uint32_t bit = 0; bit < node->width; bit++)
        result[bit] = bit_entry(&slices->logic, slices->look_ups.count, bit);
    LIST_PUSH(slicer->arena, slices->look_ups,
              ((LookUp){(uint32_t)node->value, node->operands[0]}));
}

static void slice_node(Slicer *slicer, NodeId id) {
    const Node *node = node_at(slicer->circuit, id);
    Bit bits[MAX_WIDTH] = {0};
    for (uint32_t i = 0; node->op != NODE_LESS && i < MAX_OPERANDS; i++) {
        if (node->operands[i] != NO_ID &&
            node_at(slicer->circuit, node->operands[i])->op == NODE_DRAW)
            slice_draw(slicer, node->operands[i]);
    }
    if (node->op >= NODE_ADD && node->op <= NODE_REMAINDER) {
        slice_arithmetic(slicer, node, bits);
    } else if (node->op >= NODE_EQUAL && node->op <= NODE_LESS_SIGNED) {
        bits[0] = slice_comparison(slicer, node);
    } else if (is_large_table(slicer, node)) {
        slice_look_up(slicer, node, bits);
    } else {
        for (uint32_t bit = 0; bit < node->width; bit++)
            bits[bit] = slice_bit(slicer, node, bit);
    }
    keep_bits(slicer, id, bits);
}

Slices slice_circuit(Arena *arena, const Circuit *circuit) {
    Slicer slicer = {arena, circuit, {.logic = logic_make(arena)}};
    Slices *slices = &slicer.slices;
    slices->first_planes = NEW_ARRAY(arena, uint32_t, circuit->registers.count + 1);
    for (uint32_t i = 0; i < circuit->registers.count; i++)
        slices->first_planes[i + 1] = slices->first_planes[i] + circuit->registers.items[i].width;
    slices->first_bits = NEW_ARRAY(arena, uint32_t, circuit->nodes.count);
    for (NodeId id = 0; id < circuit->nodes.count; id++) {
        slices->first_bits[id] = NO_ID;
        if (circuit->uses[id] > 0 && node_at(circuit, id)->op != NODE_DRAW)
            slice_node(&slicer, id);
    }
    return *slices;
}
