// Cutting a graph in two with METIS. Asked for more parts at once, it may leave one empty, and
// then complains on standard output.
#ifndef TAICO_SUPPORT_BISECT_H
#define TAICO_SUPPORT_BISECT_H

#include "support/arena.h"

#include <metis.h>

// Each edge is listed once from either end, and none is a loop.
typedef struct {
    uint32_t count;
    idx_t *starts; // of each vertex's neighbours, and one more
    idx_t *neighbours;
    idx_t *vertex_weights; // both NULL if all are the same
    idx_t *edge_weights;
    idx_t tries;
    idx_t imbalance_per_mille;
} Bisection;

// The side, 0 or 1, of each vertex. The sides' weights are as `shares`.
idx_t *bisect(Arena *arena, const Bisection *graph, const uint32_t shares[2]);

#endif
