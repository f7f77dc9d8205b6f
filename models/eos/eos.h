// The EOS machine, cycle by cycle. docs/eos.md describes it.
#ifndef TAICO_MODELS_EOS_EOS_H
#define TAICO_MODELS_EOS_EOS_H

#include "models/eos/design.h"
#include "models/eos/microcode.h"
#include "models/eos/tree.h"
#include "support/monitor.h"

typedef struct {
    Text csv;      // a row for each instruction of each engine, which is kept if the run fails
    uint64_t from; // a cycle
    uint64_t rows; // that may yet be added
} EosTrace;

typedef struct {
    EosDesign design;
    Tree tree;
    const Microcode *microcode;
    TaicoModel *model;
    const uint32_t *nesting; // as tree_place takes it, or NULL
    TaicoOptions options;    // the end, the seed, the output and the progress count
    EosTrace *trace;         // or NULL
} EosJob;

typedef struct {
    const char *name;
    uint64_t instructions;
    uint64_t stalled; // cycles in which it waited for a port
    uint64_t asleep;
} RoutineUse;

// Of all engines of a kind.
typedef struct {
    uint32_t count;
    uint64_t busy; // cycles in which they were not asleep
    uint64_t recovering;
    uint64_t memory_words; // the most that one has used
    LIST(RoutineUse) routines;
} EngineUse;

typedef struct {
    uint64_t events;
    uint64_t digest;
    uint64_t cycles;
    uint64_t executed; // events, with those that were undone
    uint64_t replayed;
    uint64_t rollbacks; // these three as the microcode counts them
    uint64_t cancellations;
    uint64_t tokens;
    uint64_t broadcasts;
    // Cycles of the node engines. The rest of their work went on undone events and on recovery.
    uint64_t node_busy;
    uint64_t node_useful;
    uint64_t node_saving;
    EngineUse engines[EOS_KINDS];
    const uint32_t *owners; // the processing processor of each node
    uint64_t instructions;
    double seconds;
} EosResult;

// The run fails too if its digest is not that of a sequential one, as under faulty microcode.
bool eos_run(Arena *arena, const EosJob *job, EosResult *result, Error *error);

#endif
