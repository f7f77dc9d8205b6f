#include "support/near.h"
#include "support/text.h"
#include "translator/prism/elaborator.h"

#include <assert.h>
#include <string.h>

static bool is_quoted(DeclarationKind kind) {
    return kind == DECLARED_LABEL || kind == DECLARED_PROPERTY;
}

static Meaning *find(const Elaborator *elaborator, const Map *names, const char *name) {
    const uint32_t index = map_get(names, name, strlen(name));
    assert(index == NO_ID || elaborator->meanings.items);
    return index == NO_ID ? NULL : &elaborator->meanings.items[index];
}

static bool is_built_in(const char *label) {
    return strcmp(label, "init") == 0 || strcmp(label, "deadlock") == 0;
}

// Files of properties that were written to stand alone may each have the same open constant, or the
// same property with no name, which is known by its text.
static bool may_repeat(const Declaration *earlier, const Declaration *declared) {
    if (declared->kind == DECLARED_CONSTANT)
        return earlier->kind == DECLARED_CONSTANT && earlier->type == declared->type &&
               !earlier->value && !declared->value &&
               earlier->name.place.source != declared->name.place.source;
    return declared->kind == DECLARED_PROPERTY && strpbrk(declared->name.text, "[(\"=<>");
}

// A property may have the name of a label, which then has the say.
Meaning *declare(Elaborator *elaborator, Declaration declared) {
    const Name name = declared.name;
    const char *key = declared.kind == DECLARED_PROPERTY
                          ? arena_printf(elaborator->arena, "%s:", name.text)
                          : name.text;
    Map *names = is_quoted(declared.kind) ? &elaborator->labels : &elaborator->names;
    Meaning *earlier = find(elaborator, names, key);
    if (earlier && may_repeat(&earlier->declared, &declared))
        return earlier;
    if (earlier)
        fail_at(elaborator->arena, name.place, "'%s' is declared already, at %s:%u", name.text,
                earlier->declared.name.place.source->name,
                place_line(earlier->declared.name.place));
    if (declared.kind == DECLARED_LABEL && is_built_in(name.text))
        fail_at(elaborator->arena, name.place, "the label \"%s\" is built in", name.text);
    map_add(names, key, strlen(key), elaborator->meanings.count);
    LIST_PUSH(elaborator->arena, elaborator->meanings, ((Meaning){.declared = declared}));
    return &elaborator->meanings.items[elaborator->meanings.count - 1];
}

// Among the meanings of the kinds from `first` to `last`.
static const char *hint_for(const Elaborator *elaborator, const char *name, DeclarationKind first,
                            DeclarationKind last) {
    Near near = near_start(name);
    for (uint32_t i = 0; i < elaborator->meanings.count; i++) {
        const Declaration *declared = &elaborator->meanings.items[i].declared;
        if (declared->kind >= first && declared->kind <= last)
            near_offer(&near, declared->name.text);
    }
    return arena_printf(elaborator->arena, "%s", near_hint(&near));
}

void declare_names(Elaborator *elaborator) {
    const PrismTree *tree = elaborator->tree;
    for (uint32_t i = 0; i < tree->declarations.count; i++)
        declare(elaborator, tree->declarations.items[i]);
    for (uint32_t i = 0; i < tree->definitions.count; i++) {
        const char *name = tree->definitions.items[i].name.text;
        Meaning *meaning = find(elaborator, &elaborator->names, name);
        if (!meaning || meaning->declared.kind != DECLARED_CONSTANT)
            arena_fail(elaborator->arena, ERROR_USAGE, "-D %s: the model has no such constant%s",
                       name, hint_for(elaborator, name, DECLARED_CONSTANT, DECLARED_CONSTANT));
        meaning->given = tree->definitions.items[i].value;
    }
}

const char *renamed_in_scope(const Elaborator *elaborator, const char *name) {
    if (elaborator->scope == NO_ID)
        return name;
    const Module *module = &elaborator->modules.items[elaborator->scope];
    const uint32_t index = map_get(&module->new_names, name, strlen(name));
    return index == NO_ID ? name : module->renamings->items[index].to.text;
}

// Formulas are written out before a module is renamed, so a formula's own name never changes.
Meaning *meaning_of_name(Elaborator *elaborator, Name name) {
    Meaning *meaning = find(elaborator, &elaborator->names, name.text);
    if (meaning && meaning->declared.kind == DECLARED_FORMULA)
        return meaning;
    name.text = renamed_in_scope(elaborator, name.text);
    if (!(meaning = find(elaborator, &elaborator->names, name.text)))
        fail_at(elaborator->arena, name.place, "there is no variable, constant or formula '%s'%s",
                name.text, hint_for(elaborator, name.text, DECLARED_CONSTANT, DECLARED_VARIABLE));
    return meaning;
}

static _Noreturn void refuse_open_constant(const Elaborator *elaborator, const Meaning *wanted) {
    enum { MOST_SHOWN = 12 };
    const Name *name = &wanted->declared.name;
    StringList open = {0};
    LIST_PUSH(elaborator->arena, open, name->text);
    for (uint32_t i = 0; i < elaborator->meanings.count && open.count < MOST_SHOWN; i++) {
        const Meaning *other = &elaborator->meanings.items[i];
        if (other != wanted && other->declared.kind == DECLARED_CONSTANT && !other->given &&
            !other->declared.value)
            LIST_PUSH(elaborator->arena, open, other->declared.name.text);
    }
    fail_at(elaborator->arena, name->place, "the constant '%s' has no value; give -D %s=...",
            name->text, text_join(elaborator->arena, &open, "=...,"));
}

// A sweep gives plain numbers, so in a -D a whole one passes for an int, and 0 or 1 for a bool.
static Typed value_of_constant(Elaborator *elaborator, const Meaning *meaning) {
    const Declaration *declared = &meaning->declared;
    const Syntax *syntax = meaning->given ? meaning->given : declared->value;
    if (!syntax)
        refuse_open_constant(elaborator, meaning);
    const char *what = arena_printf(elaborator->arena, "the value of '%s'", declared->name.text);
    Type written = declared->type;
    if (meaning->given) {
        const Typed given = typed_value(elaborator, syntax);
        const bool fits = written == TYPE_BOOL ? given.id == EXPR_FALSE || given.id == EXPR_TRUE
                                               : expr_at(elaborator->exprs, given.id)->is_whole;
        written = fits && given.type != TYPE_BOOL ? given.type : written;
    }
    const double value = constant_as(elaborator, syntax, written, what);
    LIST_PUSH(elaborator->arena, elaborator->model->parameters,
              ((Parameter){declared->name.text, value}));
    return (Typed){expr_constant(elaborator->exprs, value), declared->type, 0};
}

// A formula is renamed with the module that uses it.
Typed value_of_meaning(Elaborator *elaborator, Meaning *meaning, const Place *use) {
    const Declaration *declared = &meaning->declared;
    const uint32_t outer = elaborator->scope;
    const uint32_t scope = declared->kind == DECLARED_FORMULA ? outer : NO_ID;
    if (meaning->state == MEANING_KNOWN && meaning->scope == scope)
        return meaning->value;
    if (declared->kind == DECLARED_VARIABLE)
        fail_at(elaborator->arena, *use, "this must be constant, but '%s' is a variable",
                declared->name.text);
    if (meaning->state == MEANING_UNDER_WAY && meaning->scope == scope)
        fail_at(elaborator->arena, *use, "'%s' is defined in terms of itself", declared->name.text);
    meaning->state = MEANING_UNDER_WAY;
    meaning->scope = elaborator->scope = scope;
    const Typed value = declared->kind == DECLARED_CONSTANT
                            ? value_of_constant(elaborator, meaning)
                            : typed_value(elaborator, declared->value);
    if (declared->kind == DECLARED_LABEL)
        require_type(elaborator, value, TYPE_BOOL, declared->value->place, "a label");
    elaborator->scope = outer;
    meaning->scope = scope;
    meaning->state = MEANING_KNOWN;
    return meaning->value = value;
}

Typed value_of_label(Elaborator *elaborator, const Syntax *label) {
    const Model *model = elaborator->model;
    Meaning *meaning = find(elaborator, &elaborator->labels, label->name);
    if (!meaning)
        meaning = find(elaborator, &elaborator->labels,
                       arena_printf(elaborator->arena, "%s:", label->name));
    if (!meaning && !is_built_in(label->name))
        fail_at(elaborator->arena, label->place, "there is no label \"%s\"%s", label->name,
                hint_for(elaborator, label->name, DECLARED_LABEL, DECLARED_PROPERTY));
    const bool is_plain = meaning && meaning->declared.kind == DECLARED_LABEL;
    if (!is_plain && !elaborator->has_transitions)
        fail_at(elaborator->arena, label->place, "\"%s\" can only be used in a property",
                label->name);
    if (meaning && !is_built_in(label->name))
        return value_of_meaning(elaborator, meaning, &label->place);
    return (Typed){label->name[0] == 'i' ? model->is_initial : model->commands.items->is_deadlock,
                   TYPE_BOOL, 0};
}
