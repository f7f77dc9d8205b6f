#include "models/markov/solve/passage.h"

#include <math.h>

// Leaps cost about as much as so many steps, and are less exact.
static const double STEPS_LIKE_LEAPS = 1e5;
static const double CHEAP_OPERATIONS = 2e9;
static const double DISCRETE_OPERATIONS = 2e10; // more, since leaps cannot see a timer

typedef struct {
    const Graph *graph;
    uint32_t target;
    bool *is_live;
} Search;

static void find_live_states(Arena *scratch, void *context) {
    const Search *search = context;
    const Graph reversed = graph_reverse(scratch, search->graph);
    search->is_live[search->target] = true;
    graph_spread(scratch, &reversed, NULL, search->is_live);
    search->is_live[search->target] = false;
}

static Approach approach_of(Arena *arena, const Search *search, Horizon horizon) {
    const Graph *graph = search->graph;
    uint32_t *numbers = NEW_ARRAY(arena, uint32_t, graph->count);
    uint32_t count = 0;
    for (uint32_t state = 0; state < graph->count; state++)
        numbers[state] = search->is_live[state] ? count++ : NO_ID;
    Approach approach = {graph_with_room(arena, count, graph_edges(graph)),
                         NEW_ARRAY(arena, double, count), NEW_ARRAY(arena, double, count), horizon};
    for (uint32_t state = 0; state < graph->count; state++) {
        if (!search->is_live[state])
            continue;
        for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++) {
            const uint32_t end = graph->ends[edge];
            if (search->is_live[end])
                graph_add_edge(&approach.graph, numbers[end], graph->rates[edge]);
            else
                approach.leaving[numbers[state]] += graph->rates[edge];
            approach.hitting[numbers[state]] += end == search->target ? graph->rates[edge] : 0;
        }
        graph_end_row(&approach.graph);
    }
    return approach;
}

Bracket passage_probability(Workshop shop, const Graph *graph, uint32_t target, Horizon horizon,
                            uint32_t threads) {
    Search search = {graph, target, NEW_ARRAY(shop.arena, bool, graph->count)};
    arena_with_scratch(shop.arena, find_live_states, &search);
    if (!search.is_live[0] || horizon.steps == 0)
        return (Bracket){0, 0, 0};
    const Approach approach = approach_of(shop.arena, &search, horizon);
    const double each = (double)graph_edges(&approach.graph) + 4.0 * approach.graph.count + 20;
    const double operations = horizon.is_continuous ? CHEAP_OPERATIONS : DISCRETE_OPERATIONS;
    Bracket probability;
    if (!passage_by_steps(shop, &approach, fmax(STEPS_LIKE_LEAPS, operations / each), threads,
                          &probability))
        probability = passage_by_leaps(shop, &approach);
    return (Bracket){fmin(probability.value, 1), fmin(probability.low, 1),
                     fmin(probability.high, 1)};
}
