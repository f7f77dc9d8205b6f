// Datatypes, and the operations that reduce them.
#ifndef TAICO_MODELS_NSIM_RUNTIME_TYPES_H
#define TAICO_MODELS_NSIM_RUNTIME_TYPES_H

#include "rank.h"

// Fails for a negative count or an unknown type.
size_t mgen_bytes_of(int count, MPI_Datatype type);

typedef struct {
    MPI_Datatype type;
    MPI_Op op;
    size_t item_bytes;
    bool commutes;
} Reduction;

// Fails unless the operation is defined for the type.
Reduction mgen_reduction(MPI_Datatype type, MPI_Op op);

// right = left op right. Does nothing if there is no data.
void mgen_combine(const Reduction *reduction, const void *left, void *right, size_t bytes);

#endif
