// The graph alone shows where a chance is 0 or 1, and where a sum is infinite. Only the other
// states need numbers.
#include "models/markov/check/field.h"
#include "models/markov/solve/components.h"

#include <float.h>
#include <math.h>
#include <string.h>

Field field_make(const Chain *chain) {
    Arena *arena = chain->shop.arena;
    return (Field){NEW_ARRAY(arena, double, chain->graph->count),
                   NEW_ARRAY(arena, double, chain->graph->count)};
}

static bool *no_states(const Chain *chain) {
    return NEW_ARRAY(chain->shop.arena, bool, chain->graph->count);
}

static bool *all_but(const Chain *chain, const bool *states) {
    bool *others = no_states(chain);
    for (uint32_t i = 0; i < chain->graph->count; i++)
        others[i] = !states[i];
    return others;
}

static bool *leading_to(const Chain *chain, const bool *ends, const bool *is_free) {
    bool *leads = memcpy(no_states(chain), ends, chain->graph->count);
    graph_spread(chain->shop.arena, chain->reversed, is_free, leads);
    return leads;
}

void field_of_reaching(const Chain *chain, const bool *is_free, const bool *is_goal,
                       bool is_negated, Field field) {
    const bool *may_reach = leading_to(chain, is_goal, is_free);
    const bool *may_miss = leading_to(chain, all_but(chain, may_reach), is_free);
    bool *is_open = no_states(chain);
    for (uint32_t i = 0; i < chain->graph->count; i++) {
        is_open[i] = may_reach[i] && may_miss[i];
        field.values[i] = is_negated ? !may_reach[i] : !may_miss[i];
    }
    field_settle(chain, is_open, NULL, field);
}

static bool *in_traps(const Chain *chain, const Components *components) {
    bool *is_trapped = no_states(chain);
    for (uint32_t i = 0; i < components->count; i++) {
        const IdList members = component_members(components, i);
        const bool is_trap = component_is_trap(components, chain->graph, i);
        for (uint32_t j = 0; j < members.count; j++)
            is_trapped[members.items[j]] = is_trap;
    }
    return is_trapped;
}

// With no goal, a path is done in a trap that gains nothing.
static const bool *where_gains_end(const Chain *chain, const double *gains) {
    const Components components = components_find(chain->shop.arena, chain->graph, NULL);
    bool *is_done = in_traps(chain, &components);
    bool *gains_some = no_states(chain);
    for (uint32_t i = 0; i < chain->graph->count; i++)
        gains_some[i] = gains[i] > 0;
    const bool *may_gain = leading_to(chain, gains_some, NULL);
    for (uint32_t i = 0; i < chain->graph->count; i++)
        is_done[i] &= !may_gain[i];
    return is_done;
}

void field_of_gains(const Chain *chain, const double *gains, const bool *is_goal, Field field) {
    is_goal = is_goal ? is_goal : where_gains_end(chain, gains);
    bool *is_free = all_but(chain, is_goal);
    const bool *may_miss =
        leading_to(chain, all_but(chain, leading_to(chain, is_goal, NULL)), is_free);
    for (uint32_t i = 0; i < chain->graph->count; i++) {
        is_free[i] &= !may_miss[i];
        field.values[i] = may_miss[i] ? INFINITY : 0;
    }
    field_settle(chain, is_free, gains, field);
}

typedef struct {
    const Chain *chain;
    const double *values;
    Field field;
    Components components;
    uint32_t present;
} Averager;

static void average_trap(Arena *scratch, void *context) {
    const Averager *averager = context;
    const Chain *chain = averager->chain;
    const IdList members = component_members(&averager->components, averager->present);
    double *shares = NEW_ARRAY(scratch, double, members.count);
    const Accuracy accuracy =
        trap_shares((Workshop){scratch, chain->shop.monitor}, &averager->components, chain->graph,
                    averager->present, shares);
    long double sum = 0;
    double largest = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        sum += shares[i] * averager->values[members.items[i]];
        largest = fmax(largest, averager->values[members.items[i]]);
    }
    const double average = fmax((double)sum, LEAST_VALUE);
    for (uint32_t i = 0; i < members.count; i++) {
        averager->field.values[members.items[i]] = average;
        averager->field.errors[members.items[i]] =
            accuracy.relative + 8 * DBL_EPSILON +
            fmax(accuracy.absolute * largest, LEAST_VALUE) / average;
    }
}

static bool are_all_alike(const double *values, const IdList *states) {
    for (uint32_t i = 1; i < states->count; i++) {
        if (values[states->items[i]] != values[states->items[0]])
            return false;
    }
    return true;
}

void field_of_averages(const Chain *chain, const double *values, Field field) {
    Averager averager = {chain, values, field,
                         .components = components_find(chain->shop.arena, chain->graph, NULL)};
    const bool *is_trapped = in_traps(chain, &averager.components);
    for (; averager.present < averager.components.count; averager.present++) {
        const IdList members = component_members(&averager.components, averager.present);
        if (!is_trapped[*members.items])
            continue;
        for (uint32_t i = 0; i < members.count; i++)
            field.values[members.items[i]] = values[*members.items];
        if (!are_all_alike(values, &members))
            arena_with_scratch(chain->shop.arena, average_trap, &averager);
    }
    field_settle(chain, all_but(chain, is_trapped), NULL, field);
}
