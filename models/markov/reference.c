#include "models/markov/reference.h"

#include "models/markov/evaluate.h"
#include "models/markov/faults.h"
#include "models/markov/reference_commands.h"
#include "models/markov/reference_network.h"
#include "translator/model/limits.h"

#include <math.h>
#include <stdlib.h>

static void begin_element(Replica *replica, uint32_t index) {
    const Model *model = replica->model;
    const Element *element = &model->elements.items[index];
    replica->states[index] = 0;
    for (uint32_t i = 0; i < element->variable_count; i++) {
        const uint32_t variable = element->first_variable + i;
        replica->variables[variable] = model->variables.items[variable].initial;
    }
}

static bool allocate(Replica *replica) {
    const Model *model = replica->model;
    replica->states = calloc(model->elements.count + 1, sizeof *replica->states);
    replica->variables = calloc(model->variables.count + 1, sizeof *replica->variables);
    replica->streams = calloc(model->stream_keys.count + 1, sizeof *replica->streams);
    replica->counters = calloc(model->counters.count + 1, sizeof *replica->counters);
    replica->held = calloc(model->counters.count + 1, sizeof *replica->held);
    replica->values = calloc(model->exprs.pool.count, sizeof *replica->values);
    replica->is_stuck = calloc(model->network.parts.count + 1, sizeof *replica->is_stuck);
    replica->updates = calloc(model->elements.count + 1, sizeof(const Choice *));
    return network_begin(replica) && replica->is_stuck && replica->updates && replica->states &&
           replica->variables && replica->streams && replica->counters && replica->held &&
           replica->values;
}

Replica *replica_new(const Model *model, Rng rng, uint64_t seed, uint32_t number, Error *error) {
    Replica *replica = malloc(sizeof *replica);
    if (replica)
        *replica = (Replica){.model = model, .rng = rng, .number = number};
    if (!replica || !allocate(replica)) {
        replica_free(replica);
        error_out_of_memory(error);
        return NULL;
    }
    for (uint32_t i = 0; i < model->elements.count; i++)
        begin_element(replica, i);
    for (uint32_t i = 0; i < model->stream_keys.count; i++)
        replica->streams[i] = mseq_start(mseq_seed(seed, number, model->stream_keys.items[i]));
    // A condition that holds from the start has not turned true.
    for (uint32_t i = 0; i < model->counters.count; i++)
        replica->held[i] = true;
    return replica;
}

void replica_free(Replica *replica) {
    if (!replica)
        return;
    network_end(replica);
    free(replica->is_stuck);
    free(replica->updates);
    free(replica->states);
    free(replica->variables);
    free(replica->streams);
    free(replica->counters);
    free(replica->held);
    free(replica->values);
    free(replica);
}

static void release(void *replica) {
    replica_free(replica);
}

Replica *replica_own(Arena *arena, const Model *model, Rng rng, uint64_t seed, uint32_t number) {
    return arena_own(arena, replica_new(model, rng, seed, number, arena->error), release);
}

// Everything is evaluated before anything moves, so all elements read the old state.
static void evaluate_all(Replica *replica) {
    const Exprs *exprs = &replica->model->exprs;
    for (ExprId id = 0; id < exprs->pool.count; id++)
        replica->values[id] = evaluate(replica, expr_at(exprs, id), replica->values);
}

static bool count(Replica *replica, uint32_t index, Error *error) {
    const Counter *counter = &replica->model->counters.items[index];
    const double value = replica->values[counter->value];
    if (isnan(value))
        return fault_in_measure(replica, counter->measure, counter->value, error);
    if (counter->kind == COUNTER_CALLS || !replica->time_passes)
        return true;
    if (counter->kind == COUNTER_SUM)
        replica->counters[index] += (uint64_t)((int64_t)value - counter->base);
    else
        replica->counters[index] += value != 0 && !replica->held[index];
    replica->held[index] = value != 0;
    return true;
}

static void count_calls(Replica *replica) {
    const Model *model = replica->model;
    for (uint32_t i = 0; i < model->counters.count; i++) {
        const Counter *counter = &model->counters.items[i];
        if (counter->kind == COUNTER_CALLS)
            replica->counters[i] += (uint64_t)evaluate(
                replica, expr_at(&model->exprs, counter->value), replica->values);
    }
}

uint64_t replica_draw(const Replica *replica, uint32_t draw) {
    const Draw *own = &replica->model->draws.items[draw];
    uint64_t number = 0;
    for (uint32_t i = 0; i < own->stream_count; i++)
        number = number << 32 | mseq_word(&replica->streams[own->first_stream + i], replica->rng);
    return number;
}

uint32_t replica_choose(const Replica *replica, uint32_t draw, const double *weights,
                        uint32_t count) {
    uint64_t thresholds[MAX_CHOICES];
    weights_to_thresholds(weights, count, model_draw_bits(replica->model, draw), thresholds);
    uint32_t chosen = 0;
    while (chosen + 1 < count && replica_draw(replica, draw) >= thresholds[chosen])
        chosen++;
    return chosen;
}

// `count` if the event of this step is none of these.
static uint32_t choose_by_rate(const Replica *replica, const Element *element, const double *rates,
                               uint32_t count) {
    const Clocking *clocking = &replica->model->clocking;
    if (clocking->draw == NO_ID || !replica->time_passes)
        return count;
    const uint64_t draw = replica_draw(replica, clocking->draw);
    uint64_t ends[MAX_CHOICES];
    rates_to_thresholds(rates, count, element->first_draw, clocking->scale, ends);
    uint32_t chosen = 0;
    while (chosen < count && (draw < element->first_draw || draw >= ends[chosen]))
        chosen++;
    return chosen;
}

bool replica_can_assign(const Replica *replica, const Assignment *assignment) {
    const Variable *variable = &replica->model->variables.items[assignment->variable];
    const double value = replica->values[assignment->value];
    return value >= (double)variable->low && value <= (double)variable->high &&
           value == floor(value);
}

bool replica_take(Replica *replica, uint32_t index, const Choice *choice, Error *error) {
    for (uint32_t i = 0; i < choice->assignments.count; i++) {
        const Assignment *assignment = &choice->assignments.items[i];
        if (!replica_can_assign(replica, assignment))
            return fault_in_assignment(replica, index, assignment, error);
        replica->variables[assignment->variable] = (int64_t)replica->values[assignment->value];
    }
    replica->states[index] = choice->target;
    return true;
}

bool replica_weigh(const Replica *replica, uint32_t index, const Branch *branch, double *weights,
                   Error *error) {
    const uint32_t count = branch->choices.count;
    for (uint32_t i = 0; i < count; i++)
        weights[i] = replica->values[branch->choices.items[i].weight];
    const WeightsCheck check = replica->model->elements.items[index].has_rates
                                   ? rates_check(weights, count)
                                   : weights_check(weights, count);
    return check.verdict == WEIGHTS_VALID || fault_in_weights(replica, index, branch, check, error);
}

static bool follow(Replica *replica, uint32_t index, const Branch *branch, Error *error) {
    const Element *element = &replica->model->elements.items[index];
    const uint32_t count = branch->choices.count;
    double weights[MAX_CHOICES];
    if (!replica_weigh(replica, index, branch, weights, error))
        return false;
    const uint32_t chosen = element->has_rates
                                ? choose_by_rate(replica, element, weights, count)
                                : replica_choose(replica, element->draw, weights, count);
    return chosen == count || replica_take(replica, index, &branch->choices.items[chosen], error);
}

bool replica_find_branch(const Replica *replica, uint32_t index, const Branch **branch,
                         Error *error) {
    const Rule *rule = &replica->model->elements.items[index].rules[replica->states[index]];
    for (uint32_t i = 0; i < rule->count; i++) {
        *branch = &rule->items[i];
        const double guard = replica->values[(*branch)->guard];
        if (guard != 0)
            return !isnan(guard) || fault_in_guard(replica, index, *branch, error);
    }
    *branch = NULL;
    return true;
}

static bool move(Replica *replica, uint32_t index, Error *error) {
    const Branch *branch = NULL;
    if (replica_restarts(replica, element_restart(replica->model, index))) {
        begin_element(replica, index);
        return true;
    }
    if (!replica->model->elements.items[index].has_rates && !replica->time_passes)
        return true;
    return replica_find_branch(replica, index, &branch, error) &&
           (!branch || follow(replica, index, branch, error));
}

bool replica_step(Replica *replica, Error *error) {
    const Model *model = replica->model;
    replica->time_passes = !model->clocking.is_continuous || network_is_settled(replica);
    evaluate_all(replica);
    if (has_blocking_loop(&model->network) && network_find_deadlock(replica, replica->is_stuck))
        return fault_in_deadlock(replica, error);
    for (uint32_t i = 0; i < model->counters.count; i++) {
        if (!count(replica, i, error))
            return false;
    }
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (!move(replica, i, error))
            return false;
    }
    if (!commands_step(replica, error) || !network_step(replica, error))
        return false;
    count_calls(replica);
    for (uint32_t i = 0; i < model->stream_keys.count; i++)
        mseq_advance(&replica->streams[i]);
    replica->steps++;
    return true;
}
