// The names that a model declares, in their scopes.
#ifndef TAICO_TRANSLATOR_TAICO_SYMBOLS_H
#define TAICO_TRANSLATOR_TAICO_SYMBOLS_H

#include "support/near.h"
#include "translator/taico/ast.h"

typedef enum {
    SYMBOL_PARAMETER,
    SYMBOL_FAMILY,
    SYMBOL_MEASURE,
    SYMBOL_STATE, // these three belong to a family
    SYMBOL_VARIABLE,
    SYMBOL_OUTPUT,
} SymbolKind;

typedef struct {
    SymbolKind kind;
    uint32_t family; // 0 for the kinds that belong to none
} Scope;

typedef struct {
    Arena *arena;
    AstModel *model;
    Map indexes;
} Symbols;

// Collects the declarations, refusing repeated names, and joins each -D to its parameter. A -D that
// names no parameter becomes one whose `value` is NULL.
Symbols symbols_collect(Arena *arena, AstModel *model);

// The name's index among those of the scope, or NO_ID.
uint32_t symbols_find(const Symbols *symbols, Scope scope, const char *name);

// The same, but an unknown name is an error, with the nearest name as a hint.
uint32_t symbols_require(const Symbols *symbols, Scope scope, Name name);

void symbols_offer(const Symbols *symbols, Scope scope, Near *near);

_Noreturn void fail_repeated(Arena *arena, const char *what, Name again, Name first);

#endif
