// The clocks that an iCE40 can make from a board's oscillator.
#ifndef TAICO_BOARDS_CLOCK_H
#define TAICO_BOARDS_CLOCK_H

#include "support/arena.h"

// With the PLL, mhz = oscillator * (divf + 1) / (divr + 1) / 2^divq. Without, it is the oscillator
// halved `halvings` times.
typedef struct {
    double mhz;
    bool uses_pll;
    uint32_t divr;
    uint32_t divf;
    uint32_t divq;
    uint32_t filter;
    uint32_t halvings;
} Clock;

// The fastest that does not exceed the limit, which must be positive.
Clock clock_at_most(double oscillator_mhz, double limit_mhz);

// Verilog that makes `clk` from `i_oscillator`.
const char *clock_verilog(Arena *arena, const Clock *clock);

#endif
