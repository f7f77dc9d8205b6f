// Calling the handlers.
#ifndef TAICO_MODELS_PDES_EXECUTE_H
#define TAICO_MODELS_PDES_EXECUTE_H

#include "models/pdes/kernel.h"

// The instant of the last event that any of the worker's processes has had.
Instant execute_latest(const Worker *worker);

// For each of the worker's processes. Finishing adds up their digests too. It happens at the run's
// end, or if that was left open, at the time of the last event of all.
void execute_starts(Worker *worker);
void execute_finishes(Worker *worker, double last_time);

// The same for one. With a record, it holds what the process sends and says.
void process_begin(const Kernel *kernel, TaicoId id);
void execute_start(Worker *worker, TaicoId id, Record *record);
void execute_finish(Worker *worker, TaicoId id, double last_time, Record *record);

// The record is NULL for an event that is certain.
void execute_event(Worker *worker, const Event *event, Sending sending, Record *record);

// Executes and frees an event that is certain.
static inline void execute_for_good(Worker *worker, Event *event) {
    execute_event(worker, event, SENDS_GO, NULL);
    event_free(&worker->blocks, event);
}

// Does that for the events before the bound, or for enough of them to make a round.
void execute_until(Worker *worker, Instant bound);

#endif
