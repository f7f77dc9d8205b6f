#include "translator/taico/symbols.h"

#include <string.h>
#include <xxhash.h>

static const char *const KIND_NAMES[] = {
    [SYMBOL_PARAMETER] = "parameter", [SYMBOL_FAMILY] = "element",    [SYMBOL_MEASURE] = "measure",
    [SYMBOL_STATE] = "state",         [SYMBOL_VARIABLE] = "variable", [SYMBOL_OUTPUT] = "output",
};

typedef struct {
    XXH128_hash_t name;
    Scope scope;
} SymbolKey;

static SymbolKey key_of(Scope scope, const char *name) {
    return (SymbolKey){XXH3_128bits(name, strlen(name)), scope};
}

// The name with this index in the scope, or NULL past the last.
static const Name *name_at(const AstModel *model, Scope scope, uint32_t index) {
    if (scope.kind == SYMBOL_PARAMETER)
        return index < model->parameters.count ? &model->parameters.items[index].name : NULL;
    if (scope.kind == SYMBOL_FAMILY)
        return index < model->families.count ? &model->families.items[index].name : NULL;
    if (scope.kind == SYMBOL_MEASURE)
        return index < model->measures.count ? &model->measures.items[index].name : NULL;
    const AstFamily *family = &model->families.items[scope.family];
    if (scope.kind == SYMBOL_OUTPUT)
        return index < family->part->outputs.count ? &family->part->outputs.items[index].name
                                                   : NULL;
    if (scope.kind == SYMBOL_STATE)
        return index < family->states.count ? &family->states.items[index] : NULL;
    return index < family->variables.count ? &family->variables.items[index].name : NULL;
}

// A model with no parts is spoken of as one of elements.
static const char *kind_name(const AstModel *model, SymbolKind kind) {
    for (uint32_t i = 0; kind == SYMBOL_FAMILY && i < model->families.count; i++) {
        if (model->families.items[i].part)
            return "part or element";
    }
    return KIND_NAMES[kind];
}

void fail_repeated(Arena *arena, const char *what, Name again, Name first) {
    fail_at(arena, again.place, "%s '%s' is repeated; the first is at %s:%u", what, again.text,
            first.place.source->name, place_line(first.place));
}

static void collect_scope(Symbols *symbols, Scope scope) {
    const Name *name = NULL;
    for (uint32_t i = 0; (name = name_at(symbols->model, scope, i)); i++) {
        const SymbolKey key = key_of(scope, name->text);
        const uint32_t first = map_add(&symbols->indexes, &key, sizeof key, i);
        if (first != i) {
            fail_repeated(symbols->arena, kind_name(symbols->model, scope.kind), *name,
                          *name_at(symbols->model, scope, first));
        }
    }
}

static void collect_family(Symbols *symbols, uint32_t index) {
    const AstModel *model = symbols->model;
    const AstFamily *family = &model->families.items[index];
    collect_scope(symbols, (Scope){SYMBOL_STATE, index});
    collect_scope(symbols, (Scope){SYMBOL_VARIABLE, index});
    if (family->part)
        collect_scope(symbols, (Scope){SYMBOL_OUTPUT, index});
    const uint32_t parameter =
        symbols_find(symbols, (Scope){SYMBOL_PARAMETER, 0}, family->name.text);
    if (parameter != NO_ID) {
        fail_repeated(symbols->arena, "the name", family->name,
                      model->parameters.items[parameter].name);
    }
    if (!family->index.text)
        return;
    const uint32_t variable =
        symbols_find(symbols, (Scope){SYMBOL_VARIABLE, index}, family->index.text);
    if (variable != NO_ID) {
        fail_repeated(symbols->arena, "the name", family->variables.items[variable].name,
                      family->index);
    }
}

// The last -D of a name wins.
static void apply_definition(Symbols *symbols, const AstParameter *definition) {
    AstModel *model = symbols->model;
    const SymbolKey key = key_of((Scope){SYMBOL_PARAMETER, 0}, definition->name.text);
    const uint32_t index = map_add(&symbols->indexes, &key, sizeof key, model->parameters.count);
    if (index == model->parameters.count)
        LIST_PUSH(symbols->arena, model->parameters, ((AstParameter){.name = definition->name}));
    model->parameters.items[index].override = definition->value;
}

Symbols symbols_collect(Arena *arena, AstModel *model) {
    Symbols symbols = {arena, model, map_make(arena)};
    collect_scope(&symbols, (Scope){SYMBOL_PARAMETER, 0});
    collect_scope(&symbols, (Scope){SYMBOL_FAMILY, 0});
    collect_scope(&symbols, (Scope){SYMBOL_MEASURE, 0});
    for (uint32_t i = 0; i < model->families.count; i++)
        collect_family(&symbols, i);
    for (uint32_t i = 0; i < model->definitions.count; i++)
        apply_definition(&symbols, &model->definitions.items[i]);
    return symbols;
}

uint32_t symbols_find(const Symbols *symbols, Scope scope, const char *name) {
    const SymbolKey key = key_of(scope, name);
    return map_get(&symbols->indexes, &key, sizeof key);
}

void symbols_offer(const Symbols *symbols, Scope scope, Near *near) {
    const Name *name = NULL;
    for (uint32_t i = 0; (name = name_at(symbols->model, scope, i)); i++)
        near_offer(near, name->text);
}

uint32_t symbols_require(const Symbols *symbols, Scope scope, Name name) {
    const uint32_t index = symbols_find(symbols, scope, name.text);
    if (index != NO_ID)
        return index;
    Near near = near_start(name.text);
    symbols_offer(symbols, scope, &near);
    if (scope.kind < SYMBOL_STATE) {
        fail_at(symbols->arena, name.place, "unknown %s '%s'%s",
                kind_name(symbols->model, scope.kind), name.text, near_hint(&near));
    }
    const AstFamily *family = &symbols->model->families.items[scope.family];
    fail_at(symbols->arena, name.place, "unknown %s '%s' of %s '%s'%s", KIND_NAMES[scope.kind],
            name.text, family_kind(family), family->name.text, near_hint(&near));
}
