#include "models/markov/check/filter.h"

#include <math.h>

static Bracket fold(const Bracket *values, const IdList *states, double first,
                    double (*combine)(double, double)) {
    Bracket all = {first, first, first};
    for (uint32_t i = 0; i < states->count; i++) {
        const Bracket one = values[states->items[i]];
        all = (Bracket){combine(all.value, one.value), combine(all.low, one.low),
                        combine(all.high, one.high)};
    }
    return all;
}

static double add(double a, double b) {
    return a + b;
}

static Bracket mean_of(const Bracket *values, const IdList *states) {
    const Bracket sum = fold(values, states, 0, add);
    return (Bracket){sum.value / states->count, sum.low / states->count, sum.high / states->count};
}

Bracket filter_values(Filter filter, const Bracket *values, const IdList *states) {
    switch (filter) {
    case FILTER_MIN:
    case FILTER_ARGMIN:
        return fold(values, states, INFINITY, fmin);
    case FILTER_MAX:
    case FILTER_ARGMAX:
        return fold(values, states, -INFINITY, fmax);
    case FILTER_ALL:
        return fold(values, states, 1, fmin);
    case FILTER_ANY:
        return fold(values, states, 0, fmax);
    case FILTER_SUM:
        return fold(values, states, 0, add);
    case FILTER_AVERAGE:
        return mean_of(values, states);
    case FILTER_RANGE:
        return (Bracket){mean_of(values, states).value, fold(values, states, INFINITY, fmin).low,
                         fold(values, states, -INFINITY, fmax).high};
    default:
        return values[states->items[0]];
    }
}

bool filter_picks(Bracket value, Bracket best) {
    return value.low <= best.high && best.low <= value.high;
}
