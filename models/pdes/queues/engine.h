// Answers a model's measures by one long run on the event kernel.
#ifndef TAICO_MODELS_PDES_QUEUES_ENGINE_H
#define TAICO_MODELS_PDES_QUEUES_ENGINE_H

#include "models/markov/estimate.h"
#include "support/monitor.h"
#include "support/team.h"
#include "taico/pdes.h"

// Times are the model's.
typedef struct {
    TaicoOptions options; // but for the end and the callbacks
    double time;          // 0 leaves it open; with a precision, it is the most
    double warmup;        // negative leaves it open
    double precision;     // or 0
    double brevity;       // an open time is so many times shorter
    const Monitor *monitor;
    Team *team;
} EventsRequest;

typedef struct {
    const char *name;
    Estimate estimate;
} EventsFinding;

typedef struct {
    LIST(EventsFinding) findings; // on the first rank: the measures, and percentiles of waits
    TaicoResult run;              // the last
    uint32_t processes;
    uint32_t batches;
    double time;
    double warmup;
    double seconds; // of all runs
    bool interrupted;
} EventsAnswer;

// The model must have been loaded with exact times. Warns through the monitor.
EventsAnswer events_answer(Arena *arena, const Model *model, const EventsRequest *request);

#endif
