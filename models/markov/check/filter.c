// Sums up a property's answers over some of the states.
#include "models/markov/check/checking.h"

#include <math.h>
#include <string.h>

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

// PRISM orders states by the values of their variables, in the order of their declarations.
static void put_least_first(const Checker *checker, IdList *states) {
    const uint32_t count = checker->model->variables.count;
    const int64_t *values = checker->walker->replica->variables;
    int64_t *least = NEW_ARRAY(checker->chain.shop.arena, int64_t, count);
    for (uint32_t i = 0; i < states->count; i++) {
        uint32_t at = 0;
        space_load(checker->space, states->items[i], checker->walker);
        while (at < count && values[at] == least[at])
            at++;
        if (i > 0 && (at == count || values[at] > least[at]))
            continue;
        memcpy(least, values, count * sizeof *least);
        states->items[0] = states->items[i];
    }
    states->count = 1;
}

static IdList filtered_states(Checker *checker, const Query *query) {
    Arena *arena = checker->chain.shop.arena;
    const Bracket *is_taken = values_of(checker, query->keep, NULL);
    IdList states = {0};
    for (uint32_t state = 0; state < checker->chain.graph->count; state++) {
        if (is_taken[state].low != is_taken[state].high)
            fail_at(arena, *query->place,
                    "a value lies too near its threshold to tell which states this filter takes");
        if (is_taken[state].value != 0)
            LIST_PUSH(arena, states, state);
    }
    const bool may_be_empty =
        query->filter == FILTER_SUM || query->filter == FILTER_ALL || query->filter == FILTER_ANY;
    if (states.count == 0 && !may_be_empty)
        fail_at(arena, *query->place,
                "no state that the model can reach meets the filter's condition");
    if (states.count > 1 && query->filter == FILTER_ONLY)
        fail_at(arena, *query->place, "this filter is for one state, but %u meet its condition",
                states.count);
    if (query->filter == FILTER_FIRST)
        put_least_first(checker, &states);
    return states;
}

void answer_filter(Checker *checker, const Query *query, Bracket *answers) {
    const IdList states = filtered_states(checker, query);
    const Bracket *values = values_of(checker, query->value, &states);
    const Bracket all = filter_values(query->filter, values, &states);
    const bool picks = query->filter == FILTER_ARGMIN || query->filter == FILTER_ARGMAX;
    for (uint32_t state = 0; !picks && state < checker->chain.graph->count; state++)
        answers[state] = all;
    for (uint32_t i = 0; picks && i < states.count; i++) {
        const double is_best = filter_picks(values[states.items[i]], all);
        answers[states.items[i]] = (Bracket){is_best, is_best, is_best};
    }
}
