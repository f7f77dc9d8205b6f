#include "translator/circuit/builder.h"

#include "support/bits.h"
#include "translator/model/limits.h"

#include <assert.h>

static_assert(sizeof(Node) == 32, "a node is its own key, so it must have no padding");

static NodeId intern(Circuit *circuit, const Node *node) {
    if (circuit->nodes.count == MAX_NODES) {
        arena_fail(&circuit->arena, ERROR_NO_CIRCUIT,
                   "this cannot become a circuit: it takes more than the limit of %d operations",
                   MAX_NODES);
    }
    return pool_intern(&circuit->nodes, node);
}

static NodeId make(Builder *builder, NodeOp op, uint32_t width, NodeId a, NodeId b, NodeId c) {
    const Node node = {op, width, builder->block, {a, b, c}, 0};
    return intern(builder->circuit, &node);
}

static NodeId make_leaf(Builder *builder, NodeOp op, uint32_t width, uint64_t value) {
    const uint32_t block = op == NODE_CONSTANT ? SHARED : builder->block;
    const Node node = {op, width, block, {NO_ID, NO_ID, NO_ID}, value};
    return intern(builder->circuit, &node);
}

static const Node *at(const Builder *builder, NodeId id) {
    return node_at(builder->circuit, id);
}

static bool is_constant(const Builder *builder, NodeId id) {
    return at(builder, id)->op == NODE_CONSTANT;
}

static bool is_value(const Builder *builder, NodeId id, uint64_t value) {
    return is_constant(builder, id) && at(builder, id)->value == value;
}

Builder builder_start(Circuit *circuit) {
    Builder builder = {circuit, SHARED};
    circuit->nodes = pool_make(&circuit->arena, sizeof(Node), sizeof(Node));
    node_constant(&builder, 1, 0);
    node_constant(&builder, 1, 1);
    return builder;
}

uint32_t node_width(const Builder *builder, NodeId id) {
    return at(builder, id)->width;
}

NodeId node_constant(Builder *builder, uint32_t width, uint64_t value) {
    return make_leaf(builder, NODE_CONSTANT, width, value & bits_mask(width));
}

NodeId node_register(Builder *builder, uint32_t index) {
    return make_leaf(builder, NODE_REGISTER, builder->circuit->registers.items[index].width, index);
}

NodeId node_draw(Builder *builder, uint32_t draw) {
    const Circuit *circuit = builder->circuit;
    return make_leaf(builder, NODE_DRAW,
                     circuit_draw_width(circuit, model_draw_bits(circuit->model, draw)), draw);
}

NodeId node_setting(Builder *builder, uint32_t width, uint32_t first_word) {
    Builder shared = {builder->circuit, SHARED};
    return node_input(builder, make_leaf(&shared, NODE_SETTING, width, first_word));
}

NodeId node_output(Builder *builder, NodeId inner) {
    Circuit *circuit = builder->circuit;
    const Node node = {NODE_OUTPUT,
                       node_width(builder, inner),
                       SHARED,
                       {inner, NO_ID, NO_ID},
                       circuit->nodes.count};
    return pool_intern(&circuit->nodes, &node);
}

NodeId node_input(Builder *builder, NodeId shared) {
    if (builder->block == SHARED || is_constant(builder, shared))
        return shared;
    return make(builder, NODE_INPUT, node_width(builder, shared), shared, NO_ID, NO_ID);
}

NodeId node_not(Builder *builder, NodeId a) {
    if (is_constant(builder, a))
        return a == NODE_FALSE ? NODE_TRUE : NODE_FALSE;
    if (at(builder, a)->op == NODE_NOT)
        return at(builder, a)->operands[0];
    return make(builder, NODE_NOT, 1, a, NO_ID, NO_ID);
}

static NodeId make_logical(Builder *builder, NodeOp op, NodeId decisive, NodeId a, NodeId b) {
    if (a == decisive || b == decisive)
        return decisive;
    if (is_constant(builder, a) || a == b)
        return b;
    return is_constant(builder, b) ? a : make(builder, op, 1, a, b, NO_ID);
}

NodeId node_and(Builder *builder, NodeId a, NodeId b) {
    return make_logical(builder, NODE_AND, NODE_FALSE, a, b);
}

NodeId node_or(Builder *builder, NodeId a, NodeId b) {
    return make_logical(builder, NODE_OR, NODE_TRUE, a, b);
}

static uint64_t compute(NodeOp op, uint32_t width, uint64_t a, uint64_t b) {
    switch (op) {
    case NODE_ADD:
        return a + b;
    case NODE_SUBTRACT:
        return a - b;
    case NODE_MULTIPLY:
        return a * b;
    case NODE_DIVIDE:
        return a / b;
    case NODE_REMAINDER:
        return a % b;
    case NODE_EQUAL:
        return a == b;
    case NODE_LESS:
        return a < b;
    default:
        return bits_signed(a, width) < bits_signed(b, width);
    }
}

// The result where one operand decides it or leaves the other as it is; otherwise NO_ID.
static NodeId shortcut(const Builder *builder, NodeOp op, NodeId a, NodeId b) {
    const bool adds = op == NODE_ADD || op == NODE_SUBTRACT;
    const bool scales = op == NODE_MULTIPLY || op == NODE_DIVIDE;
    if ((adds && is_value(builder, b, 0)) || (scales && is_value(builder, b, 1)))
        return a;
    if (op == NODE_ADD && is_value(builder, a, 0))
        return b;
    const uint64_t largest = bits_mask(node_width(builder, a));
    if (op == NODE_LESS && (is_value(builder, b, 0) || is_value(builder, a, largest)))
        return NODE_FALSE;
    return NO_ID;
}

NodeId node_binary(Builder *builder, NodeOp op, NodeId a, NodeId b) {
    const uint32_t operand_width = node_width(builder, a);
    assert(operand_width == node_width(builder, b));
    const uint32_t width = op >= NODE_EQUAL ? 1 : operand_width;
    if (is_constant(builder, a) && is_constant(builder, b)) {
        const uint64_t value =
            compute(op, operand_width, at(builder, a)->value, at(builder, b)->value);
        return node_constant(builder, width, value);
    }
    const NodeId plain = shortcut(builder, op, a, b);
    return plain != NO_ID ? plain : make(builder, op, width, a, b, NO_ID);
}

NodeId node_with_constant(Builder *builder, NodeOp op, NodeId a, uint64_t constant) {
    return node_binary(builder, op, a, node_constant(builder, node_width(builder, a), constant));
}

NodeId node_draw_below(Builder *builder, uint32_t draw, NodeId threshold) {
    const NodeId drawn = node_draw(builder, draw);
    const NodeId widened = node_resize(builder, threshold, node_width(builder, drawn), false);
    return node_binary(builder, NODE_LESS, drawn, widened);
}

NodeId node_select(Builder *builder, NodeId condition, NodeId yes, NodeId no) {
    assert(node_width(builder, yes) == node_width(builder, no));
    if (condition == NODE_TRUE || yes == no)
        return yes;
    if (condition == NODE_FALSE)
        return no;
    if (no == NODE_FALSE)
        return node_and(builder, condition, yes);
    if (yes == NODE_TRUE)
        return node_or(builder, condition, no);
    return make(builder, NODE_SELECT, node_width(builder, yes), condition, yes, no);
}

NodeId node_resize(Builder *builder, NodeId a, uint32_t width, bool is_signed) {
    const Node node = *at(builder, a);
    if (node.width == width)
        return a;
    if (node.op == NODE_CONSTANT) {
        const uint64_t value =
            is_signed ? (uint64_t)bits_signed(node.value, node.width) : node.value;
        return node_constant(builder, width, value);
    }
    const NodeOp extension = is_signed ? NODE_EXTEND_SIGNED : NODE_EXTEND;
    return make(builder, width < node.width ? NODE_TRUNCATE : extension, width, a, NO_ID, NO_ID);
}

NodeId node_add_bit(Builder *builder, NodeId word, NodeId bit) {
    const NodeId widened = node_resize(builder, bit, node_width(builder, word), false);
    return node_binary(builder, NODE_ADD, word, widened);
}

NodeId node_sum(Builder *builder, const NodeId *terms, uint32_t count, uint32_t width) {
    if (count < 2)
        return count == 0 ? node_constant(builder, width, 0)
                          : node_resize(builder, *terms, width, false);
    const NodeId left = node_sum(builder, terms, count / 2, width);
    const NodeId right = node_sum(builder, terms + count / 2, count - count / 2, width);
    // Bits of which one at most is set need no adder.
    return width == 1 ? node_or(builder, left, right) : node_binary(builder, NODE_ADD, left, right);
}

NodeId node_any(Builder *builder, const NodeId *bits, uint32_t count) {
    return node_sum(builder, bits, count, 1);
}

NodeId node_table(Builder *builder, uint32_t table, uint32_t width, NodeId address) {
    const Node node = {NODE_TABLE, width, builder->block, {address, NO_ID, NO_ID}, table};
    return intern(builder->circuit, &node);
}

NodeId node_label(Builder *builder, NodeId id, const char *first, const char *second,
                  const char *third) {
    Circuit *circuit = builder->circuit;
    if (at(builder, id)->op >= NODE_INPUT)
        LIST_PUSH(&circuit->arena, circuit->labels, ((Label){id, {first, second, third}}));
    return id;
}
