#include "boards/clock.h"
#include "tests/fuzz/fuzz.h"

void attempt(const Input *input) {
    Arena *arena = input->arena;
    const Board *board = board_find(arena, file_of(arena, "board.json", input->bytes, input->size));
    const Clock clock = clock_at_most(board, 100);
    board_clocks_per_bit(board);
    if (clock.mhz > 0)
        clock_verilog(arena, board, &clock);
}
