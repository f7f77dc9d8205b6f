// The first mapping of processes to workers.
#ifndef TAICO_MODELS_PDES_MAPPING_H
#define TAICO_MODELS_PDES_MAPPING_H

#include "models/pdes/model.h"

// Fills in each process's worker. The workers get about as many each, few links are cut, and
// workers with near numbers, which share a rank, share the most links.
void map_processes(Arena *arena, const TaicoModel *model, uint32_t workers, uint32_t *owners);

// Some processes, which alone have the owner `first` so far.
typedef struct {
    TaicoId *members;
    uint32_t count;
    uint32_t first;
    uint32_t parts;
    uint32_t stride; // between the parts' owners
} Portion;

// The same for those. The members end up in the order of their owners.
void map_members(Arena *arena, const TaicoModel *model, Portion portion, uint32_t *owners);

#endif
