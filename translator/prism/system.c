// Composes the modules, and so lists the ways in which their commands go together.
#include "translator/model/limits.h"
#include "translator/model/transitions.h"
#include "translator/prism/elaborator.h"

#include <string.h>

static Process process_of(Elaborator *elaborator, const ProcessSyntax *syntax);

static bool has_action(const StringList *actions, const char *action) {
    for (uint32_t i = 0; i < actions->count; i++) {
        if (strcmp(actions->items[i], action) == 0)
            return true;
    }
    return false;
}

static void add_action(Elaborator *elaborator, StringList *actions, const char *action,
                       Place place) {
    spend_work(elaborator, actions->count / 8, place);
    if (action[0] && !has_action(actions, action))
        LIST_PUSH(elaborator->arena, *actions, action);
}

static void add_transition(Elaborator *elaborator, Process *process, Transition transition,
                           Place place) {
    if (process->transitions.count == MAX_TRANSITIONS)
        fail_at(elaborator->arena, place,
                "the commands can go together in more than the limit of %d ways; guards that "
                "plainly exclude one another count as one",
                MAX_TRANSITIONS);
    LIST_PUSH(elaborator->arena, process->transitions, transition);
}

static void add_meetings(Elaborator *elaborator, Process *both, const Transition *left,
                         const Process *right, Place place) {
    spend_work(elaborator, right->transitions.count / 8, place);
    for (uint32_t i = 0; i < right->transitions.count; i++) {
        const Transition *other = &right->transitions.items[i];
        if (strcmp(other->action, left->action) != 0)
            continue;
        Transition meeting = {.action = left->action};
        spend_work(elaborator, left->bundles.count + other->bundles.count, place);
        for (uint32_t j = 0; j < left->bundles.count; j++)
            LIST_PUSH(elaborator->arena, meeting.bundles, left->bundles.items[j]);
        for (uint32_t j = 0; j < other->bundles.count; j++)
            LIST_PUSH(elaborator->arena, meeting.bundles, other->bundles.items[j]);
        add_transition(elaborator, both, meeting, place);
    }
}

// The left's lists are taken over.
static Process in_parallel(Elaborator *elaborator, Process left, Process right,
                           const StringList *synchronised, Place place) {
    Process both = {.alphabet = left.alphabet};
    spend_work(elaborator, (uint64_t)left.transitions.count * (synchronised->count + 1) / 8, place);
    if (synchronised->count == 0)
        both.transitions = left.transitions;
    for (uint32_t i = 0; synchronised->count > 0 && i < left.transitions.count; i++) {
        if (has_action(synchronised, left.transitions.items[i].action))
            add_meetings(elaborator, &both, &left.transitions.items[i], &right, place);
        else
            add_transition(elaborator, &both, left.transitions.items[i], place);
    }
    for (uint32_t i = 0; i < right.transitions.count; i++) {
        if (!has_action(synchronised, right.transitions.items[i].action))
            add_transition(elaborator, &both, right.transitions.items[i], place);
    }
    for (uint32_t i = 0; i < right.alphabet.count; i++)
        add_action(elaborator, &both.alphabet, right.alphabet.items[i], place);
    return both;
}

static Process on_shared_actions(Elaborator *elaborator, Process left, Process right, Place place) {
    StringList shared = {0};
    spend_work(elaborator, (uint64_t)left.alphabet.count * right.alphabet.count / 8, place);
    for (uint32_t i = 0; i < right.alphabet.count; i++) {
        if (has_action(&left.alphabet, right.alphabet.items[i]))
            LIST_PUSH(elaborator->arena, shared, right.alphabet.items[i]);
    }
    return in_parallel(elaborator, left, right, &shared, place);
}

static StringList listed_actions(const Elaborator *elaborator, const ProcessSyntax *syntax) {
    StringList actions = {0};
    for (uint32_t i = 0; i < syntax->actions.count; i++) {
        const Name name = syntax->actions.items[i].from;
        if (map_get(&elaborator->actions, name.text, strlen(name.text)) == NO_ID)
            fail_at(elaborator->arena, name.place, "no module has the action '%s'", name.text);
        LIST_PUSH(elaborator->arena, actions, name.text);
    }
    return actions;
}

static const char *renamed_action(const Renamings *renamings, const char *action) {
    for (uint32_t i = 0; i < renamings->count; i++) {
        if (strcmp(renamings->items[i].from.text, action) == 0)
            return renamings->items[i].to.text;
    }
    return action;
}

static Process renamed(Elaborator *elaborator, Process process, const ProcessSyntax *syntax) {
    const StringList old = process.alphabet;
    const Place place = syntax->name.place;
    spend_work(elaborator, (uint64_t)process.transitions.count * syntax->actions.count / 8, place);
    for (uint32_t i = 0; i < process.transitions.count; i++) {
        Transition *transition = &process.transitions.items[i];
        transition->action = renamed_action(&syntax->actions, transition->action);
    }
    process.alphabet = (StringList){0};
    for (uint32_t i = 0; i < old.count; i++)
        add_action(elaborator, &process.alphabet, renamed_action(&syntax->actions, old.items[i]),
                   place);
    for (uint32_t i = 0; i < syntax->actions.count; i++) {
        const char *name = syntax->actions.items[i].to.text;
        map_add(&elaborator->actions, name, strlen(name), 0);
    }
    return process;
}

static Process process_of_named_module(Elaborator *elaborator, Name name) {
    const uint32_t index = map_get(&elaborator->module_names, name.text, strlen(name.text));
    if (index == NO_ID)
        fail_at(elaborator->arena, name.place, "there is no module '%s'", name.text);
    Module *module = &elaborator->modules.items[index];
    if (module->is_composed)
        fail_at(elaborator->arena, name.place, "the system has module '%s' already", name.text);
    module->is_composed = true;
    return module->process;
}

static Process process_of_named_system(Elaborator *elaborator, Name name) {
    for (uint32_t i = 0; i < elaborator->tree->systems.count; i++) {
        const SystemSyntax *system = &elaborator->tree->systems.items[i];
        if (system->name.text && strcmp(system->name.text, name.text) == 0)
            return process_of(elaborator, system->process);
    }
    fail_at(elaborator->arena, name.place, "there is no system \"%s\"", name.text);
}

static Process process_by_kind(Elaborator *elaborator, const ProcessSyntax *syntax) {
    if (syntax->kind == PROCESS_MODULE)
        return process_of_named_module(elaborator, syntax->name);
    if (syntax->kind == PROCESS_SYSTEM)
        return process_of_named_system(elaborator, syntax->name);
    const Process left = process_of(elaborator, syntax->left);
    const Process right = syntax->right ? process_of(elaborator, syntax->right) : left;
    const StringList listed = listed_actions(elaborator, syntax);
    if (syntax->kind == PROCESS_RENAMED)
        return renamed(elaborator, left, syntax);
    if (syntax->kind == PROCESS_ON_SHARED)
        return on_shared_actions(elaborator, left, right, syntax->name.place);
    return in_parallel(elaborator, left, right, &listed, syntax->name.place);
}

static Process process_of(Elaborator *elaborator, const ProcessSyntax *syntax) {
    if (++elaborator->depth > MAX_DEPTH)
        fail_at(elaborator->arena, syntax->name.place,
                "the system includes itself, or is deeper than the limit of %d operators",
                MAX_DEPTH);
    const Process process = process_by_kind(elaborator, syntax);
    elaborator->depth--;
    return process;
}

static Process whole_system(Elaborator *elaborator) {
    const PrismTree *tree = elaborator->tree;
    const bool has_block = tree->systems.count > 0;
    Process whole =
        has_block ? process_of(elaborator, tree->systems.items[0].process) : (Process){0};
    for (uint32_t i = 0; i < elaborator->modules.count; i++) {
        const Module *module = &elaborator->modules.items[i];
        if (!has_block)
            whole = on_shared_actions(elaborator, whole, module->process,
                                      tree->modules.items[i].name.place);
        else if (!module->is_composed)
            fail_at(elaborator->arena, tree->systems.items[0].name.place,
                    "the system leaves out module '%s'", module->name);
    }
    return whole;
}

void elaborate_system(Elaborator *elaborator) {
    Model *model = elaborator->model;
    LIST_PUSH(elaborator->arena, model->commands, ((Commands){0}));
    for (uint32_t i = 0; i < elaborator->modules.count; i++)
        elaborator->modules.items[i].process = process_of_module(elaborator, i);
    const Process whole = whole_system(elaborator);
    for (uint32_t i = 0; i < whole.transitions.count; i++)
        LIST_PUSH(elaborator->arena, model->commands.items->transitions,
                  whole.transitions.items[i]);
    transitions_complete(model, &elaborator->facts);
    elaborator->has_transitions = true;
}
