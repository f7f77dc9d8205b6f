// Tarjan's search, with a stack of its own.
#include "models/markov/solve/components.h"

#include "models/markov/solve/stationary.h"
#include "support/bits.h"

#include <string.h>

typedef struct {
    uint32_t state;
    uint32_t edge; // the next to follow
    uint32_t order;
} Visit;

typedef struct {
    const Graph *graph;
    const bool *is_included;
    Components components;
    uint32_t *lowest; // order reachable from each state; 0 before its visit, NO_ID once it is done
    uint32_t visited;
    Visit *path;
    uint32_t depth;
    uint32_t *open; // the states whose component is not complete
    uint32_t open_count;
} Search;

static void enter(Search *search, uint32_t state) {
    search->lowest[state] = ++search->visited;
    search->path[search->depth++] = (Visit){state, search->graph->starts[state], search->visited};
    search->open[search->open_count++] = state;
}

static void close_component(Search *search, uint32_t root) {
    Components *components = &search->components;
    uint32_t *end = &components->starts[components->count + 1];
    *end = end[-1];
    for (uint32_t state = NO_ID; state != root; ++*end) {
        state = search->open[--search->open_count];
        search->lowest[state] = NO_ID;
        components->of_states[state] = components->count;
    }
    components->count++;
}

static void search_from(Search *search, uint32_t root) {
    const Graph *graph = search->graph;
    uint32_t *lowest = search->lowest;
    enter(search, root);
    while (search->depth > 0) {
        Visit *visit = &search->path[search->depth - 1];
        if (visit->edge == graph->starts[visit->state + 1]) {
            search->depth--;
            if (lowest[visit->state] == visit->order)
                close_component(search, visit->state);
        } else if (lowest[graph->ends[visit->edge]] == 0) {
            enter(search, graph->ends[visit->edge]);
        } else {
            lowest[visit->state] =
                min_u32(lowest[visit->state], lowest[graph->ends[visit->edge++]]);
        }
    }
}

static void search_all(Arena *scratch, void *context) {
    Search *search = context;
    Components *components = &search->components;
    const uint32_t count = search->graph->count;
    search->lowest = NEW_ARRAY(scratch, uint32_t, count);
    search->path = NEW_ARRAY(scratch, Visit, count);
    search->open = NEW_ARRAY(scratch, uint32_t, count);
    for (uint32_t state = 0; search->is_included && state < count; state++)
        search->lowest[state] = search->is_included[state] ? 0 : NO_ID;
    for (uint32_t state = 0; state < count; state++) {
        if (search->lowest[state] == 0)
            search_from(search, state);
    }
    uint32_t *filled = NEW_ARRAY(scratch, uint32_t, components->count);
    for (uint32_t state = 0; state < count; state++) {
        const uint32_t own = components->of_states[state];
        if (own == NO_ID)
            continue;
        components->positions[state] = filled[own]++;
        components->members[components->starts[own] + components->positions[state]] = state;
    }
}

Components components_find(Arena *arena, const Graph *graph, const bool *is_included) {
    const size_t count = graph->count;
    Search search = {
        graph, is_included,
        .components = {0, NEW_ARRAY(arena, uint32_t, count), NEW_ARRAY(arena, uint32_t, count),
                       NEW_ARRAY(arena, uint32_t, count + 1), NEW_ARRAY(arena, uint32_t, count)}};
    memset(search.components.of_states, 0xFF, count * sizeof(uint32_t));
    arena_with_scratch(arena, search_all, &search);
    return search.components;
}

bool component_is_trap(const Components *components, const Graph *graph, uint32_t index) {
    const IdList members = component_members(components, index);
    for (const uint32_t *state = members.items; state < members.items + members.count; state++) {
        for (uint32_t edge = graph->starts[*state]; edge < graph->starts[*state + 1]; edge++) {
            if (components->of_states[graph->ends[edge]] != index)
                return false;
        }
    }
    return true;
}

Accuracy trap_shares(Workshop shop, const Components *components, const Graph *graph,
                     uint32_t index, double *shares) {
    const IdList members = component_members(components, index);
    Graph trap = *graph;
    if (members.count < graph->count) {
        trap = graph_with_room(shop.arena, members.count, graph_edges_from(graph, &members));
        for (uint32_t i = 0; i < members.count; i++)
            graph_copy_row(&trap, graph, members.items[i], components->positions);
    }
    return stationary_solve(shop, &trap, false, shares);
}
