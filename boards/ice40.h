// The open iCE40 flow, one tool at a time, in a working folder.
#ifndef TAICO_BOARDS_ICE40_H
#define TAICO_BOARDS_ICE40_H

#include "boards/board.h"
#include "boards/clock.h"
#include "support/monitor.h"
#include "translator/verilog/design.h"

#define BITSTREAM_NAME "taico.bin"

// What the flow leaves in its folder that is worth keeping, beside the sources; up to a NULL.
extern const char *const ICE40_PRODUCTS[];

// Unless noted, the functions below fail through the arena.
typedef struct {
    Arena *arena;
    const Board *board;
    const Circuit *circuit;
    Rng rng;
    const Monitor *monitor;
    const char *folder;
    FileSet sources; // of the last synthesis
    uint32_t replicas;
} Flow;

// So that a missing one is named before minutes are spent on the others.
bool ice40_find_tools(Error *error);

typedef struct {
    uint32_t cells;
    uint32_t rams;
} Footprint;

// Writes the sources, and runs Yosys.
Footprint ice40_synthesise(Flow *flow, uint32_t replicas, const Clock *clock);

// Finds the clock that the routed design meets. False if nextpnr cannot place or route it.
bool ice40_route(Flow *flow, double *fmax_mhz);

void ice40_pack(Flow *flow);

#endif
