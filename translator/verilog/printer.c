#include "translator/verilog/printer.h"

#include "support/embedded.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_INLINE_OPERANDS = 4, LIST_COLUMNS = 72 };

static const char *const OPERATORS[] = {
    [NODE_AND] = "&",       [NODE_OR] = "|",       [NODE_ADD] = "+",
    [NODE_SUBTRACT] = "-",  [NODE_MULTIPLY] = "*", [NODE_DIVIDE] = "/",
    [NODE_REMAINDER] = "%", [NODE_EQUAL] = "==",   [NODE_LESS] = "<",
};

const char *verilog_range(Arena *arena, uint32_t width) {
    return width == 1 ? "" : arena_printf(arena, "[%u:0] ", width - 1);
}

const char *verilog_constant(Arena *arena, uint32_t width, uint64_t value) {
    return arena_printf(arena, width == 1 ? "%u'b%" PRIu64 : "%u'd%" PRIu64, width, value);
}

const char *verilog_delay(Arena *arena, const char *name, uint32_t width, const char *value) {
    return arena_printf(
        arena, "    reg  %s%s;\n    always @(posedge i_clk) %s <= i_reset ? %s : %s;\n",
        verilog_range(arena, width), name, name, verilog_constant(arena, width, 0), value);
}

const char *verilog_list(Arena *arena, const StringList *items, const char *separator) {
    Text text = text_make(arena);
    size_t line_start = 0;
    for (uint32_t i = 0; i < items->count; i++) {
        const bool breaks = text.length - line_start + strlen(items->items[i]) > LIST_COLUMNS;
        if (i > 0)
            text_printf(&text, "%s%s", separator, breaks ? "\n        " : " ");
        line_start = breaks ? text.length : line_start;
        text_add(&text, items->items[i]);
    }
    return text.data;
}

const char *verilog_concatenation(Arena *arena, const StringList *items) {
    const char *list = verilog_list(arena, items, ",");
    return items->count == 1 ? list : arena_printf(arena, "{%s}", list);
}

// A comparison of a draw with a threshold that does not depend on the state.
static bool is_early(const Circuit *circuit, const Node *node) {
    if (node->op != NODE_LESS || node_at(circuit, node->operands[0])->op != NODE_DRAW)
        return false;
    const Node *threshold = node_at(circuit, node->operands[1]);
    if (threshold->op == NODE_INPUT)
        threshold = node_at(circuit, threshold->operands[0]);
    return threshold->op == NODE_CONSTANT || threshold->op == NODE_SETTING;
}

static void list_node(Netlist *netlist, NodeId id) {
    const Node *node = node_at(netlist->circuit, id);
    NodeId *first = node->block == SHARED ? &netlist->first_shared : &netlist->firsts[node->block];
    netlist->nodes[id].next = *first;
    *first = id;
    if (node->op == NODE_TRUNCATE || node->op == NODE_EXTEND_SIGNED)
        netlist->nodes[node->operands[0]].needs_name = true;
    for (uint32_t i = 0; i < MAX_OPERANDS && node->operands[i] != NO_ID; i++)
        netlist->nodes[node->operands[i]].is_read_late |= !is_early(netlist->circuit, node);
}

static void list_nodes(Netlist *netlist) {
    const Piece *piece = netlist->piece;
    for (NodeId id = netlist->circuit->nodes.count; id-- > 0;) {
        const bool is_constant = node_at(netlist->circuit, id)->op == NODE_CONSTANT;
        if (piece->uses[id] > 0 && !is_constant && !piece->portion.is_imported[id])
            list_node(netlist, id);
    }
}

Netlist netlist_make(Arena *arena, const Circuit *circuit, const Piece *piece, bool is_staged) {
    const uint32_t block_count = circuit->model->elements.count;
    Netlist netlist = {circuit, piece, is_staged, .first_shared = NO_ID};
    netlist.nodes = NEW_ARRAY(arena, Printed, circuit->nodes.count);
    netlist.register_names = NEW_ARRAY(arena, const char *, circuit->registers.count);
    netlist.draw_names = NEW_ARRAY(arena, const char *, circuit->model->draws.count);
    netlist.is_draw_read = NEW_ARRAY(arena, bool, circuit->model->draws.count);
    netlist.firsts = NEW_ARRAY(arena, NodeId, block_count);
    memset(netlist.firsts, 0xFF, block_count * sizeof(NodeId));
    for (uint32_t i = circuit->labels.count; i-- > 0;)
        netlist.nodes[circuit->labels.items[i].node].label = &circuit->labels.items[i];
    list_nodes(&netlist);
    return netlist;
}

Printer printer_make(Arena *arena, Netlist *netlist) {
    return (Printer){.arena = arena,
                     .netlist = netlist,
                     .names = identifiers_make(arena),
                     .wires = text_make(arena),
                     .tables = text_make(arena),
                     .table_numbers = map_make(arena)};
}

const char *printer_value(Printer *printer, NodeId id) {
    const Node *node = node_at(printer->netlist->circuit, id);
    if (node->op == NODE_CONSTANT)
        return verilog_constant(printer->arena, node->width, node->value);
    return printer->netlist->nodes[id].text;
}

// Brackets are left out only where nobody needs to know Verilog's precedence to do without them.
static const char *operand(Printer *printer, const Node *node, uint32_t which) {
    const NodeId id = node->operands[which];
    const NodeOp inner = node_at(printer->netlist->circuit, id)->op;
    const bool is_same_chain = inner == node->op && (inner == NODE_AND || inner == NODE_OR);
    const bool is_closed = inner == NODE_NOT || inner >= NODE_EXTEND;
    const char *text = printer_value(printer, id);
    if (printer->netlist->nodes[id].size == 0 || is_same_chain || is_closed)
        return text;
    return arena_printf(printer->arena, "(%s)", text);
}

static void print_table(Printer *printer, const Node *node, const char *name) {
    Arena *arena = printer->arena;
    const Circuit *circuit = printer->netlist->circuit;
    const Table *table = &circuit->tables.items[node->value];
    const uint32_t address_width = node_at(circuit, node->operands[0])->width;
    Text rows = text_make(arena);
    for (uint32_t row = 0; row < table->count; row++) {
        if (table->entries[row] != 0) {
            text_printf(&rows, "            %u'd%u: %s = %u'd%" PRIu64 ";\n", address_width, row,
                        name, node->width, table->entries[row]);
        }
    }
    const TemplateField fields[] = {
        {"name", name},
        {"top_bit", arena_printf(arena, "%u", node->width - 1)},
        {"top_address_bit", arena_printf(arena, "%u", address_width - 1)},
        {"rows", rows.data},
        {"zero", verilog_constant(arena, node->width, 0)},
    };
    text_fill(&printer->tables, embedded_text("translator/verilog/table.v.in"), fields,
              COUNT_OF(fields));
}

static const char *table_function(Printer *printer, const Node *node) {
    const uint32_t known = printer->table_numbers.pool.count;
    const uint32_t number =
        map_add(&printer->table_numbers, &node->value, sizeof node->value, known);
    const char *name = arena_printf(printer->arena, "table_%u", number + 1);
    if (number == known)
        print_table(printer, node, name);
    return name;
}

static const char *resizing(Printer *printer, const Node *node) {
    Arena *arena = printer->arena;
    const uint32_t from = node_at(printer->netlist->circuit, node->operands[0])->width;
    const char *word = printer_value(printer, node->operands[0]);
    if (node->op == NODE_EXTEND)
        return arena_printf(arena, "{%u'd0, %s}", node->width - from, word);
    if (node->op == NODE_EXTEND_SIGNED) {
        const char *sign = from == 1 ? word : arena_printf(arena, "%s[%u]", word, from - 1);
        return arena_printf(arena, "{{%u{%s}}, %s}", node->width - from, sign, word);
    }
    LIST_PUSH(arena, printer->unused,
              arena_printf(arena, "%s[%u:%u]", word, from - 1, node->width));
    return arena_printf(arena, "%s[%u:0]", word, node->width - 1);
}

// Operands always have the width that their operator works at, so Verilog never widens anything.
static const char *expression(Printer *printer, const Node *node) {
    Arena *arena = printer->arena;
    switch (node->op) {
    case NODE_NOT:
        return arena_printf(arena, "!%s", operand(printer, node, 0));
    case NODE_LESS_SIGNED:
        return arena_printf(arena, "$signed(%s) < $signed(%s)",
                            printer_value(printer, node->operands[0]),
                            printer_value(printer, node->operands[1]));
    case NODE_SELECT:
        return arena_printf(arena, "%s ? %s : %s", operand(printer, node, 0),
                            operand(printer, node, 1), operand(printer, node, 2));
    case NODE_TABLE:
        return arena_printf(arena, "%s(%s)", table_function(printer, node),
                            printer_value(printer, node->operands[0]));
    case NODE_EXTEND:
    case NODE_EXTEND_SIGNED:
    case NODE_TRUNCATE:
        return resizing(printer, node);
    default:
        return arena_printf(arena, "%s %s %s", operand(printer, node, 0), OPERATORS[node->op],
                            operand(printer, node, 1));
    }
}

static const char *new_name(Printer *printer, const char *prefix, const Label *label) {
    Text words = text_make(printer->arena);
    if (!label)
        text_printf(&words, "%u", printer->names.next_numbers.count);
    for (size_t i = 0; label && i < COUNT_OF(label->words) && label->words[i]; i++)
        text_printf(&words, "%s ", label->words[i]);
    return identifier_for(&printer->names, prefix, words.data);
}

void printer_declare(Printer *printer, NodeId id, const char *value) {
    Printed *printed = &printer->netlist->nodes[id];
    const uint32_t width = node_at(printer->netlist->circuit, id)->width;
    printed->text = new_name(printer, "w_", printed->label);
    printed->size = 0;
    text_printf(&printer->wires, "    wire %s%s = %s;\n", verilog_range(printer->arena, width),
                printed->text, value);
}

// Gives a node a register that has the value of the clock before.
static void declare_delayed(Printer *printer, NodeId id, const char *value) {
    Printed *printed = &printer->netlist->nodes[id];
    const uint32_t width = node_at(printer->netlist->circuit, id)->width;
    printed->text = new_name(printer, "r_", printed->label);
    text_add(&printer->wires, verilog_delay(printer->arena, printed->text, width, value));
}

static void print_early(Printer *printer, NodeId id) {
    const Netlist *netlist = printer->netlist;
    const Node *node = node_at(netlist->circuit, id);
    const char *draw = netlist->draw_names[node_at(netlist->circuit, node->operands[0])->value];
    const char *threshold = printer_value(printer, node->operands[1]);
    declare_delayed(printer, id, arena_printf(printer->arena, "%s < %s", draw, threshold));
}

static void print_operator(Printer *printer, NodeId id) {
    const Netlist *netlist = printer->netlist;
    const Node *node = node_at(netlist->circuit, id);
    Printed *printed = &netlist->nodes[id];
    printed->text = expression(printer, node);
    for (uint32_t i = 0; i < MAX_OPERANDS && node->operands[i] != NO_ID; i++) {
        const uint32_t size = netlist->nodes[node->operands[i]].size;
        printed->size += size == 0 ? 1 : size;
    }
    const bool is_trivial = printed->size == 1 && node->op != NODE_TABLE;
    const bool is_reused = netlist->piece->uses[id] > 1 && !is_trivial;
    if (printed->label || printed->needs_name || is_reused || printed->size >= MAX_INLINE_OPERANDS)
        printer_declare(printer, id, printed->text);
}

static void print_draw(Printer *printer, NodeId id) {
    const Netlist *netlist = printer->netlist;
    const uint64_t draw = node_at(netlist->circuit, id)->value;
    netlist->nodes[id].text = netlist->draw_names[draw];
    netlist->is_draw_read[draw] = true;
    if (netlist->is_staged && netlist->nodes[id].is_read_late)
        declare_delayed(printer, id, netlist->draw_names[draw]);
}

static void print_setting(Printer *printer, NodeId id) {
    const Node *node = node_at(printer->netlist->circuit, id);
    printer_declare(printer, id,
                    arena_printf(printer->arena, "i_settings[%" PRIu64 " +: %u]", 32 * node->value,
                                 node->width));
}

void printer_print_nodes(Printer *printer, NodeId first) {
    const Netlist *netlist = printer->netlist;
    for (NodeId id = first; id != NO_ID; id = netlist->nodes[id].next) {
        const Node *node = node_at(netlist->circuit, id);
        Printed *printed = &netlist->nodes[id];
        if (node->op == NODE_REGISTER) {
            printed->text = netlist->register_names[node->value];
        } else if (node->op == NODE_DRAW) {
            print_draw(printer, id);
        } else if (node->op == NODE_SETTING) {
            print_setting(printer, id);
        } else if (node->op == NODE_INPUT) {
            printed->text = new_name(printer, "i_", printed->label);
            LIST_PUSH(printer->arena, printer->inputs, id);
        } else if (netlist->is_staged && is_early(netlist->circuit, node)) {
            print_early(printer, id);
        } else if (node->op != NODE_OUTPUT) {
            print_operator(printer, id);
        }
    }
}

const char *printer_join(Printer *printer, const NodeId *nodes, uint32_t count) {
    StringList items = {0};
    for (uint32_t end = count, start = count; end > 0; end = start) {
        while (start > 0 && nodes[start - 1] == nodes[end - 1])
            start--;
        const char *item = printer_value(printer, nodes[start]);
        if (end - start > 1)
            item = arena_printf(printer->arena, "{%u{%s}}", end - start, item);
        LIST_PUSH(printer->arena, items, item);
    }
    return verilog_concatenation(printer->arena, &items);
}

void printer_write_draw(Printer *printer, Text *text, uint32_t draw, Rng rng, const char *stem,
                        const char *loads, uint32_t first_load) {
    const uint32_t count = printer->netlist->circuit->model->draws.items[draw].stream_count;
    const char *name = printer->netlist->draw_names[draw];
    for (uint32_t word = 0; word < count; word++) {
        const char *half = arena_printf(printer->arena, word == 0 ? "%s[63:32]" : "%s[31:0]", name);
        const char *instance =
            arena_printf(printer->arena, word == 0 ? "%s stream" : "%s low stream", stem);
        const TemplateField fields[] = {
            {"raw", rng == RNG_PAPER ? "1" : "0"},
            {"gated", printer->netlist->is_staged ? "1" : "0"},
            {"step", printer->netlist->is_staged ? "i_draw_step" : "i_step"},
            {"instance", identifier_for(&printer->names, "u_", instance)},
            {"load", arena_printf(printer->arena, "%s[%u]", loads, first_load + word)},
            {"bits", count == 1 ? name : half}};
        text_fill(text, embedded_text("translator/verilog/stream.v.in"), fields, COUNT_OF(fields));
    }
    if (!printer->netlist->is_draw_read[draw])
        LIST_PUSH(printer->arena, printer->unused, name);
}

const char *printer_logic(const Printer *printer, const char *comment) {
    if (printer->wires.length == 0)
        return printer->tables.data;
    return arena_printf(printer->arena, "%s\n    // %s\n%s", printer->tables.data, comment,
                        printer->wires.data);
}

const char *printer_unused(const Printer *printer) {
    Arena *arena = printer->arena;
    if (printer->unused.count == 0)
        return "";
    return arena_printf(arena, "\n    wire unused = &{1'b0, %s};\n",
                        verilog_list(arena, &printer->unused, ","));
}
