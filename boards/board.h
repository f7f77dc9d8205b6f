// Boards, each described by one JSON file in this folder.
#ifndef TAICO_BOARDS_BOARD_H
#define TAICO_BOARDS_BOARD_H

#include "support/arena.h"

typedef struct {
    const char *port; // of taico_board
    const char *pin;  // of the package
} Pin;

typedef struct {
    const char *name;
    StringList nextpnr; // the arguments that name the device
    uint32_t cells;
    uint32_t rams; // blocks
    double oscillator_mhz;
    LIST(Pin) pins;
} Board;

// An unknown name fails with ERROR_USAGE.
const Board *board_find(Arena *arena, const char *name);

#endif
