// Makes a measure of each property. With none, the measures are the long-run averages of the labels
// and the rewards, or else of the variables.
#include "support/near.h"
#include "translator/prism/elaborator.h"

#include <string.h>

// A measure that is not worked out yet, since it may be left out.
typedef struct {
    Name name;
    Meaning *meaning; // of a property, a label or a variable
    const RewardsSyntax *rewards;
} Candidate;

typedef LIST(Candidate) Candidates;

static void add_meanings(Elaborator *elaborator, DeclarationKind kind, Candidates *candidates) {
    for (uint32_t i = 0; i < elaborator->meanings.count; i++) {
        Meaning *meaning = &elaborator->meanings.items[i];
        if (meaning->declared.kind == kind)
            LIST_PUSH(elaborator->arena, *candidates,
                      ((Candidate){meaning->declared.name, meaning, NULL}));
    }
}

static void add_rewards(Elaborator *elaborator, Candidates *candidates) {
    for (uint32_t i = 0; i < elaborator->tree->rewards.count; i++) {
        const RewardsSyntax *rewards = &elaborator->tree->rewards.items[i];
        Name name = rewards->name;
        name.text = name.text ? arena_printf(elaborator->arena, "rewards.%s", name.text)
                              : arena_printf(elaborator->arena, "rewards.%u", i + 1);
        LIST_PUSH(elaborator->arena, *candidates, ((Candidate){name, NULL, rewards}));
    }
}

static void check_reward_names(Elaborator *elaborator) {
    Map names = map_make(elaborator->arena);
    for (uint32_t i = 0; i < elaborator->tree->rewards.count; i++) {
        const Name name = elaborator->tree->rewards.items[i].name;
        if (name.text && map_add(&names, name.text, strlen(name.text), i) != i)
            fail_at(elaborator->arena, name.place, "there are rewards \"%s\" already", name.text);
    }
}

static Candidates list_candidates(Elaborator *elaborator) {
    Candidates candidates = {0};
    add_meanings(elaborator, DECLARED_PROPERTY, &candidates);
    if (candidates.count > 0)
        return candidates;
    if (elaborator->model->files.count > 1)
        arena_fail(elaborator->arena, ERROR_FAILED, "the files beside the model hold no property");
    add_meanings(elaborator, DECLARED_LABEL, &candidates);
    add_rewards(elaborator, &candidates);
    if (candidates.count == 0)
        add_meanings(elaborator, DECLARED_VARIABLE, &candidates);
    if (candidates.count == 0)
        fail_at(elaborator->arena, elaborator->tree->type.place,
                "the model has nothing to measure; give it a --property");
    return candidates;
}

static bool *find_wanted(const Elaborator *elaborator, const Candidates *candidates,
                         const StringList *only) {
    bool *is_wanted = NEW_ARRAY(elaborator->arena, bool, candidates->count);
    memset(is_wanted, only->count == 0, candidates->count);
    for (uint32_t i = 0; i < only->count; i++) {
        Near near = near_start(only->items[i]);
        uint32_t at = 0;
        while (at < candidates->count &&
               strcmp(candidates->items[at].name.text, only->items[i]) != 0)
            near_offer(&near, candidates->items[at++].name.text);
        if (at == candidates->count)
            arena_fail(elaborator->arena, ERROR_USAGE, "--only: the model has no measure '%s'%s",
                       only->items[i], near_hint(&near));
        is_wanted[at] = true;
    }
    return is_wanted;
}

static Typed formula_of(Elaborator *elaborator, const Candidate *candidate, const Place *place) {
    const Typed value =
        candidate->rewards
            ? (Typed){rewards_value(elaborator, candidate->rewards, true), TYPE_DOUBLE, 0}
            : value_of_meaning(elaborator, candidate->meaning, place);
    if (candidate->meaning && candidate->meaning->declared.kind == DECLARED_PROPERTY)
        return value;
    const Query average = {QUERY_AVERAGE, EXPR_TRUE, .value = value.id,
                           .is_chance = value.type == TYPE_BOOL, .place = place};
    return (Typed){query_add(elaborator, average), TYPE_DOUBLE, 0};
}

// The number in "P>=0.9 [ ... ]"; otherwise the formula.
static ExprId number_to_show(const Elaborator *elaborator, ExprId formula) {
    const Expr *order = expr_at(elaborator->exprs, formula);
    if (order->op == OP_NOT)
        order = expr_at(elaborator->exprs, order->operands[0]);
    for (uint32_t side = 0; order->op == OP_LESS && side < 2; side++) {
        if (query_behind(elaborator, order->operands[side]) &&
            expr_is_constant(elaborator->exprs, order->operands[1 - side]))
            return order->operands[side];
    }
    return formula;
}

// A filter over one initial state leaves a number as it is.
static ExprId without_idle_filter(const Elaborator *elaborator, Typed formula) {
    const Query *query = query_behind(elaborator, formula.id);
    const bool is_idle = query && query->kind == QUERY_FILTER && formula.type == TYPE_DOUBLE &&
                         !elaborator->model->has_several_starts &&
                         query->keep == elaborator->model->is_initial;
    return is_idle ? query->value : formula.id;
}

void elaborate_properties(Elaborator *elaborator, const ModelRequest *request) {
    Model *model = elaborator->model;
    check_reward_names(elaborator);
    const Candidates candidates = list_candidates(elaborator);
    const bool *is_wanted = find_wanted(elaborator, &candidates, &request->only);
    MeasureBuilder builder = measure_builder(model);
    for (uint32_t i = 0; i < candidates.count; i++) {
        const Candidate *candidate = &candidates.items[i];
        if (!is_wanted[i])
            continue;
        const Typed formula = formula_of(elaborator, candidate, &candidate->name.place);
        Property *property = NEW(elaborator->arena, Property);
        property->formula = without_idle_filter(elaborator, formula);
        property->is_condition = formula.type == TYPE_BOOL;
        property->shown = number_to_show(elaborator, property->formula);
        const Measure measure = {candidate->name.text, .divisor = NO_ID, .factor = 1,
                                 .place = &candidate->name.place, .property = property};
        if (request->skips_simulation)
            LIST_PUSH(elaborator->arena, model->measures, measure);
        else
            add_simulated(elaborator, &builder, measure, property);
        model->measures.items[model->measures.count - 1].is_asked =
            request->only.count > 0 ||
            (candidate->meaning && candidate->meaning->declared.kind == DECLARED_PROPERTY);
    }
}
