// The front ends. Each fills in a model that has its files, and fails through its arena.
#ifndef TAICO_TRANSLATOR_FRONT_H
#define TAICO_TRANSLATOR_FRONT_H

#include "translator/load.h"

// The name of the source that a -D is. An error there is one of usage.
#define DEFINITION_SOURCE "<-D>"

void taico_load(Model *model, const ModelRequest *request);
void prism_load(Model *model, const ModelRequest *request);

// Whether the name ends like that of a PRISM model, or of its properties.
bool is_prism_file(const char *name);

#endif
