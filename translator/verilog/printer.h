// Prints the logic of one block of the circuit, within a module.
#ifndef TAICO_TRANSLATOR_VERILOG_PRINTER_H
#define TAICO_TRANSLATOR_VERILOG_PRINTER_H

#include "support/mseq.h"
#include "translator/identifier.h"
#include "translator/split/piece.h"

typedef struct {
    const char *text;  // a name, or an expression; NULL until the node is printed
    uint32_t size;     // of an expression, in operands; 0 for a name or a constant
    bool needs_name;   // because bits are selected from it
    bool is_read_late; // of a draw: by more than comparisons with fixed thresholds
    const Label *label;
    NodeId next; // the block's next live node, or NO_ID
} Printed;

// What is known of each node. It lasts for the whole design.
typedef struct {
    const Circuit *circuit;
    const Piece *piece;
    bool is_staged; // see verilog_staged_replica
    Printed *nodes;
    NodeId *firsts; // the first live node of each block
    NodeId first_shared;
    const char **register_names; // as the module being printed reads them
    const char **draw_names;
    bool *is_draw_read;
} Netlist;

Netlist netlist_make(Arena *arena, const Circuit *circuit, const Piece *piece, bool is_staged);

// One module. The texts of its nodes last as long as its arena.
typedef struct {
    Arena *arena;
    Netlist *netlist;
    Identifiers names;
    Text wires;
    Text tables;
    Map table_numbers;
    IdList inputs;     // the block's NODE_INPUTs
    StringList unused; // bits that nothing reads
} Printer;

Printer printer_make(Arena *arena, Netlist *netlist);

// Gives a node a wire of its own, with this value.
void printer_declare(Printer *printer, NodeId id, const char *value);

// Declares the wires of a block's nodes, given the first.
void printer_print_nodes(Printer *printer, NodeId first);

// An expression for a node that is printed, or is a constant.
const char *printer_value(Printer *printer, NodeId id);

// The same for several side by side, the first lowest.
const char *printer_join(Printer *printer, const NodeId *nodes, uint32_t count);

// The generators of a draw, once the nodes are printed. Bits of `loads` from `first_load` on seed
// them.
void printer_write_draw(Printer *printer, Text *text, uint32_t draw, Rng rng, const char *stem,
                        const char *loads, uint32_t first_load);

// The functions and wires, under a comment; empty if there are none.
const char *printer_logic(const Printer *printer, const char *comment);

// A sink for the unused bits, by the name that tells Verilator's lint that they are meant to be.
const char *printer_unused(const Printer *printer);

// "[7:0] ", or nothing for one bit.
const char *verilog_range(Arena *arena, uint32_t width);
const char *verilog_constant(Arena *arena, uint32_t width, uint64_t value);

// A register that has the value of the clock before. It needs no reset, but has one, since an
// FPGA's tile holds only flip-flops with the same reset.
const char *verilog_delay(Arena *arena, const char *name, uint32_t width, const char *value);

// A long list, with the separator between the items, broken over lines.
const char *verilog_list(Arena *arena, const StringList *items, const char *separator);

// The items side by side, the first highest.
const char *verilog_concatenation(Arena *arena, const StringList *items);

#endif
