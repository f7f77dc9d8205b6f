// A model's processes with no synchroniser, for a modelled machine that brings its own. It decides
// what runs when, carries what is sent, and saves and restores the processes itself.
#ifndef TAICO_MODELS_PDES_BARE_H
#define TAICO_MODELS_PDES_BARE_H

#include "models/pdes/kernel.h"

// Of the options, the end, the seed and the output count. The arena owns the worker, whose own
// arena takes the failures of all that follows.
Worker *bare_open(Arena *arena, TaicoModel *model, const TaicoOptions *options);

// Takes each event, output and failure that a handler has sent.
typedef void Collect(void *context, const Event *sent);

void bare_start(Worker *worker, TaicoId id, Collect *collect, void *context);
void bare_handle(Worker *worker, const Event *event, Collect *collect, void *context);

// Finishes every process, and lets out all output. Returns the digest.
uint64_t bare_finish(Worker *worker);

#endif
