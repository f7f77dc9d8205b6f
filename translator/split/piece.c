#include "translator/split/piece.h"

Piece piece_whole(Arena *arena, const Circuit *circuit) {
    Piece piece = {.portion = portion_whole(arena, circuit, false)};
    piece_finish(arena, circuit, &piece);
    return piece;
}

void piece_finish(Arena *arena, const Circuit *circuit, Piece *piece) {
    for (uint32_t i = 0; i < circuit->model->counters.count; i++) {
        if (piece->portion.has_counter[i])
            LIST_PUSH(arena, piece->counters, i);
    }
    piece->uses = NEW_ARRAY(arena, uint32_t, circuit->nodes.count);
    for (uint32_t i = 0; i < piece->exports.count; i++) {
        if (piece->exports.items[i].node != NO_ID)
            piece->uses[piece->exports.items[i].node]++;
    }
    portion_count_uses(circuit, &piece->portion, piece->uses);
}
