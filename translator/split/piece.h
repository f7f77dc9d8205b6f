// The share of a circuit that one FPGA holds, and the signals that it trades with the others.
// rtl/taico_ring.v explains the laps.
#ifndef TAICO_TRANSLATOR_SPLIT_PIECE_H
#define TAICO_TRANSLATOR_SPLIT_PIECE_H

#include "translator/circuit/portion.h"

// A node of the shared logic that another piece works out.
typedef struct {
    NodeId node;
    const uint32_t *laps; // in which each bit arrives
} Import;

typedef struct {
    NodeId node; // NO_ID in a lap with nothing to send
    uint32_t bit;
} Export;

typedef struct {
    Portion portion;    // without the logic within cells
    uint32_t lap_count; // 0 if the piece is the whole circuit
    LIST(Import) imports;
    LIST(Export) exports; // for each lap
    IdList counters;      // those that it has, in order
    uint32_t *uses;       // of each node, by the portion and the exports
} Piece;

Piece piece_whole(Arena *arena, const Circuit *circuit);

// Fills in the last two members from the others.
void piece_finish(Arena *arena, const Circuit *circuit, Piece *piece);

#endif
