// The Taico front end: from text to a checked model.
#ifndef TAICO_TRANSLATOR_TAICO_LOAD_H
#define TAICO_TRANSLATOR_TAICO_LOAD_H

#include "translator/model/model.h"

typedef struct {
    StringList paths;
    const char *text;       // a model in memory, in addition to the files; or NULL
    StringList definitions; // each as for -D
    StringList measures;    // each as for --measure
    const char *clock;      // "discrete", "continuous", or NULL for the model's own
    double tick;            // the longest in which to count fixed times; 0 leaves it to taico
} ModelRequest;

// NULL on failure. Free the result with model_free.
Model *model_load(const ModelRequest *request, Error *error);

#endif
