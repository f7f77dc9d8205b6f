// Finds what every name in the tree means. It looks at all the text, so that a misspelt name is
// refused even where the present parameters rule its branch out.
#ifndef TAICO_TRANSLATOR_TAICO_RESOLVE_H
#define TAICO_TRANSLATOR_TAICO_RESOLVE_H

#include "translator/taico/ast.h"

void resolve_names(Arena *arena, AstModel *model);

#endif
