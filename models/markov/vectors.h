// The instruction sets that the native engine can compile for.
#ifndef TAICO_MODELS_MARKOV_VECTORS_H
#define TAICO_MODELS_MARKOV_VECTORS_H

#include "support/error.h"

#include <stdint.h>

typedef struct {
    const char *name;
    uint32_t lanes;
    const char *flag; // for the compiler; or NULL
} Vectors;

// From the narrowest to the widest, up to an entry whose name is NULL.
extern const Vectors VECTOR_SETS[];

bool vectors_available(const Vectors *vectors);

// The named set, if this processor has it. With no name, the narrowest that gives each thread all
// its replicas in one vector, or else the widest.
const Vectors *vectors_choose(const char *name, uint32_t replicas, uint32_t threads, Error *error);

#endif
