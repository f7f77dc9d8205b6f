// Wires the signals that a piece of a split replica trades with the others.
#include "translator/verilog/replica_draft.h"

void crossing_declare_imports(ReplicaDraft *draft) {
    for (uint32_t i = 0; i < draft->piece->imports.count; i++) {
        const Import *import = &draft->piece->imports.items[i];
        StringList bits = {0};
        for (uint32_t bit = node_at(draft->circuit, import->node)->width; bit-- > 0;)
            LIST_PUSH(draft->arena, bits,
                      arena_printf(draft->arena, "i_inbox[%u]", import->laps[bit]));
        printer_declare(&draft->printer, import->node, verilog_concatenation(draft->arena, &bits));
    }
}

static const char *exported_bit(ReplicaDraft *draft, Export export) {
    if (export.node == NO_ID)
        return "1'b0";
    const char *word = printer_value(&draft->printer, export.node);
    if (node_at(draft->circuit, export.node)->width == 1)
        return word;
    // The word may be a slice of a cell's output, from which Verilog cannot select.
    if (export.bit == 0)
        printer_declare(&draft->printer, export.node, word);
    return arena_printf(draft->arena, "%s[%u]", printer_value(&draft->printer, export.node),
                        export.bit);
}

void crossing_write_exports(ReplicaDraft *draft) {
    const Piece *piece = draft->piece;
    if (piece->lap_count == 0) {
        text_add(&draft->instances, "\n    assign o_outbox = 1'b0;\n");
        return;
    }
    text_add(&draft->instances, "\n    // What goes to the next board in each lap.\n");
    for (uint32_t lap = 0; lap < piece->lap_count; lap++) {
        text_printf(&draft->instances, "    assign o_outbox[%u] = %s;\n", lap,
                    exported_bit(draft, piece->exports.items[lap]));
    }
}
