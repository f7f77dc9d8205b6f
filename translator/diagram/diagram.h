// A model as a graph in Graphviz's DOT language: each kind of element's state machine, and the
// queueing network.
#ifndef TAICO_TRANSLATOR_DIAGRAM_DIAGRAM_H
#define TAICO_TRANSLATOR_DIAGRAM_DIAGRAM_H

#include "support/text.h"
#include "translator/model/model.h"

typedef struct {
    Text text;
    uint32_t size; // nodes and edges
    Map drawn;     // the lines so far
} Diagram;

Diagram diagram_of(Arena *arena, const Model *model);

// The parts of that.
void diagram_add_elements(Diagram *diagram, const Model *model);
void diagram_add_modules(Diagram *diagram, const Model *model);
void diagram_add_network(Diagram *diagram, const Model *model);

// Adds a node or an edge, unless it is there already.
void diagram_add(Diagram *diagram, const char *what, const char *attributes, const char *label);

// In quotes, and broken into short lines.
const char *diagram_quote(Arena *arena, const char *label);

#endif
