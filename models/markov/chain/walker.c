#include "models/markov/chain/walker.h"

#include "models/markov/chain/evaluation.h"
#include "models/markov/chain/packing.h"
#include "models/markov/faults.h"
#include "models/markov/reference_commands.h"
#include "models/markov/reference_network.h"
#include "support/bits.h"
#include "translator/model/limits.h"

#include <math.h>

Walker *walker_new(Arena *arena, const Model *model, const IdList *roots,
                   const bool *is_element_used) {
    Walker *walker = NEW(arena, Walker);
    *walker = (Walker){arena, model, .is_element_used = is_element_used};
    walker->replica = replica_own(arena, model, RNG_MIXED, 0, NO_ID);
    walker->chooser.fires = walker->fires = NEW_ARRAY(arena, bool, model->network.senders.count);
    walker->replica->chooser = &walker->chooser;
    walker->saved = NEW_ARRAY(arena, uint64_t, packing_limit(model));
    IdList needed = {0};
    for (uint32_t i = 0; i < roots->count; i++)
        LIST_PUSH(arena, needed, roots->items[i]);
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (!is_element_used || is_element_used[i])
            element_expressions(arena, &model->elements.items[i], &needed);
    }
    for (uint32_t i = 0; i < model->network.parts.count; i++)
        part_expressions(arena, model_part(model, i), &needed);
    commands_expressions(arena, model, &needed);
    walker->order = evaluation_order(arena, &model->exprs, &needed);
    evaluation_start(&model->exprs, walker->replica->values);
    return walker;
}

void walker_load(Walker *walker, const uint64_t *words) {
    arena_require(walker->arena, state_unpack(walker->replica, words) ||
                                     error_out_of_memory(walker->arena->error));
}

void walker_evaluate(Walker *walker) {
    evaluation_run(&walker->order, walker->replica, walker->replica->values);
}

double walker_value(const Walker *walker, uint32_t measure, ExprId value) {
    const double number = walker->replica->values[value];
    arena_require(walker->arena, !isnan(number) || fault_in_measure(walker->replica, measure, value,
                                                                    walker->arena->error));
    return number;
}

static void make_probabilities(double *weights, uint32_t count) {
    const uint32_t heaviest = weights_heaviest(weights, count);
    double others = 0;
    for (uint32_t i = 0; i < count; i++)
        others += i != heaviest && weights[i] > 0 ? weights[i] : 0;
    weights[heaviest] = 1 - others;
}

double probability_among(const double *weights, uint32_t count, uint32_t index) {
    double others = 0;
    bool is_heaviest = true;
    for (uint32_t i = 0; i < count; i++) {
        is_heaviest &= i < index ? weights[i] < weights[index] : weights[i] <= weights[index];
        others += i != index ? fmax(weights[i], 0) : 0;
    }
    return is_heaviest ? 1 - others : fmax(weights[index], 0);
}

static bool changes_nothing(const Replica *replica, uint32_t element, const Choice *choice) {
    bool is_same = choice->target == replica->states[element];
    for (uint32_t i = 0; is_same && i < choice->assignments.count; i++) {
        const Assignment *assignment = &choice->assignments.items[i];
        is_same =
            replica->values[assignment->value] == (double)replica->variables[assignment->variable];
    }
    return is_same;
}

static void look_at_element(Walker *walker, uint32_t index) {
    const Replica *replica = walker->replica;
    const Clocking *clocking = &walker->model->clocking;
    Error *error = walker->arena->error;
    const Branch *branch = NULL;
    double weights[MAX_CHOICES];
    arena_require(walker->arena, replica_find_branch(replica, index, &branch, error));
    if (!branch)
        return;
    arena_require(walker->arena, replica_weigh(replica, index, branch, weights, error));
    if (!clocking->is_continuous)
        make_probabilities(weights, branch->choices.count);
    Mover mover = {.first = walker->moves.count};
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        const Move move = {weights[i] / clocking->rate, index, &branch->choices.items[i]};
        if (move.probability <= 0)
            continue;
        if (changes_nothing(replica, index, move.choice)) {
            mover.resting += move.probability;
            continue;
        }
        LIST_PUSH(walker->arena, walker->moves, move);
        mover.count++;
        mover.moving += move.probability;
    }
    if (mover.count > 0)
        LIST_PUSH(walker->arena, walker->movers, mover);
}

static void look_at_sender(Walker *walker, uint32_t index) {
    const Sender *sender = &walker->model->network.senders.items[index];
    const Part *part = model_part(walker->model, sender->part);
    const SenderState *state = &walker->replica->senders[index];
    const Timing *timing = &part->worker.timing;
    const double enable = walker->replica->values[part->worker.enable];
    const uint32_t working = part->kind == PART_SOURCE ? 1 : state->serving;
    arena_require(walker->arena,
                  !isnan(enable) || fault_in_enable(walker->replica, part, walker->arena->error));
    if (enable == 0 || working == 0)
        return;
    if (sender->chance.draw == NO_ID) {
        LIST_PUSH(walker->arena, walker->timers, index);
        walker->quiet = min_u64(walker->quiet, timing->phases - state->phase - 1);
        return;
    }
    const double probability =
        working * (timing->phases / timing->mean) / walker->model->clocking.rate;
    LIST_PUSH(walker->arena, walker->movers,
              (Mover){walker->moves.count, 1, probability, 1 - probability});
    LIST_PUSH(walker->arena, walker->moves, (Move){probability, index, NULL});
}

// A move may leave the state as it is, since its updates are chosen only as it is made.
static void look_at_commands(Walker *walker) {
    const Model *model = walker->model;
    const Commands *commands = model->commands.items;
    Mover mover = {0};
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        double rate = 0;
        arena_require(walker->arena,
                      transition_weigh(walker->replica, commands, &commands->transitions.items[i],
                                       &rate, walker->arena->error));
        if (rate > 0)
            LIST_PUSH(walker->arena, walker->moves, (Move){rate / model->clocking.rate, i, NULL});
    }
    mover.count = walker->moves.count;
    for (uint32_t i = 0; i < mover.count; i++) {
        walker->moves.items[i].probability /= model->clocking.is_continuous ? 1 : mover.count;
        mover.moving += walker->moves.items[i].probability;
    }
    if (mover.count > 0)
        LIST_PUSH(walker->arena, walker->movers, mover);
}

void walker_look(Walker *walker) {
    const Model *model = walker->model;
    Replica *replica = walker->replica;
    walker->moves.count = walker->movers.count = walker->timers.count = 0;
    walker->quiet = UINT64_MAX;
    if (has_blocking_loop(&model->network)) {
        arena_require(walker->arena, !network_find_deadlock(replica, replica->is_stuck) ||
                                         fault_in_deadlock(replica, walker->arena->error));
        walker->quiet = network_is_settled(replica) ? UINT64_MAX : 0;
    }
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (!walker->is_element_used || walker->is_element_used[i])
            look_at_element(walker, i);
    }
    for (uint32_t i = 0; i < model->network.senders.count; i++)
        look_at_sender(walker, i);
    if (model_has_commands(model))
        look_at_commands(walker);
    state_pack(replica, walker->saved);
}

void walker_wait(Walker *walker, uint64_t steps) {
    for (uint32_t i = 0; i < walker->timers.count; i++)
        walker->replica->senders[walker->timers.items[i]].phase += (uint32_t)steps;
}

// The steps that take no time count as part of the one before them.
static void let_held_calls_in(Walker *walker) {
    Replica *replica = walker->replica;
    replica->time_passes = false;
    while (model_has_timeless_steps(walker->model) && !network_is_settled(replica))
        arena_require(walker->arena, network_pass_calls(replica, walker->arena->error));
}

void walker_step(Walker *walker, const uint32_t *moves, uint32_t count) {
    Replica *replica = walker->replica;
    Error *error = walker->arena->error;
    const Commands *commands = walker->model->commands.items;
    for (uint32_t i = 0; i < count; i++) {
        const Move *move = &walker->moves.items[moves[i]];
        if (move->choice)
            arena_require(walker->arena, replica_take(replica, move->owner, move->choice, error));
        else if (model_has_commands(walker->model))
            arena_require(walker->arena,
                          transition_make(replica, commands,
                                          &commands->transitions.items[move->owner], error));
        else
            walker->fires[move->owner] = true;
    }
    if (walker->model->network.parts.count == 0)
        return;
    replica->time_passes = true;
    arena_require(walker->arena, network_step(replica, error));
    for (uint32_t i = 0; i < count; i++) {
        if (!walker->moves.items[moves[i]].choice)
            walker->fires[walker->moves.items[moves[i]].owner] = false;
    }
    let_held_calls_in(walker);
}
