// From text to a checked model, in the language that the names of the files tell.
#ifndef TAICO_TRANSLATOR_LOAD_H
#define TAICO_TRANSLATOR_LOAD_H

#include "support/files.h"
#include "translator/model/model.h"

typedef struct {
    StringList paths;
    FileSet texts;          // files in memory, in addition to those
    StringList definitions; // each as for -D
    StringList measures;    // each as for --measure
    StringList only;        // the names of the measures to keep; none for all
    const char *clock;      // "discrete", "continuous", or NULL for the model's own
    double tick;            // the longest in which to count fixed times; 0 leaves it to taico
    bool has_exact_times;   // then continuous time has no tick, and only the events engine runs it
    StringList properties;  // each as for --property
    const char *initial;    // as for --initial, or NULL
    bool skips_simulation;  // then a PRISM model gets no draws and no counters, and any property
} ModelRequest;

// NULL on failure. Free the result with model_free.
Model *model_load(const ModelRequest *request, Error *error);

// The same, for as long as the arena lasts.
const Model *model_load_into(Arena *arena, const ModelRequest *request);

// Hands the result of model_load to the arena, and fails if there is none.
const Model *model_own(Arena *arena, Model *model);

// With more definitions, which override the others.
ModelRequest request_with_definitions(Arena *arena, const ModelRequest *request,
                                      const StringList *definitions);

// One that needs no file, but has the model's texts, for as long as the model lasts.
ModelRequest request_with_texts(Arena *arena, const Model *model, ModelRequest request);

#endif
