// Compares a draw with many thresholds at once. Each lane searches for its place among them, which
// leaves one instruction for each threshold, where comparing them in planes takes one for each bit.
#ifndef TAICO_RANKING_H
#define TAICO_RANKING_H

#include "planes.h"

#include <stddef.h>

enum { SEARCHES = 8 }; // side by side, so that they wait for their loads together

// For each number, the first threshold above it, or else the last one.
ALWAYS_INLINE void search(const KernelTap *thresholds, uint32_t count, const uint64_t *numbers,
                          uint32_t *ranks) {
    const KernelTap *found[SEARCHES];
#pragma GCC unroll 8
    for (int i = 0; i < SEARCHES; i++)
        found[i] = thresholds;
    for (size_t left = count; left > 1; left -= left / 2) {
#pragma GCC unroll 8
        for (int i = 0; i < SEARCHES; i++)
            found[i] += left / 2 & -(size_t)(found[i][left / 2 - 1].value <= numbers[i]);
    }
#pragma GCC unroll 8
    for (int i = 0; i < SEARCHES; i++)
        ranks[i] = (uint32_t)(found[i] - thresholds);
}

NEVER_INLINE void tap_by_rank(const KernelPlan *plan, const KernelDraw *draw, const plane *high,
                              const plane *low, plane *restrict taps) {
    union {
        plane rows[2 * WORD_PLANES];
        uint64_t numbers[LANES];
    } drawn;
    for (int bit = 0; bit < WORD_PLANES; bit++) {
        drawn.rows[bit] = low[bit];
        drawn.rows[WORD_PLANES + bit] = draw->stream_count == 2 ? high[bit] : ZERO;
    }
    transpose(drawn.rows);
    const KernelTap *thresholds = plan->taps + draw->first_tap;
    const uint32_t count = draw->ranked_count;
    for (uint32_t i = 0; i < count; i++)
        taps[i] = ZERO;
    for (size_t first = 0; first < LANES; first += SEARCHES) {
        uint32_t ranks[SEARCHES];
        search(thresholds, count, drawn.numbers + first, ranks);
        for (size_t i = 0; i < SEARCHES; i++) {
            const size_t at = first + i;
            const uint64_t is_below = drawn.numbers[at] < thresholds[ranks[i]].value;
            ((PlaneWords *)taps)[ranks[i]].words[at % (LANES / 64)] |= is_below
                                                                       << at / (LANES / 64);
        }
    }
    // What is below one threshold is below all later ones.
    plane below = ZERO;
    for (uint32_t i = 0; i < count; i++)
        taps[i] = below |= taps[i];
}

#endif
