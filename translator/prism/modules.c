// Checks a module's commands, and gathers them into bundles.
#include "translator/model/weights.h"
#include "translator/prism/elaborator.h"

#include <assert.h>
#include <string.h>

typedef struct {
    Elaborator *elaborator;
    const Module *module;
    Process process;
    Map actions; // from a name to its list of bundles
    LIST(IdList) bundles;
    const char *action; // of the present command
} Bundler;

static Assignment assignment_of(const Bundler *bundler, const Declaration *assigned) {
    Elaborator *elaborator = bundler->elaborator;
    const Model *model = elaborator->model;
    const Place *place = &assigned->name.place;
    const Meaning *meaning = meaning_of_name(elaborator, assigned->name);
    const char *name = meaning->declared.name.text;
    if (meaning->declared.kind != DECLARED_VARIABLE)
        fail_at(elaborator->arena, *place, "'%s' is no variable, so it cannot be updated", name);
    const uint32_t owner = model->variables.items[meaning->variable].element;
    const bool is_global = owner == 0 && elaborator->tree->globals.count > 0;
    if (is_global && bundler->action[0])
        fail_at(elaborator->arena, *place,
                "a command with an action cannot update the global variable '%s'", name);
    if (!is_global && owner != bundler->module->element)
        fail_at(elaborator->arena, *place,
                "module '%s' cannot update '%s', which belongs to module '%s'",
                bundler->module->name, name, model->elements.items[owner].name);
    const Type type = meaning->declared.type;
    return (Assignment){meaning->variable,
                        value_as(elaborator, assigned->value, type, "the new value"), place};
}

static Choice choice_of(const Bundler *bundler, const UpdateSyntax *update) {
    Elaborator *elaborator = bundler->elaborator;
    Choice choice = {.weight = EXPR_TRUE, .place = &update->place};
    if (update->weight)
        choice.weight = value_as(elaborator, update->weight, TYPE_DOUBLE,
                                 elaborator->tree->is_continuous ? "a rate" : "a probability");
    for (uint32_t i = 0; i < update->assignments.count; i++) {
        const Assignment assignment = assignment_of(bundler, &update->assignments.items[i]);
        spend_work(elaborator, i / 8, *assignment.place);
        for (uint32_t j = 0; j < i; j++) {
            if (choice.assignments.items[j].variable == assignment.variable)
                fail_at(elaborator->arena, *assignment.place, "'%s' is updated twice here",
                        elaborator->model->variables.items[assignment.variable].name);
        }
        LIST_PUSH(elaborator->arena, choice.assignments, assignment);
    }
    return choice;
}

// Weights that depend on the state are checked in each state that is reached.
static void check_constant_weights(const Bundler *bundler, const Branch *command) {
    const Elaborator *elaborator = bundler->elaborator;
    const bool are_rates = elaborator->tree->is_continuous;
    double *weights = NEW_ARRAY(elaborator->arena, double, command->choices.count);
    bool are_constant = true;
    for (uint32_t i = 0; i < command->choices.count; i++) {
        const Expr *weight = expr_at(elaborator->exprs, command->choices.items[i].weight);
        weights[i] = weight->constant;
        are_constant &= weight->op == OP_CONSTANT;
    }
    const WeightsCheck check = weights_check(weights, command->choices.count);
    const char *noun = are_rates ? "rate" : "probability";
    if (check.verdict == WEIGHTS_UNDEFINED)
        fail_at(elaborator->arena, *command->choices.items[check.culprit].place,
                "this %s divides by zero, or is no real number", noun);
    if (check.verdict == WEIGHTS_NEGATIVE)
        fail_at(elaborator->arena, *command->choices.items[check.culprit].place,
                "this %s is negative: %.10g", noun, weights[check.culprit]);
    if (check.verdict == WEIGHTS_WRONG_SUM && are_constant && !are_rates)
        fail_at(elaborator->arena, *command->place,
                "in module '%s', the probabilities of this command sum to %.10g, not 1",
                bundler->module->name, check.sum);
}

static bool fits_bundle(Elaborator *elaborator, const Rule *others, const Branch *command) {
    if (elaborator->tree->is_continuous &&
        others->items[0].choices.items[0].weight != command->choices.items[0].weight)
        return false;
    for (uint32_t i = 0; i < others->count; i++) {
        if (!facts_exclude(&elaborator->facts, command->guard, others->items[i].guard))
            return false;
    }
    return true;
}

// Only the newest few bundles are tried, which keeps a very long module quick to load.
static void put_in_bundle(Bundler *bundler, IdList *candidates, Branch command) {
    enum { MOST_TRIED = 256 };
    Elaborator *elaborator = bundler->elaborator;
    Arena *arena = elaborator->arena;
    Commands *commands = elaborator->model->commands.items;
    for (uint32_t tried = 1; tried <= candidates->count && tried <= MOST_TRIED; tried++) {
        Rule *others =
            &commands->bundles.items[candidates->items[candidates->count - tried]].commands;
        if (fits_bundle(elaborator, others, &command)) {
            LIST_PUSH(arena, *others, command);
            return;
        }
    }
    Bundle bundle = {.module = bundler->module->name, .draw = NO_ID};
    Transition transition = {.action = bundler->action};
    LIST_PUSH(arena, bundle.commands, command);
    LIST_PUSH(arena, transition.bundles, commands->bundles.count);
    LIST_PUSH(arena, *candidates, commands->bundles.count);
    LIST_PUSH(arena, commands->bundles, bundle);
    LIST_PUSH(arena, bundler->process.transitions, transition);
}

static IdList *bundles_of_action(Bundler *bundler) {
    Elaborator *elaborator = bundler->elaborator;
    const char *action = bundler->action;
    const uint32_t index =
        map_add(&bundler->actions, action, strlen(action), bundler->bundles.count);
    if (index == bundler->bundles.count) {
        LIST_PUSH(elaborator->arena, bundler->bundles, ((IdList){0}));
        map_add(&elaborator->actions, action, strlen(action), 0);
        if (action[0])
            LIST_PUSH(elaborator->arena, bundler->process.alphabet, action);
    }
    return &bundler->bundles.items[index];
}

// In continuous time each update is a command of its own. One with no weight never happens.
static void add_command(Bundler *bundler, const CommandSyntax *syntax) {
    Elaborator *elaborator = bundler->elaborator;
    bundler->action = renamed_in_scope(elaborator, syntax->action.text);
    IdList *bundles = bundles_of_action(bundler);
    const Branch empty = {value_as(elaborator, syntax->guard, TYPE_BOOL, "a guard"),
                          .place = &syntax->action.place};
    Branch written = empty;
    Branch kept = empty;
    for (uint32_t i = 0; i < syntax->updates.count; i++)
        LIST_PUSH(elaborator->arena, written.choices,
                  choice_of(bundler, &syntax->updates.items[i]));
    if (written.guard == EXPR_FALSE)
        return;
    assert(written.choices.count > 0);
    check_constant_weights(bundler, &written);
    for (uint32_t i = 0; i < written.choices.count; i++) {
        const Expr *weight = expr_at(elaborator->exprs, written.choices.items[i].weight);
        if (weight->op == OP_CONSTANT && weight->constant <= 0)
            continue;
        LIST_PUSH(elaborator->arena, kept.choices, written.choices.items[i]);
        if (elaborator->tree->is_continuous) {
            put_in_bundle(bundler, bundles, kept);
            kept = empty;
        }
    }
    if (kept.choices.count > 0)
        put_in_bundle(bundler, bundles, kept);
}

Process process_of_module(Elaborator *elaborator, uint32_t index) {
    const Module *module = &elaborator->modules.items[index];
    Bundler bundler = {elaborator, module, .actions = map_make(elaborator->arena)};
    elaborator->scope = module->renamings->count > 0 ? index : NO_ID;
    for (uint32_t i = 0; i < module->body->commands.count; i++)
        add_command(&bundler, &module->body->commands.items[i]);
    elaborator->scope = NO_ID;
    return bundler.process;
}
