// The components are settled one by one, each after those that it leads to. Within one, the
// equations are turned into two stationary distributions, so that nothing is ever subtracted.
//
// Let a hub take all that leaves the component, and feed its states alike, and let p be the
// stationary distribution of that. With time reversed, and the hub feeding state i at p_i times
// what i gains or gets from outside, the stationary distribution is p_i times the value of i, if
// the hub's is 1.
#include "models/markov/check/field.h"
#include "models/markov/solve/components.h"
#include "models/markov/solve/stationary.h"

#include <float.h>
#include <math.h>

enum { HUB, COMPONENTS_A_REPORT = 4096 };

typedef struct {
    const Chain *chain;
    const double *gains;
    Field field;
    Components components;
    uint32_t present;
} Settler;

// What a state gets without the help of its own component.
typedef struct {
    double income;
    double error; // of that, and not as a share
    double leaving;
} Outside;

static Outside outside_of(const Settler *settler, uint32_t state) {
    const Graph *graph = settler->chain->graph;
    Outside outside = {.income = settler->gains ? settler->gains[state] : 0};
    for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++) {
        const uint32_t end = graph->ends[edge];
        if (settler->components.of_states[end] == settler->present)
            continue;
        const double value = settler->field.values[end];
        const double income = value > 0 ? fmax(graph->rates[edge] * value, DBL_MIN) : 0;
        outside.income += income;
        outside.error += income * settler->field.errors[end];
        outside.leaving += graph->rates[edge];
    }
    const uint32_t edges = graph->starts[state + 1] - graph->starts[state];
    outside.error += outside.income * (edges + 2) * DBL_EPSILON;
    return outside;
}

static void store(const Settler *settler, uint32_t state, double value, double error) {
    settler->field.values[state] = fmax(value, LEAST_VALUE);
    settler->field.errors[state] = value > LEAST_VALUE ? error : fmax(error, 1);
}

static Graph with_hub(Arena *arena, const Settler *settler, const IdList *members,
                      const Outside *outsides) {
    const Graph *graph = settler->chain->graph;
    const Components *components = &settler->components;
    Graph chain = graph_with_room(arena, members->count + 1,
                                  graph_edges_from(graph, members) + (size_t)2 * members->count);
    double leaving = 0;
    for (uint32_t i = 0; i < members->count; i++)
        leaving += outsides[i].leaving;
    for (uint32_t i = 0; i < members->count; i++)
        graph_add_edge(&chain, i + 1, leaving / members->count);
    graph_end_row(&chain);
    for (uint32_t i = 0; i < members->count; i++) {
        const uint32_t state = members->items[i];
        for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++) {
            if (components->of_states[graph->ends[edge]] == settler->present)
                graph_add_edge(&chain, components->positions[graph->ends[edge]] + 1,
                               graph->rates[edge]);
        }
        if (outsides[i].leaving > 0)
            graph_add_edge(&chain, HUB, outsides[i].leaving);
        graph_end_row(&chain);
    }
    return chain;
}

// The incomes are scaled so that the hub's flows add up as they did, and no number gets out of
// range.
static Graph reversed_in_time(Arena *arena, const Graph *forward, const double *shares,
                              const Outside *outsides, double scale) {
    const Graph inflows = graph_reverse(arena, forward);
    Graph chain =
        graph_with_room(arena, forward->count, (size_t)graph_edges(forward) + forward->count);
    for (uint32_t i = 1; i < forward->count; i++) {
        if (outsides[i - 1].income > 0)
            graph_add_edge(
                &chain, i,
                fmax(shares[i] / shares[HUB] * (outsides[i - 1].income / scale), DBL_MIN));
    }
    graph_end_row(&chain);
    for (uint32_t i = 1; i < forward->count; i++) {
        for (uint32_t edge = inflows.starts[i]; edge < inflows.starts[i + 1]; edge++)
            graph_add_edge(&chain, inflows.ends[edge],
                           inflows.rates[edge] * (shares[inflows.ends[edge]] / shares[i]));
        graph_end_row(&chain);
    }
    return chain;
}

static void settle_together(Arena *scratch, void *context) {
    const Settler *settler = context;
    const Workshop shop = {scratch, settler->chain->shop.monitor};
    const IdList members = component_members(&settler->components, settler->present);
    const bool is_one_of_many = members.count < settler->chain->graph->count / 16;
    Outside *outsides = NEW_ARRAY(scratch, Outside, members.count);
    double inherited = -1;
    for (uint32_t i = 0; i < members.count; i++) {
        outsides[i] = outside_of(settler, members.items[i]);
        if (outsides[i].income > 0)
            inherited = fmax(inherited, outsides[i].error / outsides[i].income);
    }
    if (inherited < 0)
        return;
    double *shares = NEW_ARRAY(scratch, double, (size_t)members.count + 1);
    double *products = NEW_ARRAY(scratch, double, (size_t)members.count + 1);
    const Graph forward = with_hub(scratch, settler, &members, outsides);
    const Accuracy first = stationary_solve(shop, &forward, is_one_of_many, shares);
    double income = 0;
    double leaving = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        income += shares[i + 1] * outsides[i].income;
        leaving += shares[i + 1] * outsides[i].leaving;
    }
    const double scale = fmax(income / leaving, LEAST_VALUE);
    const Graph backward = reversed_in_time(scratch, &forward, shares, outsides, scale);
    const Accuracy second = stationary_solve(shop, &backward, is_one_of_many, products);
    for (uint32_t i = 1; i <= members.count; i++) {
        const double error = inherited + 2 * (first.relative + second.relative) +
                             first.absolute / fmin(shares[i], shares[HUB]) +
                             second.absolute / fmin(products[i], products[HUB]);
        store(settler, members.items[i - 1],
              scale * (products[i] / shares[i]) * (shares[HUB] / products[HUB]), error);
    }
}

static void settle_all(Arena *scratch, void *context) {
    Settler *settler = context;
    const Components *components = &settler->components;
    for (settler->present = 0; settler->present < components->count; settler->present++) {
        const IdList members = component_members(components, settler->present);
        if (settler->present % COMPONENTS_A_REPORT == 0)
            workshop_report(settler->chain->shop, "solving",
                            (double)settler->present / components->count);
        if (members.count > 1) {
            arena_with_scratch(scratch, settle_together, settler);
            continue;
        }
        const Outside outside = outside_of(settler, *members.items);
        if (outside.income > 0)
            store(settler, *members.items, outside.income / outside.leaving,
                  outside.error / outside.income);
    }
}

void field_settle(const Chain *chain, const bool *is_free, const double *gains, Field field) {
    Settler settler = {chain, gains, field,
                       .components = components_find(chain->shop.arena, chain->graph, is_free)};
    arena_with_scratch(chain->shop.arena, settle_all, &settler);
}
