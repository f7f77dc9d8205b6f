// The kernel that serves any model with no compiling, by walking all its gates.
#include "walker.h"

static void tap_draw(const KernelPlan *plan, const KernelDraw *draw, const plane *high,
                     const plane *low, plane *restrict taps) {
    tap_by_plan(plan, draw, high, low, taps);
}

// Its walks have none.
// NOLINTBEGIN(readability-non-const-parameter): walker.h declares it
ALWAYS_INLINE void run_pattern(uint32_t pattern, const uint32_t *at, const plane *now,
                               const plane *taps, plane *wires, plane *next, plane *tallies) {
    (void)pattern, (void)at, (void)now, (void)taps, (void)wires, (void)next, (void)tallies;
}
// NOLINTEND(readability-non-const-parameter)
