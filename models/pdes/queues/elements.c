#include "models/pdes/queues/elements.h"

#include "translator/model/limits.h"
#include "translator/model/weights.h"

static ElementState *state_of(const Visit *visit, uint32_t element) {
    return EDIT_AT(visit, ElementState, visit->layout->elements[element].offset);
}

size_t variable_offset(const Layout *layout, uint32_t variable) {
    const uint32_t element = layout->model->variables.items[variable].element;
    const uint32_t place = variable - layout->model->elements.items[element].first_variable;
    return layout->elements[element].offset + sizeof(ElementState) + place * sizeof(double);
}

void element_begin(const Visit *visit, uint32_t element) {
    const Element *own = &visit->model->elements.items[element];
    for (uint32_t i = own->first_variable; i < own->first_variable + own->variable_count; i++) {
        *EDIT_AT(visit, double, variable_offset(visit->layout, i)) =
            (double)visit->model->variables.items[i].initial;
    }
}

// The branch that applies, or NULL, and its weights.
static const Branch *weigh(const Visit *visit, uint32_t element, double *weights) {
    const Element *own = &visit->model->elements.items[element];
    const Rule *rule = &own->rules[state_of(visit, element)->state];
    for (uint32_t i = 0; i < rule->count; i++) {
        const Branch *branch = &rule->items[i];
        const double guard = value_of(visit, branch->guard);
        if (isnan(guard))
            visit_fail(visit, branch->place, "a condition of '%s' is undefined", own->name);
        if (guard == 0)
            continue;
        for (uint32_t j = 0; j < branch->choices.count; j++)
            weights[j] = value_of(visit, branch->choices.items[j].weight);
        return branch;
    }
    return NULL;
}

void element_follow_rate(const Visit *visit, uint32_t element) {
    const Element *own = &visit->model->elements.items[element];
    double rates[MAX_CHOICES];
    const Branch *branch = own->has_rates ? weigh(visit, element, rates) : NULL;
    const WeightsCheck check =
        branch ? rates_check(rates, branch->choices.count) : (WeightsCheck){0};
    ElementState *state = state_of(visit, element);
    if (branch && check.verdict != WEIGHTS_VALID) {
        visit_fail(visit, branch->choices.items[check.culprit].place, "a rate of '%s' is %s",
                   own->name, check.verdict == WEIGHTS_NEGATIVE ? "negative" : "undefined");
    } else if (check.sum != state->rate) {
        const Message move = {MESSAGE_MOVE, false, element, ++state->serial, 0, 0};
        state->rate = check.sum;
        if (check.sum > 0) {
            const double delay = taico_exponential(visit->self, visit->layout->scale / check.sum);
            visit_remind(visit, on_grid(visit->schedule, delay), move);
        }
    }
}

void element_start(const Visit *visit, uint32_t element) {
    if (visit->model->elements.items[element].has_rates)
        element_follow_rate(visit, element);
    else
        visit_remind(visit, 1, (Message){MESSAGE_MOVE, false, element, 0, 0, 0});
}

static void take(const Visit *visit, uint32_t element, const Choice *choice) {
    for (uint32_t i = 0; i < choice->assignments.count; i++) {
        const Assignment *assignment = &choice->assignments.items[i];
        const Variable *variable = &visit->model->variables.items[assignment->variable];
        const double value = value_of(visit, assignment->value);
        if (value >= (double)variable->low && value <= (double)variable->high &&
            value == floor(value))
            *EDIT_AT(visit, double, variable_offset(visit->layout, assignment->variable)) = value;
        else
            visit_fail(visit, assignment->place, "variable '%s' cannot take the value %.10g",
                       variable->name, value);
    }
    state_of(visit, element)->state = choice->target;
    visit_outdate(visit, &visit->layout->elements[element].leaves);
}

bool element_move(const Visit *visit, const Message *message) {
    const Element *own = &visit->model->elements.items[message->from];
    ElementState *state = state_of(visit, message->from);
    double weights[MAX_CHOICES];
    if (message->to != state->serial)
        return false;
    const Branch *branch = weigh(visit, message->from, weights);
    uint32_t chosen = NO_ID;
    if (branch && own->has_rates)
        chosen = visit_pick(visit, weights, branch->choices.count, state->rate);
    else if (branch)
        chosen = visit_choose(visit, weights, branch->choices.count, branch->place, own->name);
    if (chosen != NO_ID)
        take(visit, message->from, &branch->choices.items[chosen]);
    state->rate = 0;
    return true;
}
