// The timeline and a router's history: CSV files that grow while the run goes on.
#ifndef TAICO_MODELS_NSIM_SHEETS_H
#define TAICO_MODELS_NSIM_SHEETS_H

#include "models/nsim/heat.h"

#include <stdio.h>

// Each file is NULL unless it was asked for.
typedef struct {
    Arena *arena;
    const NetJob *job;
    FILE *timeline;
    FILE *history;
    Heat *heat;
    PortUse *uses;
} Sheets;

// Each file takes its name at once, with its heading.
Sheets sheets_open(Arena *arena, const NetJob *job);

void sheets_add_sample(Sheets *sheets, const NetRecord *record, const PortSample *samples,
                       size_t count);
void sheets_add_passage(const Sheets *sheets, const NetRecord *record, const Passage *passage);

// Fails if a file cannot be written.
void sheets_flush(const Sheets *sheets);

#endif
