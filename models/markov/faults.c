#include "models/markov/faults.h"

#include <inttypes.h>
#include <math.h>

enum { MAX_WAITS_SHOWN = 16 };

static void say_when(const Replica *replica, Error *error) {
    const Model *system = replica->model->system;
    if (model_has_commands(system)) {
        error_set(error, ERROR_FAILED, "in the state ");
        describe_state(system, replica->variables + (size_t)replica->copy * system->variables.count,
                       error);
        error_append(error, ", ");
    } else if (replica->number == NO_ID) {
        error_set(error, ERROR_FAILED, "in a state that the model can reach, ");
    } else {
        error_set(error, ERROR_FAILED, "at step %" PRIu64 " of replica %u, ", replica->steps + 1,
                  replica->number);
    }
}

static void begin(const Replica *replica, const char *kind, const char *name, Error *error) {
    say_when(replica, error);
    error_append(error, "%s '%s'", kind, name);
}

static void begin_element(const Replica *replica, uint32_t index, Error *error) {
    const Element *element = &replica->model->elements.items[index];
    begin(replica, "element", element->name, error);
    error_append(error, " in state '%s': ", element->state_names[replica->states[index]]);
}

static bool end(const Place *place, Error *error) {
    error_locate(error, *place);
    return false;
}

// The operand that passed its undefined value on to the expression, or NO_ID if it arose here.
static ExprId undefined_operand(const Replica *replica, const Expr *expr) {
    const uint32_t *operands = expr->operands;
    if (expr->op == OP_SELECT && !isnan(replica->values[operands[0]]))
        return operands[replica->values[operands[0]] != 0 ? 1 : 2];
    for (uint32_t i = 0; i < op_arity(expr->op); i++) {
        if (isnan(replica->values[operands[i]]))
            return operands[i];
    }
    return NO_ID;
}

// Points at where the value first became undefined.
static bool end_undefined(const Replica *replica, ExprId id, Error *error) {
    const Expr *origin = expr_at(&replica->model->exprs, id);
    while ((id = undefined_operand(replica, origin)) != NO_ID)
        origin = expr_at(&replica->model->exprs, id);
    const bool divides = origin->op == OP_DIVIDE || origin->op == OP_MODULO;
    if (origin->op == OP_CONSTANT)
        error_append(error, model_has_commands(replica->model)
                                ? "this divides by zero, or is no real number"
                                : "an index is outside its array");
    else if (divides && replica->values[origin->operands[1]] == 0)
        error_append(error, "division by zero");
    else
        error_append(error, "a result is too large, or is not a real number");
    return end(origin->place, error);
}

bool fault_in_measure(const Replica *replica, uint32_t measure, ExprId value, Error *error) {
    Replica viewed = *replica;
    viewed.copy = replica->model->measures.items[measure].copy;
    begin(&viewed, "measure", replica->model->measures.items[measure].name, error);
    error_append(error, ": ");
    return end_undefined(replica, value, error);
}

bool fault_in_guard(const Replica *replica, uint32_t element, const Branch *branch, Error *error) {
    begin_element(replica, element, error);
    return end_undefined(replica, branch->guard, error);
}

// The choice or the output that a check of weights names.
typedef struct {
    const char *name;
    ExprId weight;
    const Place *place;
} Culprit;

static bool end_weights(const Replica *replica, WeightsCheck check, const Culprit *culprit,
                        const Place *first, Error *error) {
    if (check.verdict == WEIGHTS_UNDEFINED)
        return end_undefined(replica, culprit->weight, error);
    if (check.verdict == WEIGHTS_WRONG_SUM) {
        error_append(error, "the weights sum to %.10g, not 1", check.sum);
        return end(first, error);
    }
    error_append(error, "the weight of '%s' is negative: %.10g", culprit->name,
                 replica->values[culprit->weight]);
    return end(culprit->place, error);
}

bool fault_in_weights(const Replica *replica, uint32_t element, const Branch *branch,
                      WeightsCheck check, Error *error) {
    const Choice *choice = &branch->choices.items[check.culprit];
    const Culprit culprit = {
        .name = replica->model->elements.items[element].state_names[choice->target],
        .weight = choice->weight,
        .place = choice->place};
    begin_element(replica, element, error);
    return end_weights(replica, check, &culprit, branch->place, error);
}

static bool end_assignment(const Replica *replica, const Assignment *assignment, Error *error) {
    const Variable *variable = &replica->model->variables.items[assignment->variable];
    const double value = replica->values[assignment->value];
    if (isnan(value))
        return end_undefined(replica, assignment->value, error);
    error_append(error, "'%s' would become %.16g, ", variable->name, value);
    if (value != floor(value))
        error_append(error, "which is not a whole number");
    else
        error_append(error, "outside its range %" PRId64 "..%" PRId64, variable->low,
                     variable->high);
    return end(assignment->place, error);
}

bool fault_in_assignment(const Replica *replica, uint32_t element, const Assignment *assignment,
                         Error *error) {
    begin_element(replica, element, error);
    return end_assignment(replica, assignment, error);
}

bool fault_in_transition(const Replica *replica, ExprId undefined, Error *error) {
    say_when(replica, error);
    return end_undefined(replica, undefined, error);
}

bool fault_in_rate(const Replica *replica, double rate, const Place *place, Error *error) {
    say_when(replica, error);
    error_append(error, "the rate of this command is negative: %.10g", rate);
    return end(place, error);
}

bool fault_in_command(const Replica *replica, const Bundle *bundle, const Branch *command,
                      WeightsCheck check, Error *error) {
    const Choice *update = &command->choices.items[check.culprit];
    begin(replica, "module", bundle->module, error);
    error_append(error, ": ");
    if (check.verdict == WEIGHTS_UNDEFINED)
        return end_undefined(replica, update->weight, error);
    if (check.verdict == WEIGHTS_WRONG_SUM) {
        error_append(error, "the probabilities of this command sum to %.10g, not 1", check.sum);
        return end(command->place, error);
    }
    error_append(error, "this probability is negative: %.10g", replica->values[update->weight]);
    return end(update->place, error);
}

bool fault_in_update(const Replica *replica, const Bundle *bundle, const Assignment *assignment,
                     Error *error) {
    begin(replica, "module", bundle->module, error);
    error_append(error, ": ");
    return end_assignment(replica, assignment, error);
}

static void begin_part(const Replica *replica, const Part *part, Error *error) {
    begin(replica, PART_KIND_NAMES[part->kind], part->name, error);
    error_append(error, ": ");
}

bool fault_in_enable(const Replica *replica, const Part *part, Error *error) {
    begin_part(replica, part, error);
    return end_undefined(replica, part->worker.enable, error);
}

bool fault_in_branch(const Replica *replica, const Part *branch, WeightsCheck check, Error *error) {
    const Outlet *outlets = branch->outlets.items;
    const Outlet *wrong = &outlets[check.culprit];
    const Culprit culprit = {wrong->name, wrong->weight, wrong->place};
    begin_part(replica, branch, error);
    return end_weights(replica, check, &culprit, outlets[0].place, error);
}

bool fault_in_length(const Replica *replica, uint32_t queue, Error *error) {
    const Part *part = model_part(replica->model, queue);
    const PartState *state = &replica->parts[queue];
    const double served = (double)(state->accepted + part->queue.initial - state->waiting.count);
    begin(replica, "queue", part->name, error);
    error_append(error, " passed %u calls, the limit that stands for Inf in a circuit. ",
                 part->queue.capacity);
    if (served > part->queue.units)
        error_append(error, "Its load was %.4g, in calls that came for each that was served",
                     (double)state->accepted / served);
    else
        error_append(error, "Its load was infinite, since next to none was served");
    error_append(error, "; if that is not an overload, give it a larger Max_length");
    return end(part->place, error);
}

bool fault_in_deadlock(const Replica *replica, Error *error) {
    const Model *model = replica->model;
    const Part *first = NULL;
    uint32_t waits = 0;
    say_when(replica, error);
    error_append(error, "the network is deadlocked:");
    for (uint32_t i = 0; i < model->network.senders.count; i++) {
        const Part *server = model_part(model, model->network.senders.items[i].part);
        const uint32_t holder = replica->senders[i].held_by;
        const bool repeats =
            i > server->worker.first_sender && replica->senders[i - 1].held_by == holder;
        if (holder == NO_ID || !replica->is_stuck[server->worker.queue] || repeats ||
            waits++ >= MAX_WAITS_SHOWN)
            continue;
        first = first ? first : model_part(model, holder);
        error_append(error, "%s server '%s', of the full queue '%s', is blocked by '%s'",
                     waits > 1 ? ";" : "", server->name,
                     model_part(model, server->worker.queue)->name,
                     model_part(model, holder)->name);
    }
    if (waits > MAX_WAITS_SHOWN)
        error_append(error, "; and %u more", waits - MAX_WAITS_SHOWN);
    return first && end(first->place, error);
}
