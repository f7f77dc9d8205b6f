#include "models/markov/faults.h"

#include <inttypes.h>
#include <math.h>

static void begin(const Replica *replica, const char *kind, const char *name, Error *error) {
    error_set(error, ERROR_FAILED, "at step %" PRIu64 " of replica %u, %s '%s'", replica->steps + 1,
              replica->number, kind, name);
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
        error_append(error, "an index is outside its array");
    else if (divides && replica->values[origin->operands[1]] == 0)
        error_append(error, "division by zero");
    else
        error_append(error, "a result is too large, or is not a real number");
    return end(origin->place, error);
}

bool fault_in_measure(const Replica *replica, const Counter *counter, Error *error) {
    begin(replica, "measure", replica->model->measures.items[counter->measure].name, error);
    error_append(error, ": ");
    return end_undefined(replica, counter->value, error);
}

bool fault_in_guard(const Replica *replica, uint32_t element, const Branch *branch, Error *error) {
    begin_element(replica, element, error);
    return end_undefined(replica, branch->guard, error);
}

bool fault_in_weights(const Replica *replica, uint32_t element, const Branch *branch,
                      WeightsCheck check, Error *error) {
    const Choice *choice = &branch->choices.items[check.culprit];
    begin_element(replica, element, error);
    if (check.verdict == WEIGHTS_UNDEFINED)
        return end_undefined(replica, choice->weight, error);
    if (check.verdict == WEIGHTS_WRONG_SUM) {
        error_append(error, "the weights sum to %.10g, not 1", check.sum);
        return end(branch->place, error);
    }
    error_append(error, "the weight of '%s' is negative: %.10g",
                 replica->model->elements.items[element].state_names[choice->target],
                 replica->values[choice->weight]);
    return end(choice->place, error);
}

bool fault_in_assignment(const Replica *replica, uint32_t element, const Assignment *assignment,
                         Error *error) {
    const Variable *variable = &replica->model->variables.items[assignment->variable];
    const double value = replica->values[assignment->value];
    begin_element(replica, element, error);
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
