// Writes a resolved tree out as a checked model: one element or part for each member of each array.
#ifndef TAICO_TRANSLATOR_TAICO_ELABORATE_H
#define TAICO_TRANSLATOR_TAICO_ELABORATE_H

#include "translator/taico/ast.h"

// `tick` is as for clocking_continuous.
void elaborate(Model *model, AstModel *tree, double tick);

#endif
