#include "models/markov/reference.h"

#include "models/markov/faults.h"
#include "translator/model/limits.h"

#include <math.h>
#include <stdlib.h>

static bool allocate(Replica *replica) {
    const Model *model = replica->model;
    replica->states = calloc(model->elements.count + 1, sizeof *replica->states);
    replica->variables = calloc(model->variables.count + 1, sizeof *replica->variables);
    replica->streams = calloc(model->stream_keys.count + 1, sizeof *replica->streams);
    replica->counters = calloc(model->counters.count + 1, sizeof *replica->counters);
    replica->held = calloc(model->counters.count + 1, sizeof *replica->held);
    replica->values = calloc(model->exprs.pool.count, sizeof *replica->values);
    return replica->states && replica->variables && replica->streams && replica->counters &&
           replica->held && replica->values;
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
    for (uint32_t i = 0; i < model->variables.count; i++)
        replica->variables[i] = model->variables.items[i].initial;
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
    free(replica->states);
    free(replica->variables);
    free(replica->streams);
    free(replica->counters);
    free(replica->held);
    free(replica->values);
    free(replica);
}

static double value_of(const Replica *replica, const Expr *expr) {
    const uint32_t *operands = expr->operands;
    const double *values = replica->values;
    switch (expr->op) {
    case OP_CONSTANT:
        return expr->constant;
    case OP_IN_STATE:
        return replica->states[operands[0]] == operands[1];
    case OP_VARIABLE:
        return (double)replica->variables[operands[0]];
    default:
        return op_apply(expr->op, values[operands[0]], values[operands[1]], values[operands[2]]);
    }
}

// Everything is evaluated before anything moves, so all elements read the old state.
static void evaluate_all(Replica *replica) {
    const Exprs *exprs = &replica->model->exprs;
    for (ExprId id = 0; id < exprs->pool.count; id++)
        replica->values[id] = value_of(replica, expr_at(exprs, id));
}

static bool count(Replica *replica, uint32_t index, Error *error) {
    const Counter *counter = &replica->model->counters.items[index];
    const double value = replica->values[counter->value];
    if (isnan(value))
        return fault_in_measure(replica, counter, error);
    if (counter->kind == COUNTER_SUM)
        replica->counters[index] += (uint64_t)((int64_t)value - counter->base);
    else
        replica->counters[index] += value != 0 && !replica->held[index];
    replica->held[index] = value != 0;
    return true;
}

uint64_t replica_draw(const Replica *replica, const Element *element) {
    uint64_t draw = 0;
    for (uint32_t i = 0; i < element->stream_count; i++)
        draw = draw << 32 | mseq_word(&replica->streams[element->first_stream + i], replica->rng);
    return draw;
}

// NULL if the weights are wrong.
static const Choice *choose(const Replica *replica, uint32_t index, const Branch *branch,
                            Error *error) {
    const Element *element = &replica->model->elements.items[index];
    const uint32_t count = branch->choices.count;
    double weights[MAX_CHOICES];
    uint64_t thresholds[MAX_CHOICES];
    for (uint32_t i = 0; i < count; i++)
        weights[i] = replica->values[branch->choices.items[i].weight];
    const WeightsCheck check = weights_check(weights, count);
    if (check.verdict != WEIGHTS_VALID) {
        fault_in_weights(replica, index, branch, check, error);
        return NULL;
    }
    weights_to_thresholds(weights, count, 32 * element->stream_count, thresholds);
    const uint64_t draw = replica_draw(replica, element);
    uint32_t chosen = 0;
    while (chosen + 1 < count && draw >= thresholds[chosen])
        chosen++;
    return &branch->choices.items[chosen];
}

static bool take(Replica *replica, uint32_t index, const Choice *choice, Error *error) {
    for (uint32_t i = 0; i < choice->assignments.count; i++) {
        const Assignment *assignment = &choice->assignments.items[i];
        const Variable *variable = &replica->model->variables.items[assignment->variable];
        const double value = replica->values[assignment->value];
        const bool in_range = value >= (double)variable->low && value <= (double)variable->high;
        if (!in_range || value != floor(value))
            return fault_in_assignment(replica, index, assignment, error);
        replica->variables[assignment->variable] = (int64_t)value;
    }
    replica->states[index] = choice->target;
    return true;
}

static bool move(Replica *replica, uint32_t index, Error *error) {
    const Rule *rule = &replica->model->elements.items[index].rules[replica->states[index]];
    for (uint32_t i = 0; i < rule->count; i++) {
        const Branch *branch = &rule->items[i];
        const double guard = replica->values[branch->guard];
        if (isnan(guard))
            return fault_in_guard(replica, index, branch, error);
        if (guard != 0) {
            const Choice *choice = choose(replica, index, branch, error);
            return choice && take(replica, index, choice, error);
        }
    }
    return true;
}

bool replica_step(Replica *replica, Error *error) {
    const Model *model = replica->model;
    evaluate_all(replica);
    for (uint32_t i = 0; i < model->counters.count; i++) {
        if (!count(replica, i, error))
            return false;
    }
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (!move(replica, i, error))
            return false;
    }
    for (uint32_t i = 0; i < model->stream_keys.count; i++)
        mseq_advance(&replica->streams[i]);
    replica->steps++;
    return true;
}
