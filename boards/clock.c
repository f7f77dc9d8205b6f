#include "boards/clock.h"

#include "support/embedded.h"

typedef struct {
    double low;
    double high;
} Band;

// The PLL's limits in MHz, as IceStorm's icepll has them.
static const Band DETECTOR = {10, 133};
static const Band OSCILLATOR = {533, 1066};
static const Band OUTPUT = {16, 275};
static const double FILTER_STEPS[] = {17, 26, 44, 66, 101};

enum { MAX_DIVR = 15, MAX_DIVF = 127, MAX_DIVQ = 6 };

static bool is_within(Band band, double mhz) {
    return mhz >= band.low && mhz <= band.high;
}

static uint32_t filter_for(double detector_mhz) {
    uint32_t step = 0;
    while (step < COUNT_OF(FILTER_STEPS) && detector_mhz >= FILTER_STEPS[step])
        step++;
    return step + 1;
}

static void try_divr(double detector_mhz, uint32_t divr, double limit_mhz, Clock *best) {
    for (uint32_t divf = 0; divf <= MAX_DIVF; divf++) {
        const double fast_mhz = detector_mhz * (divf + 1);
        for (uint32_t divq = 1; divq <= MAX_DIVQ && is_within(OSCILLATOR, fast_mhz); divq++) {
            const double mhz = fast_mhz / (1U << divq);
            if (is_within(OUTPUT, mhz) && mhz <= limit_mhz && mhz > best->mhz)
                *best = (Clock){mhz, true, divr, divf, divq, filter_for(detector_mhz), 0};
        }
    }
}

Clock clock_at_most(double oscillator_mhz, double limit_mhz) {
    Clock best = {.mhz = oscillator_mhz};
    for (; best.mhz > limit_mhz; best.halvings++)
        best.mhz /= 2;
    for (uint32_t divr = 0; divr <= MAX_DIVR; divr++) {
        const double detector_mhz = oscillator_mhz / (divr + 1);
        if (is_within(DETECTOR, detector_mhz))
            try_divr(detector_mhz, divr, limit_mhz, &best);
    }
    return best;
}

const char *clock_verilog(Arena *arena, const Clock *clock) {
    const TemplateField fields[] = {
        {"mhz", arena_printf(arena, "%g", clock->mhz)},
        {"divr", arena_printf(arena, "%u", clock->divr)},
        {"divf", arena_printf(arena, "%u", clock->divf)},
        {"divq", arena_printf(arena, "%u", clock->divq)},
        {"filter", arena_printf(arena, "%u", clock->filter)},
        {"halvings", arena_printf(arena, "%u", clock->halvings)},
    };
    const char *template = clock->uses_pll ? "boards/ice40_pll.v.in" : "boards/divider.v.in";
    Text text = text_make(arena);
    text_fill(&text, embedded_text(template), fields, COUNT_OF(fields));
    return text.data;
}
