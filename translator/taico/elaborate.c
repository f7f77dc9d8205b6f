#include "translator/taico/elaborate.h"

#include "translator/model/clocking.h"
#include "translator/model/weights.h"
#include "translator/network/analysis.h"
#include "translator/taico/elaborator.h"
#include "translator/taico/quantifier.h"

#include <math.h>
#include <string.h>

enum { LARGE_ARRAY = 500 };

static void add_to_total(Elaborator *elaborator, const AstFamily *family, uint64_t *total,
                         uint32_t each, uint32_t limit, const char *what) {
    *total += (uint64_t)each * family->member_count;
    if (*total > limit) {
        fail_at(elaborator->arena, family->name.place, "the model has more than the limit of %u %s",
                limit, what);
    }
}

static void size_family(Elaborator *elaborator, AstFamily *family) {
    uint64_t *members = family->part ? &elaborator->part_count : &elaborator->element_count;
    family->first_member = (uint32_t)*members;
    family->member_count = 1;
    if (family->size) {
        family->member_count = (uint32_t)evaluate_whole(&elaborator->evaluator, family->size,
                                                        "the size of the array", 1, MAX_ELEMENTS);
    }
    add_to_total(elaborator, family, members, 1, family->part ? MAX_PARTS : MAX_ELEMENTS,
                 family->part ? "queueing parts" : "elements");
    add_to_total(elaborator, family, &elaborator->state_count, family->states.count, MAX_STATES,
                 "states");
    add_to_total(elaborator, family, &elaborator->variable_count, family->variables.count,
                 MAX_VARIABLES, "variables");
}

static Element *enter_element(Elaborator *elaborator, const AstFamily *family, uint32_t position) {
    Element *element = &elaborator->model->elements.items[family->first_member + position];
    elaborator->evaluator.element = element;
    elaborator->evaluator.member = family->size ? element->name : NULL;
    elaborator->evaluator.indexes[ELEMENT_SLOT] = position;
    return element;
}

static void declare_variable(Elaborator *elaborator, const AstVariable *declared) {
    const int64_t largest = (int64_t)MAX_WHOLE;
    Evaluator *evaluator = &elaborator->evaluator;
    Model *model = elaborator->model;
    Variable variable = {.name = declared->name.text, .element = model->elements.count - 1};
    variable.low = evaluate_whole(evaluator, declared->low, "the lowest value", -largest, largest);
    variable.high =
        evaluate_whole(evaluator, declared->high, "the highest value", variable.low, largest);
    variable.initial = variable.low;
    if (declared->initial) {
        variable.initial = evaluate_whole(evaluator, declared->initial, "the initial value",
                                          variable.low, variable.high);
    }
    LIST_PUSH(elaborator->arena, model->variables, variable);
}

// Rules may name any element, so all are declared before any rule is written out.
static void declare_family(Elaborator *elaborator, const AstFamily *family) {
    Arena *arena = elaborator->arena;
    const char *name = family->name.text;
    const char **state_names = NEW_ARRAY(arena, const char *, family->states.count);
    for (uint32_t i = 0; i < family->states.count; i++)
        state_names[i] = family->states.items[i].text;
    for (uint32_t position = 0; position < family->member_count; position++) {
        const Element element = {
            .name = family->size ? arena_printf(arena, "%s[%u]", name, position) : name,
            .family = name,
            .state_names = state_names,
            .rules = NEW_ARRAY(arena, Rule, family->states.count),
            .state_count = family->states.count,
            .first_variable = elaborator->model->variables.count,
            .variable_count = family->variables.count,
            .has_rates = elaborator->evaluator.tree->is_continuous,
            .draw = NO_ID,
        };
        LIST_PUSH(arena, elaborator->model->elements, element);
        enter_element(elaborator, family, position);
        for (uint32_t i = 0; i < family->variables.count; i++)
            declare_variable(elaborator, &family->variables.items[i]);
    }
}

// A rate is tiny only beside the others, which the clocking knows.
static void warn_of_tiny_weight(Elaborator *elaborator, const Place *place, double weight) {
    const Evaluator *evaluator = &elaborator->evaluator;
    if (elaborator->has_warned_of_tiny_weight ||
        (evaluator->element && evaluator->tree->is_continuous))
        return;
    elaborator->has_warned_of_tiny_weight = true;
    model_warn(elaborator->model, place,
               "the weight %g is below %g, and a simulation rounds it to a multiple of 5.4e-20",
               weight, WEIGHT_SMALLEST);
}

ExprId elaborate_weight(Elaborator *elaborator, Ast *weight, const char *name, const Place *place) {
    evaluator_spend(&elaborator->evaluator, place);
    if (!weight)
        return EXPR_TRUE;
    const ExprId id = evaluate(&elaborator->evaluator, weight);
    if (!expr_is_constant(&elaborator->model->exprs, id))
        return id;
    const double value = expr_at(&elaborator->model->exprs, id)->constant;
    if (weight->kind == AST_SUBTRACT && fabs(value) <= WEIGHT_ROUNDING)
        return EXPR_FALSE;
    if (value < -WEIGHT_ROUNDING || (value < 0 && weight->kind == AST_NEGATE))
        evaluator_fail(&elaborator->evaluator, place, "the weight of '%s' is negative: %.10g", name,
                       value);
    if (value > 0 && value < WEIGHT_SMALLEST)
        warn_of_tiny_weight(elaborator, place, value);
    return value < 0 ? EXPR_FALSE : id;
}

void refuse_undefined_weight(const Elaborator *elaborator, const Place *place) {
    evaluator_fail(&elaborator->evaluator, place,
                   "this weight is never defined: an index in it is always outside its array");
}

static Choice write_choice(Elaborator *elaborator, const AstChoice *written, ExprId weight) {
    Evaluator *evaluator = &elaborator->evaluator;
    Choice choice = {.target = written->target_index,
                     .weight = weight,
                     .place = &written->weight_place,
                     .text = written->text};
    for (uint32_t i = 0; i < written->assignments.count; i++) {
        const AstAssignment *assigned = &written->assignments.items[i];
        const Assignment assignment = {
            .variable = evaluator->element->first_variable + assigned->variable_index,
            .value = evaluate(evaluator, assigned->value),
            .place = &assigned->variable.place,
        };
        LIST_PUSH(elaborator->arena, choice.assignments, assignment);
    }
    return choice;
}

// Weights that depend on the state are checked in every step instead.
static void check_constant_sum(Elaborator *elaborator, const Branch *branch, const char *state) {
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        const Expr *weight = expr_at(&elaborator->model->exprs, branch->choices.items[i].weight);
        if (weight->op != OP_CONSTANT)
            return;
        elaborator->weights[i] = weight->constant;
    }
    const WeightsCheck check = weights_check(elaborator->weights, branch->choices.count);
    if (check.verdict == WEIGHTS_UNDEFINED)
        refuse_undefined_weight(elaborator, branch->choices.items[check.culprit].place);
    if (check.verdict != WEIGHTS_VALID) {
        evaluator_fail(&elaborator->evaluator, branch->place,
                       "the weights of state '%s' sum to %.10g, not 1", state, check.sum);
    }
}

static Branch write_branch(Elaborator *elaborator, const AstBranch *written, uint32_t state,
                           ExprId guard) {
    Branch branch = {
        .guard = guard, .place = &written->choices.items[0].target.place, .text = written->text};
    for (uint32_t i = 0; i < written->choices.count; i++) {
        const AstChoice *choice = &written->choices.items[i];
        const bool does_nothing = choice->target_index == state && choice->assignments.count == 0;
        if (does_nothing && elaborator->evaluator.tree->is_continuous)
            continue;
        const ExprId weight = elaborate_weight(elaborator, choice->weight, choice->target.text,
                                               &choice->weight_place);
        if (weight != EXPR_FALSE)
            LIST_PUSH(elaborator->arena, branch.choices, write_choice(elaborator, choice, weight));
    }
    return branch;
}

// Branches that a constant guard rules out are left out unread.
static void write_rule(Elaborator *elaborator, const AstRule *written, Rule *rule) {
    ExprId guard = EXPR_FALSE;
    for (uint32_t i = 0; i < written->branches.count && guard != EXPR_TRUE; i++) {
        const AstBranch *next = &written->branches.items[i];
        guard = next->guard ? evaluate_condition(&elaborator->evaluator, next->guard) : EXPR_TRUE;
        if (guard == EXPR_FALSE)
            continue;
        const Branch branch = write_branch(elaborator, next, written->state_index, guard);
        if (!elaborator->evaluator.tree->is_continuous)
            check_constant_sum(elaborator, &branch, written->state.text);
        LIST_PUSH(elaborator->arena, *rule, branch);
    }
}

static void write_rules(Elaborator *elaborator, const AstFamily *family, Rule *rules) {
    for (uint32_t i = 0; i < family->rules.count; i++) {
        const AstRule *rule = &family->rules.items[i];
        write_rule(elaborator, rule, &rules[rule->state_index]);
    }
}

// The work of writing an element out, apart from what it shares with others: it is written twice,
// and thrown away, and the second time counts.
static uint64_t own_work(Elaborator *elaborator, const AstFamily *family, uint32_t position) {
    Evaluator *evaluator = &elaborator->evaluator;
    const uint64_t spent = evaluator->work;
    enter_element(elaborator, family, position);
    for (int time = 0; time < 2; time++) {
        evaluator->work = 0;
        write_rules(elaborator, family, NEW_ARRAY(elaborator->arena, Rule, family->states.count));
    }
    const uint64_t work = evaluator->work;
    evaluator->work = spent;
    return work;
}

// Reaching the limit of work takes seconds, so a large array is judged by its middle and its end.
static void refuse_hopeless_family(Elaborator *elaborator, const AstFamily *family) {
    const uint32_t count = family->member_count;
    const uint64_t middle = own_work(elaborator, family, count / 2);
    if (middle * count > MAX_WORK && own_work(elaborator, family, count - 1) * count > MAX_WORK)
        evaluator_refuse_work(&elaborator->evaluator, &family->name.place);
}

static void write_family(Elaborator *elaborator, const AstFamily *family) {
    for (uint32_t position = 0; position < family->member_count; position++) {
        Element *element = enter_element(elaborator, family, position);
        write_rules(elaborator, family, element->rules);
        if (position == 0 && family->member_count >= LARGE_ARRAY)
            refuse_hopeless_family(elaborator, family);
    }
}

// `added` has the names of the measures from the command line, which may repeat one of these.
static void measure_every_state(MeasureBuilder *builder, const AstFamily *family,
                                const Map *added) {
    Model *model = builder->model;
    for (uint32_t position = 0; position < family->member_count; position++) {
        const uint32_t index = family->first_member + position;
        for (uint32_t state = 0; state < family->states.count; state++) {
            const Name *state_name = &family->states.items[state];
            const char *name = arena_printf(&model->arena, "stay(%s@%s)",
                                            model->elements.items[index].name, state_name->text);
            const ExprId value = expr_in_state(&model->exprs, index, state);
            if (map_get(added, name, strlen(name)) == NO_ID)
                measure_add(builder, name, MEASURE_STAY, value, &state_name->place);
        }
    }
}

static double evaluate_horizon(Elaborator *elaborator, const AstMeasure *measure) {
    if (!measure->horizon)
        return 0;
    const ExprId id = evaluate(&elaborator->evaluator, measure->horizon);
    const double horizon = expr_at(&elaborator->model->exprs, id)->constant;
    if (!(horizon >= 0)) {
        fail_at(elaborator->arena, measure->horizon->place,
                "the time of a within must be 0 or more, not %.10g", horizon);
    }
    return horizon;
}

static double shortest_horizon(Elaborator *elaborator, const AstModel *tree) {
    double shortest = INFINITY;
    for (uint32_t i = 0; i < tree->measures.count; i++) {
        const double horizon = evaluate_horizon(elaborator, &tree->measures.items[i]);
        shortest = horizon > 0 ? fmin(shortest, horizon) : shortest;
    }
    return shortest;
}

static void write_measure(Elaborator *elaborator, MeasureBuilder *builder,
                          const AstMeasure *measure) {
    Model *model = elaborator->model;
    const Name *name = &measure->name;
    const ExprId value = evaluate(&elaborator->evaluator, measure->value);
    if (measure->kind >= MEASURE_WITHIN) {
        measure_add_transient(model, name->text, measure->kind, value,
                              evaluate_horizon(elaborator, measure), &name->place);
    } else {
        measure_add(builder, name->text, measure->kind, value, &name->place);
    }
    model->measures.items[model->measures.count - 1].is_asked = true;
}

static void write_measures(Elaborator *elaborator, const AstModel *tree) {
    MeasureBuilder builder = measure_builder(elaborator->model);
    Map names = map_make(elaborator->arena);
    for (uint32_t i = 0; i < tree->measures.count; i++) {
        const AstMeasure *measure = &tree->measures.items[i];
        write_measure(elaborator, &builder, measure);
        map_add(&names, measure->name.text, strlen(measure->name.text), i);
    }
    for (uint32_t i = 0; tree->measures_every_state && i < tree->families.count; i++)
        measure_every_state(&builder, &tree->families.items[i], &names);
    network_add_measures(&builder);
}

static void for_each_element_family(Elaborator *elaborator,
                                    void (*work)(Elaborator *, const AstFamily *)) {
    const AstModel *tree = elaborator->evaluator.tree;
    for (uint32_t i = 0; i < tree->families.count; i++) {
        if (!tree->families.items[i].part)
            work(elaborator, &tree->families.items[i]);
    }
    elaborator->evaluator.element = NULL;
    elaborator->evaluator.member = NULL;
}

void elaborate(Model *model, AstModel *tree, double tick) {
    Arena *arena = &model->arena;
    model->exprs = exprs_make(arena);
    Elaborator *elaborator = NEW(arena, Elaborator);
    elaborator->arena = arena;
    elaborator->model = model;
    elaborator->evaluator =
        (Evaluator){.arena = arena, .model = model, .tree = tree, .spans = quantifier_spans(arena)};
    for (uint32_t i = 0; i < tree->parameters.count; i++) {
        const Name *name = &tree->parameters.items[i].name;
        const ExprId value = evaluate_parameter(&elaborator->evaluator, i, &name->place);
        LIST_PUSH(arena, model->parameters,
                  ((Parameter){name->text, expr_at(&model->exprs, value)->constant}));
    }
    for (uint32_t i = 0; i < tree->families.count; i++)
        size_family(elaborator, &tree->families.items[i]);
    for_each_element_family(elaborator, declare_family);
    elaborate_network(elaborator);
    elaborate_network_expressions(elaborator);
    for_each_element_family(elaborator, write_family);
    if (tree->is_continuous)
        clocking_continuous(model, tick, shortest_horizon(elaborator, tree));
    else
        clocking_discrete(model);
    network_draw_routes(model);
    write_measures(elaborator, tree);
    network_study_traffic(model);
}
