// The modules' variables, and the initial states.
#include "support/near.h"
#include "translator/model/initial.h"
#include "translator/model/limits.h"
#include "translator/prism/elaborator.h"

#include <inttypes.h>
#include <string.h>

static const char *const STATE_NAMES[] = {"Running"};

static const ModuleSyntax *base_of(const Elaborator *elaborator, const ModuleSyntax *module) {
    const PrismTree *tree = elaborator->tree;
    const Name base = module->base;
    const uint32_t index = map_get(&elaborator->module_names, base.text, strlen(base.text));
    if (index == NO_ID) {
        Near near = near_start(base.text);
        for (uint32_t i = 0; i < tree->modules.count; i++)
            near_offer(&near, tree->modules.items[i].name.text);
        fail_at(elaborator->arena, base.place, "there is no module '%s'%s", base.text,
                near_hint(&near));
    }
    if (tree->modules.items[index].base.text)
        fail_at(elaborator->arena, base.place,
                "module '%s' is a renamed copy itself; copy the module that it copies", base.text);
    return &tree->modules.items[index];
}

static Module module_of(const Elaborator *elaborator, const ModuleSyntax *syntax) {
    Module module = {syntax->name.text, syntax->base.text ? base_of(elaborator, syntax) : syntax,
                     &syntax->renamings, .new_names = map_make(elaborator->arena)};
    for (uint32_t i = 0; i < syntax->renamings.count; i++) {
        const Name from = syntax->renamings.items[i].from;
        if (map_add(&module.new_names, from.text, strlen(from.text), i) != i)
            fail_at(elaborator->arena, from.place, "'%s' is renamed twice", from.text);
    }
    for (uint32_t i = 0; syntax->base.text && i < module.body->variables.count; i++) {
        const char *name = module.body->variables.items[i].name.text;
        if (map_get(&module.new_names, name, strlen(name)) == NO_ID)
            fail_at(elaborator->arena, syntax->name.place,
                    "module '%s' must give the variable '%s' a new name", module.name, name);
    }
    return module;
}

static void list_modules(Elaborator *elaborator) {
    const PrismTree *tree = elaborator->tree;
    for (uint32_t i = 0; i < tree->modules.count; i++) {
        const Name name = tree->modules.items[i].name;
        if (i == MAX_ELEMENTS)
            fail_at(elaborator->arena, name.place, "there are more than the limit of %d modules",
                    MAX_ELEMENTS);
        if (map_add(&elaborator->module_names, name.text, strlen(name.text), i) != i)
            fail_at(elaborator->arena, name.place, "there is a module '%s' already", name.text);
    }
    for (uint32_t i = 0; i < tree->modules.count; i++)
        LIST_PUSH(elaborator->arena, elaborator->modules,
                  module_of(elaborator, &tree->modules.items[i]));
}

static void declare_variables(Elaborator *elaborator, const char *name,
                              const Declarations *variables) {
    Model *model = elaborator->model;
    const Element element = {name,
                             name,
                             STATE_NAMES,
                             NEW(elaborator->arena, Rule),
                             1,
                             model->variables.count,
                             variables->count,
                             .draw = NO_ID};
    for (uint32_t i = 0; i < variables->count; i++) {
        Declaration declared = variables->items[i];
        declared.name.text = renamed_in_scope(elaborator, declared.name.text);
        if (model->variables.count == MAX_VARIABLES)
            fail_at(elaborator->arena, declared.name.place,
                    "there are more than the limit of %d variables", MAX_VARIABLES);
        declare(elaborator, declared)->variable = model->variables.count;
        const Variable variable = {declared.name.text, model->elements.count,
                                   .is_boolean = declared.type == TYPE_BOOL};
        LIST_PUSH(elaborator->arena, model->variables, variable);
    }
    LIST_PUSH(elaborator->arena, model->elements, element);
}

// An int with no range has that of PRISM's own whole numbers.
static void find_range(Elaborator *elaborator, const Declaration *declared, Variable *variable) {
    variable->low = variable->is_boolean ? 0 : INT32_MIN;
    variable->high = variable->is_boolean ? 1 : INT32_MAX;
    if (declared->low) {
        variable->low =
            (int64_t)constant_as(elaborator, declared->low, TYPE_INT, "a variable's range");
        variable->high =
            (int64_t)constant_as(elaborator, declared->high, TYPE_INT, "a variable's range");
        variable->initial = variable->low;
    }
    if (variable->low > variable->high)
        fail_at(elaborator->arena, declared->name.place,
                "the range of '%s' is empty: %" PRId64 "..%" PRId64, variable->name, variable->low,
                variable->high);
    if (!declared->value)
        return;
    if (elaborator->tree->initial)
        fail_at(elaborator->arena, declared->value->place,
                "the model has an init block, so a variable can have no initial value of its own");
    variable->initial =
        (int64_t)constant_as(elaborator, declared->value, declared->type, "an initial value");
    if (variable->initial < variable->low || variable->initial > variable->high)
        fail_at(elaborator->arena, declared->value->place,
                "'%s' starts at %" PRId64 ", outside its range %" PRId64 "..%" PRId64,
                variable->name, variable->initial, variable->low, variable->high);
}

// The globals have an element of their own, before those of the modules.
void elaborate_variables(Elaborator *elaborator) {
    Model *model = elaborator->model;
    const uint32_t first_meaning = elaborator->meanings.count;
    const uint32_t first_module = elaborator->tree->globals.count > 0;
    list_modules(elaborator);
    if (first_module > 0)
        declare_variables(elaborator, "global", &elaborator->tree->globals);
    for (elaborator->scope = 0; elaborator->scope < elaborator->modules.count;
         elaborator->scope++) {
        Module *module = &elaborator->modules.items[elaborator->scope];
        module->element = model->elements.count;
        declare_variables(elaborator, module->name, &module->body->variables);
    }
    Meaning *meanings = elaborator->meanings.items;
    for (uint32_t i = 0; i < model->variables.count; i++) {
        Variable *variable = &model->variables.items[i];
        elaborator->scope =
            variable->element < first_module ? NO_ID : variable->element - first_module;
        find_range(elaborator, &meanings[first_meaning + i].declared, variable);
    }
    for (uint32_t i = 0; i < model->variables.count; i++) {
        Meaning *meaning = &meanings[first_meaning + i];
        meaning->value.id = model_variable_value(model, i);
        meaning->value.type = meaning->declared.type;
        meaning->state = MEANING_KNOWN;
        meaning->scope = NO_ID;
    }
    elaborator->scope = NO_ID;
}

static ExprId has_initial_values(const Elaborator *elaborator) {
    Model *model = elaborator->model;
    const Place *place = &elaborator->tree->type.place;
    Exprs *exprs = elaborator->exprs;
    IdList conditions = {0};
    for (uint32_t i = 0; i < model->variables.count; i++) {
        const ExprId value = model_variable_value(model, i);
        const ExprId initial = expr_constant(exprs, (double)model->variables.items[i].initial);
        LIST_PUSH(elaborator->arena, conditions,
                  expr_binary(exprs, OP_EQUAL, value, initial, place));
    }
    return expr_join(exprs, OP_AND, &conditions, place);
}

typedef struct {
    Model *model;
    int64_t *least;
    uint32_t seen; // states, as far as one and several go
} Starts;

static bool note_box(void *context, Box box) {
    Starts *starts = context;
    const uint32_t count = starts->model->variables.count;
    if (starts->seen++ == 0)
        memcpy(starts->least, box.low, count * sizeof *box.low);
    starts->seen += memcmp(box.low, box.high, count * sizeof *box.low) != 0;
    return starts->seen < 2;
}

static void find_starts(Arena *scratch, void *context) {
    const Starts *starts = context;
    initial_visit(scratch, starts->model, note_box, context);
}

void elaborate_start(Elaborator *elaborator, const Syntax *narrowing, bool is_simulated) {
    Model *model = elaborator->model;
    const Syntax *block = elaborator->tree->initial;
    if (!block && narrowing)
        arena_fail(elaborator->arena, ERROR_USAGE,
                   "--initial picks among the states of an init block, and the model has none");
    model->is_initial = block ? value_as(elaborator, block, TYPE_BOOL, "the init block")
                              : has_initial_values(elaborator);
    if (!block)
        return;
    if (narrowing)
        model->is_initial =
            expr_binary(elaborator->exprs, OP_AND, model->is_initial,
                        value_as(elaborator, narrowing, TYPE_BOOL, "--initial"), &narrowing->place);
    Starts starts = {model, NEW_ARRAY(elaborator->arena, int64_t, model->variables.count), 0};
    arena_with_scratch(elaborator->arena, find_starts, &starts);
    if (starts.seen == 0)
        fail_at(elaborator->arena, (narrowing ? narrowing : block)->place, "no state meets %s",
                narrowing ? "both this and the init block" : "the init block");
    for (uint32_t i = 0; i < model->variables.count; i++)
        model->variables.items[i].initial = starts.least[i];
    model->has_several_starts = starts.seen > 1;
    if (!model->has_several_starts || !is_simulated)
        return;
    Error state;
    error_set(&state, ERROR_NONE, "%s", "");
    describe_state(model, starts.least, &state);
    model_warn(model, &block->place,
               "there are several initial states, and a simulation starts from the least, %s; "
               "--initial picks another, and 'taico solve' takes them all",
               state.message);
}
