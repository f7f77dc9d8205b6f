// Writes a resolved tree out as a checked model: one element for each member of each array.
#ifndef TAICO_TRANSLATOR_TAICO_ELABORATE_H
#define TAICO_TRANSLATOR_TAICO_ELABORATE_H

#include "translator/taico/ast.h"

void elaborate(Model *model, AstModel *tree);

#endif
