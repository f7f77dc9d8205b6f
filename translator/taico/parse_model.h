// Each of these adds what a source declares to the model's tree.
#ifndef TAICO_TRANSLATOR_TAICO_PARSE_MODEL_H
#define TAICO_TRANSLATOR_TAICO_PARSE_MODEL_H

#include "translator/taico/ast.h"

void parse_file(Arena *arena, AstModel *model, const Source *source);

// The text of one -D: "a=1,b=2".
void parse_definitions(Arena *arena, AstModel *model, const Source *source);

// The text of one --measure: "name=stay(c)" or "stay(c)".
void parse_added_measure(Arena *arena, AstModel *model, const Source *source);

#endif
