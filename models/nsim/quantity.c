#include "models/nsim/quantity.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    double size;
    UnitKind quantity;
    bool is_shown; // those come in rising order
} Unit;

static const Unit UNITS[] = {
    {"ps", 1, UNIT_TIME, true},
    {"ns", 1e3, UNIT_TIME, true},
    {"us", 1e6, UNIT_TIME, true},
    {"\xC2\xB5s", 1e6, UNIT_TIME, false},
    {"\xCE\xBCs", 1e6, UNIT_TIME, false},
    {"ms", 1e9, UNIT_TIME, true},
    {"s", 1e12, UNIT_TIME, true},
    {"B/s", 1, UNIT_RATE, true},
    {"kB/s", 1e3, UNIT_RATE, true},
    {"MB/s", 1e6, UNIT_RATE, true},
    {"GB/s", 1e9, UNIT_RATE, true},
    {"TB/s", 1e12, UNIT_RATE, true},
    {"MiB/s", 0x1p20, UNIT_RATE, false},
    {"GiB/s", 0x1p30, UNIT_RATE, false},
    {"MBps", 1e6, UNIT_RATE, false},
    {"GBps", 1e9, UNIT_RATE, false},
    {"Mbit/s", 1e6 / 8, UNIT_RATE, false},
    {"Gbit/s", 1e9 / 8, UNIT_RATE, false},
    {"Gb/s", 1e9 / 8, UNIT_RATE, false},
    {"Gbps", 1e9 / 8, UNIT_RATE, false},
    {"B", 1, UNIT_BYTES, true},
    {"", 1, UNIT_BYTES, false},
    {"kB", 1e3, UNIT_BYTES, true},
    {"MB", 1e6, UNIT_BYTES, true},
    {"GB", 1e9, UNIT_BYTES, true},
    {"TB", 1e12, UNIT_BYTES, true},
    {"KiB", 0x1p10, UNIT_BYTES, false},
    {"MiB", 0x1p20, UNIT_BYTES, false},
    {"GiB", 0x1p30, UNIT_BYTES, false},
    {"", 1, UNIT_COUNT, true},
};

static const char *const DESCRIPTIONS[] = {
    "a time in ps, ns, us, ms or s",
    "a rate in MB/s, GB/s, GiB/s, Gbit/s or the like",
    "a size in B, kB, KiB, MB, MiB or the like",
    "a whole number",
};

// Not a number, unless the text is one with a unit of that quantity. Zero needs none.
static double value_of(const char *text, UnitKind quantity) {
    char *end = NULL;
    const double number = strtod(text, &end);
    if (end == text || !isfinite(number))
        return NAN;
    end += *end == ' ';
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        if (UNITS[i].quantity == quantity && strcmp(UNITS[i].name, end) == 0)
            return number * UNITS[i].size;
    }
    return number == 0 && *end == '\0' ? 0 : NAN;
}

double quantity_parse(Arena *arena, Span text, QuantityRange range, const char *name) {
    enum { DIGITS = 7 };
    const char *words = span_text(arena, text);
    if (range.may_be_unlimited && strcasecmp(words, "unlimited") == 0)
        return INFINITY;
    const double value = value_of(words, range.quantity);
    const bool must_be_whole = range.quantity >= UNIT_BYTES;
    if (isnan(value) || (must_be_whole && fabs(value - round(value)) > 1e-3))
        span_fail(arena, text, "%s is %s%s, not '%s'", name, DESCRIPTIONS[range.quantity],
                  range.may_be_unlimited ? ", or 'unlimited'" : "", words);
    if (value < range.least || value > range.most)
        span_fail(arena, text, "%s must be from %s to %s, not '%s'", name,
                  quantity_text(arena, range.quantity, range.least, DIGITS),
                  quantity_text(arena, range.quantity, range.most, DIGITS), words);
    return round(value);
}

const char *quantity_text(Arena *arena, UnitKind quantity, double value, int digits) {
    const Unit *best = NULL;
    if (isinf(value) || value == 0)
        return value == 0 ? "0" : "unlimited";
    for (const Unit *unit = UNITS; unit < UNITS + COUNT_OF(UNITS); unit++) {
        const double least = unit->size * (1 - pow(10, -digits) / 2); // that rounds to 1
        if (unit->quantity == quantity && unit->is_shown && (!best || value >= least))
            best = unit;
    }
    return arena_printf(arena, "%.*g%s%s", digits, value / best->size, best->name[0] ? " " : "",
                        best->name);
}
