// The engines of a machine, joined as a tree.
#ifndef TAICO_MODELS_EOS_MACHINE_H
#define TAICO_MODELS_EOS_MACHINE_H

#include "models/eos/engine.h"
#include "models/eos/eos.h"

typedef struct {
    Arena *arena;
    const EosJob *job;
    Nodes nodes;
    Step *steps[EOS_KINDS];
    uint32_t counts[EOS_KINDS];
    MicroEngine *engines; // the root is the first
    uint32_t count;
    uint64_t *alarms; // for each: no instruction of it comes before that cycle
    Bus bus;
    uint64_t cycle;
} Machine;

// It lasts as long as the worker.
Machine *machine_build(Worker *worker, const EosJob *job);

// ---- clock.c

// Until every engine has halted.
void machine_run(Machine *machine);

// ---- watchdog.c

typedef struct {
    uint64_t gvt;
    uint64_t last_progress; // a cycle
    uint64_t *commands;     // to each node engine, when GVT last changed
} Watchdog;

// Fails if the microcode has stopped making progress.
void watchdog_check(Watchdog *watchdog, const Machine *machine);

// For when no engine can go on. Fails unless all have halted.
void watchdog_check_end(const Machine *machine);

#endif
