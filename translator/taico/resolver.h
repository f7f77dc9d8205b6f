// What resolve.c and resolve_part.c share.
#ifndef TAICO_TRANSLATOR_TAICO_RESOLVER_H
#define TAICO_TRANSLATOR_TAICO_RESOLVER_H

#include "translator/model/limits.h"
#include "translator/taico/symbols.h"

#define FAMILIES ((Scope){SYMBOL_FAMILY, 0})

typedef enum {
    ALLOW_NUMBERS,   // in -D
    ALLOW_CONSTANTS, // in parameters, sizes and ranges
    ALLOW_STATE,
} Allowed;

typedef struct {
    Arena *arena;
    AstModel *model;
    Symbols symbols;
    uint32_t family; // whose body we are in, or NO_ID
    Allowed allowed;
    const char *indexes[1 + MAX_QUANTIFIERS]; // the name in each slot
    uint32_t slot_count;
    LIST(Name) missing; // used as numbers and declared nowhere
    const char *missing_hint;
} Resolver;

// The tree may be NULL.
void resolve_as(Resolver *resolver, Ast *ast, Allowed allowed);

void resolve_part(Resolver *resolver, AstPart *part);

// The quantity that a reference to a part names.
Quantity resolve_quantity(const Resolver *resolver, const Ast *reference);

#endif
