#include "translator/model/referee_kit.h"

#include "translator/model/weights.h"

#include <math.h>

// A Poisson number passes its mean by so many deviations and steps once in 1e10 times at most.
static const double POISSON_DEVIATIONS = 7;
static const double POISSON_STEPS = 14;

static const char *const STATE_NAMES[] = {"Running", "Reached"};

ExprId referee_number(const Referee *referee, double value) {
    return expr_constant(&referee->model->exprs, value);
}

ExprId referee_apply(const Referee *referee, Op op, ExprId a, ExprId b) {
    return expr_binary(&referee->model->exprs, op, a, b, referee->measure->place);
}

ExprId referee_not(const Referee *referee, ExprId condition) {
    return expr_unary(&referee->model->exprs, OP_NOT, condition, referee->measure->place);
}

static Element *newest(const Referee *referee) {
    return &referee->model->elements.items[referee->model->elements.count - 1];
}

void referee_add_element(const Referee *referee, const char *role, uint32_t state_count) {
    Model *model = referee->model;
    const Element element = {
        .name = arena_printf(&model->arena, "%s of %s", role, referee->measure->name),
        .family = role,
        .state_names = STATE_NAMES,
        .rules = NEW_ARRAY(&model->arena, Rule, state_count),
        .state_count = state_count,
        .first_variable = model->variables.count,
        .draw = NO_ID};
    LIST_PUSH(&model->arena, model->elements, element);
}

ExprId referee_add_variable(const Referee *referee, const char *name, double low, double high,
                            double initial) {
    Model *model = referee->model;
    const Variable variable = {name, model->elements.count - 1, (int64_t)low, (int64_t)high,
                               .initial = (int64_t)initial};
    LIST_PUSH(&model->arena, model->variables, variable);
    newest(referee)->variable_count++;
    return model_variable_value(model, model->variables.count - 1);
}

static Choice choice_of(const Referee *referee, uint32_t target, ExprId weight,
                        const ExprId *values) {
    const Element *element = newest(referee);
    Choice choice = {target, weight, .place = referee->measure->place};
    for (uint32_t i = 0; i < element->variable_count; i++) {
        const Assignment assignment = {element->first_variable + i, values[i], choice.place};
        LIST_PUSH(&referee->model->arena, choice.assignments, assignment);
    }
    return choice;
}

static void add_to_every_state(const Referee *referee, Branch branch) {
    branch.place = referee->measure->place;
    for (uint32_t state = 0; state < newest(referee)->state_count; state++)
        LIST_PUSH(&referee->model->arena, newest(referee)->rules[state], branch);
}

void referee_add_move(const Referee *referee, ExprId guard, uint32_t target, const ExprId *values) {
    Branch branch = {.guard = guard};
    LIST_PUSH(&referee->model->arena, branch.choices,
              choice_of(referee, target, EXPR_TRUE, values));
    add_to_every_state(referee, branch);
}

// Within a short horizon, the event may well hang on the unlikely numbers, so it gets two words.
Dice referee_add_dice(const Referee *referee, const char *role, double mean, bool is_short) {
    Model *model = referee->model;
    const double least_weight = is_short ? WEIGHT_SMALLEST : 0x1p-33;
    LIST(double) weights = {0};
    for (double weight = exp(-mean); weights.count < 2 || weight >= least_weight;) {
        LIST_PUSH(&model->arena, weights, weight);
        weight *= mean / weights.count;
    }
    referee_add_element(referee, role, 1);
    const ExprId face = referee_add_variable(referee, "steps", 0, weights.count, weights.count);
    Branch roll = {.guard = EXPR_TRUE};
    for (uint32_t i = 0; i < weights.count; i++) {
        const ExprId steps = referee_number(referee, i);
        LIST_PUSH(&model->arena, roll.choices,
                  choice_of(referee, RUNNING, referee_number(referee, weights.items[i]), &steps));
    }
    add_to_every_state(referee, roll);
    newest(referee)->draw =
        model_add_draw(model, newest(referee)->name, model->elements.count - 1, is_short ? 2 : 1);
    return (Dice){referee_apply(referee, OP_LESS, face, referee_number(referee, weights.count)),
                  face, weights.count - 1};
}

double poisson_limit(double mean) {
    return ceil(mean + POISSON_DEVIATIONS * sqrt(mean) + POISSON_STEPS);
}
