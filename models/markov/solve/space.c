#include "models/markov/solve/space.h"

#include "models/markov/chain/evaluation.h"
#include "models/markov/chain/packing.h"
#include "models/markov/solve/size.h"
#include "models/markov/solve/successors.h"
#include "support/bits.h"
#include "translator/model/initial.h"
#include "translator/model/referee.h"

#include <math.h>
#include <string.h>
#include <xxhash.h>

enum {
    // For each state that is allowed.
    EDGES_EACH = 25,
    WORDS_EACH = 8,
    LEAST_ALLOWANCE = 1 << 24,
    LONGEST_UNBOUNDED = 100000, // a queue that gets so long is taken to have no end
    STATES_A_REPORT = 4096,
};

typedef struct {
    uint32_t hash;
    uint32_t state; // plus one; 0 in an empty slot
} Slot;

typedef struct {
    Workshop shop;
    const Model *model;
    uint32_t goal;
    uint32_t most;
    Arena *scratch;
    Space space;
    Walker *walker;
    Successors successors;
    IdList goal_order;
    double *goal_values;
    uint64_t *key;
    Slot *slots;
    uint32_t slot_count;
    uint32_t present;
    double loop;         // of the present state
    IdList latest_edges; // into each state, plus one
    IdList row_starts;
    IdList ends;
    LIST(double) rates;
} Explorer;

static uint32_t state_count(const Explorer *explorer) {
    return explorer->space.starts.count - 1;
}

static uint64_t allowance(const Explorer *explorer, uint32_t each) {
    return min_u64(max_u64((uint64_t)explorer->most * each, LEAST_ALLOWANCE), UINT32_MAX / 4);
}

static void grow_slots(Explorer *explorer) {
    const uint32_t count = max_u32(4 * explorer->slot_count, 1024);
    Slot *slots = NEW_ARRAY(explorer->scratch, Slot, count);
    for (uint32_t old = 0; old < explorer->slot_count; old++) {
        if (explorer->slots[old].state == 0)
            continue;
        uint32_t at = explorer->slots[old].hash & (count - 1);
        while (slots[at].state != 0)
            at = (at + 1) & (count - 1);
        slots[at] = explorer->slots[old];
    }
    explorer->slots = slots;
    explorer->slot_count = count;
}

static uint32_t add_state(Explorer *explorer, uint32_t length) {
    Space *space = &explorer->space;
    Arena *arena = explorer->shop.arena;
    if (state_count(explorer) == explorer->most)
        size_refuse(arena, explorer->model, "more than %u states", explorer->most);
    if (space->words.count > allowance(explorer, WORDS_EACH))
        size_refuse(arena, explorer->model, "more than %u states, each of them large",
                    state_count(explorer));
    for (uint32_t i = 0; i < length; i++)
        LIST_PUSH(arena, space->words, explorer->key[i]);
    LIST_PUSH(arena, space->starts, space->words.count);
    LIST_PUSH(explorer->scratch, explorer->latest_edges, 0);
    return state_count(explorer) - 1;
}

static bool is_state(const Explorer *explorer, uint32_t state, uint32_t length) {
    const uint32_t *start = &explorer->space.starts.items[state];
    return start[1] - start[0] == length && memcmp(explorer->space.words.items + start[0],
                                                   explorer->key, length * sizeof(uint64_t)) == 0;
}

// An undefined condition is left for the state's own turn, which says what is wrong.
static bool is_target(const Explorer *explorer) {
    if (explorer->goal == NO_ID)
        return false;
    evaluation_run(&explorer->goal_order, explorer->walker->replica, explorer->goal_values);
    return explorer->goal_values[explorer->model->measures.items[explorer->goal].value] == 1;
}

// The number of the walker's state.
static uint32_t find_state(Explorer *explorer) {
    if (state_count(explorer) >= explorer->slot_count / 2)
        grow_slots(explorer);
    const uint32_t length = state_pack(explorer->walker->replica, explorer->key);
    const uint32_t hash = (uint32_t)XXH3_64bits(explorer->key, length * sizeof(uint64_t));
    for (uint32_t at = hash;; at++) {
        Slot *slot = &explorer->slots[at & (explorer->slot_count - 1)];
        if (slot->state == 0 && is_target(explorer))
            return TARGET_STATE;
        if (slot->state == 0) {
            *slot = (Slot){hash, add_state(explorer, length) + 1};
            return slot->state - 1;
        }
        if (slot->hash == hash && is_state(explorer, slot->state - 1, length))
            return slot->state - 1;
    }
}

static void add_edge(void *context, double probability) {
    Explorer *explorer = context;
    if (probability == 0)
        return;
    const uint32_t end = find_state(explorer);
    uint32_t *latest = &explorer->latest_edges.items[end];
    if (end == explorer->present) {
        explorer->loop += probability;
        return;
    }
    if (*latest > explorer->row_starts.items[explorer->present]) {
        explorer->rates.items[*latest - 1] += probability;
        return;
    }
    LIST_PUSH(explorer->shop.arena, explorer->ends, end);
    LIST_PUSH(explorer->shop.arena, explorer->rates, probability);
    *latest = explorer->ends.count;
}

static void check_queues(const Explorer *explorer) {
    const Model *model = explorer->model;
    for (uint32_t i = 0; i < model->network.queues.count; i++) {
        const uint32_t part = model->network.queues.items[i];
        const Queue *queue = &model_part(model, part)->queue;
        const uint32_t longest = min_u32(queue->initial + LONGEST_UNBOUNDED, queue->capacity / 2);
        if (queue->can_grow &&
            explorer->walker->replica->parts[part].waiting.count > max_u32(longest, queue->initial))
            size_refuse_infinite(explorer->shop.arena, model_part(model, part));
    }
}

static void expand(Explorer *explorer) {
    Walker *walker = explorer->walker;
    space_load(&explorer->space, explorer->present, walker);
    check_queues(explorer);
    walker_evaluate(walker);
    if (explorer->goal != NO_ID)
        walker_value(walker, explorer->goal, explorer->model->measures.items[explorer->goal].value);
    walker_look(walker);
    const double most_edges = (double)allowance(explorer, EDGES_EACH);
    if (explorer->ends.count + successors_least(walker) > most_edges)
        size_refuse(explorer->shop.arena, explorer->model, "more than %.0f transitions",
                    most_edges);
    explorer->loop = 0;
    successors_visit(&explorer->successors);
    if (model_has_commands(explorer->model))
        LIST_PUSH(explorer->shop.arena, explorer->space.loops,
                  walker->moves.count > 0 ? explorer->loop : 1);
}

// Where steps are equally long, what lies beyond the horizon does not matter.
static double deepest_needed(const Explorer *explorer) {
    const Clocking *clocking = &explorer->model->clocking;
    if (explorer->goal == NO_ID || (clocking->is_continuous && !clocking->has_tick))
        return INFINITY;
    const Measure *measure = &explorer->model->measures.items[explorer->goal];
    return measure->kind == MEASURE_WITHIN ? horizon_steps(clocking, measure->horizon) : INFINITY;
}

// False once the variables have been through the whole box.
static bool next_in_box(int64_t *variables, Box box, uint32_t count) {
    for (uint32_t i = count; i-- > 0;) {
        if (++variables[i] <= box.high[i])
            return true;
        variables[i] = box.low[i];
    }
    return false;
}

static bool add_initial_states(void *context, Box box) {
    Explorer *explorer = context;
    const uint32_t count = explorer->model->variables.count;
    int64_t *variables = explorer->walker->replica->variables;
    double states = 1;
    for (uint32_t i = 0; i < count; i++)
        states *= (double)(box.high[i] - box.low[i] + 1);
    // The least state was found before the first box, and lies within it.
    if (states + state_count(explorer) - 1 > explorer->most)
        size_refuse(explorer->shop.arena, explorer->model, "more than %u initial states",
                    explorer->most);
    workshop_report(explorer->shop, "finding the initial states", PROGRESS_UNKNOWN);
    memcpy(variables, box.low, count * sizeof *variables);
    do
        find_state(explorer);
    while (next_in_box(variables, box, count));
    return true;
}

static void prepare(Explorer *explorer, Arena *scratch) {
    const Model *model = explorer->model;
    IdList roots = {0};
    if (explorer->goal != NO_ID)
        LIST_PUSH(scratch, roots, model->measures.items[explorer->goal].value);
    explorer->scratch = scratch;
    explorer->walker = walker_new(scratch, model, &roots, NULL);
    explorer->successors = (Successors){explorer->walker, add_edge, .context = explorer};
    explorer->goal_order = evaluation_order(scratch, &model->exprs, &roots);
    explorer->goal_values = NEW_ARRAY(scratch, double, model->exprs.pool.count);
    evaluation_start(&model->exprs, explorer->goal_values);
    explorer->key = NEW_ARRAY(scratch, uint64_t, packing_limit(model));
    LIST_PUSH(explorer->shop.arena, explorer->space.starts, 0);
    LIST_PUSH(explorer->shop.arena, explorer->row_starts, 0);
    find_state(explorer);
    if (model->has_several_starts)
        initial_visit(scratch, model, add_initial_states, explorer);
    explorer->space.initial_count = state_count(explorer);
    if (explorer->goal != NO_ID)
        add_state(explorer, 0);
}

static void explore(Arena *scratch, void *context) {
    Explorer *explorer = context;
    const double deepest = deepest_needed(explorer);
    prepare(explorer, scratch);
    uint32_t depth = 0;
    uint32_t layer_end = state_count(explorer);
    for (; explorer->present < state_count(explorer); explorer->present++) {
        if (explorer->present == layer_end) {
            depth++;
            layer_end = state_count(explorer);
        }
        if (explorer->present % STATES_A_REPORT == 0)
            workshop_report(explorer->shop, "finding the states", PROGRESS_UNKNOWN);
        if (depth < deepest && (explorer->goal == NO_ID || explorer->present != TARGET_STATE))
            expand(explorer);
        LIST_PUSH(explorer->shop.arena, explorer->row_starts, explorer->ends.count);
    }
}

Space space_explore(Workshop shop, const Model *model, uint32_t goal, uint32_t most) {
    Explorer explorer = {shop, model, goal, .most = most};
    if (goal == NO_ID)
        size_check(shop.arena, model, most);
    arena_with_scratch(shop.arena, explore, &explorer);
    explorer.space.graph = (Graph){state_count(&explorer), explorer.row_starts.items,
                                   explorer.ends.items, explorer.rates.items};
    return explorer.space;
}
