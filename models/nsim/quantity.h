// Numbers with units, as in "200 ns" and "8 GB/s".
#ifndef TAICO_MODELS_NSIM_QUANTITY_H
#define TAICO_MODELS_NSIM_QUANTITY_H

#include "models/nsim/lines.h"

typedef enum { UNIT_TIME, UNIT_RATE, UNIT_BYTES, UNIT_COUNT } UnitKind;

typedef struct {
    UnitKind quantity;
    double least;
    double most;
    bool may_be_unlimited;
} QuantityRange;

// In picoseconds, bytes a second or bytes. "unlimited" is infinite. The name is for messages.
double quantity_parse(Arena *arena, Span text, QuantityRange range, const char *name);

// In a decimal unit that suits it, to so many digits.
const char *quantity_text(Arena *arena, UnitKind quantity, double value, int digits);

#endif
