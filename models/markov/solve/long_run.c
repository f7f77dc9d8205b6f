// Where the chain ends, and how long that takes, both follow from the stationary distribution of a
// chain that starts again from each trap.
#include "models/markov/solve/long_run.h"

#include "models/markov/solve/components.h"
#include "models/markov/solve/stationary.h"

#include <math.h>

typedef struct {
    Components all;
    uint32_t count;
    uint32_t *of_states; // NO_ID for a state that the chain leaves for good
} Traps;

typedef struct {
    const Monitor *monitor;
    const Graph *graph;
    Traps traps;
    double *chances; // of ending in each trap
    Bracket time;    // until then
    double *shares;
    Accuracy accuracy;
    uint32_t component; // the present trap
} LongRun;

// Those that nothing leaves.
static Traps traps_find(Arena *arena, const Graph *graph) {
    Traps traps = {components_find(arena, graph, NULL),
                   .of_states = NEW_ARRAY(arena, uint32_t, graph->count)};
    for (uint32_t i = 0; i < traps.all.count; i++) {
        const IdList members = component_members(&traps.all, i);
        const bool is_trap = component_is_trap(&traps.all, graph, i);
        for (uint32_t j = 0; j < members.count; j++)
            traps.of_states[members.items[j]] = is_trap ? traps.count : NO_ID;
        traps.count += is_trap;
    }
    return traps;
}

// Each trap becomes one state, in the place of its first, that leads back to state 0 at rate 1.
static Graph restarting_chain(Arena *arena, const LongRun *run, uint32_t *trap_states) {
    const Graph *graph = run->graph;
    const uint32_t *traps = run->traps.of_states;
    uint32_t *numbers = NEW_ARRAY(arena, uint32_t, graph->count);
    uint32_t count = 0;
    for (uint32_t state = 0; state < graph->count; state++) {
        if (traps[state] != NO_ID && trap_states[traps[state]] == 0)
            trap_states[traps[state]] = count++;
        numbers[state] = traps[state] == NO_ID ? count++ : trap_states[traps[state]];
    }
    Graph chain = graph_with_room(arena, count, (size_t)graph_edges(graph) + run->traps.count);
    for (uint32_t state = 0; state < graph->count; state++) {
        if (traps[state] == NO_ID) {
            graph_copy_row(&chain, graph, state, numbers);
        } else if (numbers[state] == chain.count) {
            graph_add_edge(&chain, 0, 1);
            graph_end_row(&chain);
        }
    }
    return chain;
}

// State 0 must be in no trap.
static void find_ending(Arena *scratch, void *context) {
    LongRun *run = context;
    uint32_t *trap_states = NEW_ARRAY(scratch, uint32_t, run->traps.count);
    const Graph chain = restarting_chain(scratch, run, trap_states);
    double *shares = NEW_ARRAY(scratch, double, chain.count);
    const Accuracy accuracy =
        stationary_solve((Workshop){scratch, run->monitor}, &chain, false, shares);
    double ended = 0;
    double on_the_way = 0;
    for (uint32_t trap = 0; trap < run->traps.count; trap++) {
        ended += run->chances[trap] = shares[trap_states[trap]];
        shares[trap_states[trap]] = 0;
    }
    for (uint32_t state = 0; state < chain.count; state++)
        on_the_way += shares[state];
    ended = fmax(ended, accuracy.absolute);
    for (uint32_t trap = 0; trap < run->traps.count; trap++)
        run->chances[trap] /= ended;
    const Bracket above = bracket_of(on_the_way, accuracy);
    const Bracket below = bracket_of(ended, accuracy);
    run->time = (Bracket){on_the_way / ended, above.low / below.high, above.high / below.low};
    run->accuracy = (Accuracy){2 * accuracy.relative, accuracy.absolute / ended};
}

static void solve_trap(Arena *scratch, void *context) {
    LongRun *run = context;
    const IdList members = component_members(&run->traps.all, run->component);
    double *shares = NEW_ARRAY(scratch, double, members.count);
    run->accuracy = trap_shares((Workshop){scratch, run->monitor}, &run->traps.all, run->graph,
                                run->component, shares);
    const double chance = run->chances[run->traps.of_states[members.items[0]]];
    for (uint32_t i = 0; i < members.count; i++)
        run->shares[members.items[i]] = chance * shares[i];
}

// Returns the worst accuracy of any.
static Accuracy solve_traps(Arena *arena, LongRun *run) {
    const Components *all = &run->traps.all;
    Accuracy worst = {0};
    for (run->component = 0; run->component < all->count; run->component++) {
        if (run->traps.of_states[all->members[all->starts[run->component]]] == NO_ID)
            continue;
        arena_with_scratch(arena, solve_trap, run);
        worst.relative = fmax(worst.relative, run->accuracy.relative);
        worst.absolute = fmax(worst.absolute, run->accuracy.absolute);
    }
    return worst;
}

Accuracy long_run_shares(Workshop shop, const Graph *graph, double *shares) {
    LongRun run = {shop.monitor, graph, .traps = traps_find(shop.arena, graph)};
    run.shares = shares;
    run.chances = NEW_ARRAY(shop.arena, double, run.traps.count);
    run.chances[0] = 1;
    if (run.traps.count > 1)
        arena_with_scratch(shop.arena, find_ending, &run);
    const Accuracy ending = run.accuracy;
    const Accuracy within = solve_traps(shop.arena, &run);
    return (Accuracy){ending.relative + within.relative, ending.absolute + within.absolute};
}

Bracket mean_time_to(Workshop shop, const Graph *graph) {
    double chance = 0;
    LongRun run = {shop.monitor, graph, traps_find(shop.arena, graph), .chances = &chance};
    if (run.traps.count > 1) // the target is one, whether or not it can be reached
        return (Bracket){INFINITY, INFINITY, INFINITY};
    arena_with_scratch(shop.arena, find_ending, &run);
    return run.time;
}
