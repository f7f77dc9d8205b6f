// An engine that runs microcode: a management engine, a sync processor or the root.
#ifndef TAICO_MODELS_EOS_ENGINE_H
#define TAICO_MODELS_EOS_ENGINE_H

#include "models/eos/microcode.h"
#include "models/eos/node_engine.h"

// An instruction, decoded, and its cycles in all engines of its kind.
typedef struct {
    Micro micro;
    bool enters_recovery; // if it branches
    uint64_t runs;
    uint64_t waits;
} Step;

typedef struct {
    Arena *arena;
    EosKind kind;
    uint32_t number; // among those of its kind
    const Microprogram *program;
    Step *steps;
    uint64_t cycle; // of its next instruction, or since which that one has waited
    uint32_t address;
    uint32_t depth;
    uint64_t result; // of its last instruction
    uint32_t calls[MICRO_CALLS];
    uint64_t registers[MICRO_REGISTERS];
    uint64_t specials[SPECIAL_COUNT];
    uint64_t *memory;
    Link *inputs[PORT_COUNT];
    Link *outputs[PORT_COUNT];
    Bus *bus;
    uint64_t bus_seen;
    NodeEngine *node_engine; // of a management engine
    bool is_node_engine;     // too, so it does nothing else while a node runs
    Message letter;          // on its way to the host
    bool has_halted;
    uint32_t recovery_depth; // of calls, plus 1; or 0 outside a recovery
    uint64_t recovery_began;
    uint64_t last_sleep; // a cycle
    uint64_t resting;    // cycles in which it slept or ran a node
    uint64_t recovering;
    uint64_t memory_used; // words up to the last that was written
} MicroEngine;

Step *steps_decode(Arena *arena, const Microprogram *program);

// Runs the instructions before the cycle `limit`, and goes on up to `horizon` with those that keep
// within the engine. Returns the cycle of the next, or NO_CYCLE if that depends on another engine.
uint64_t micro_run(MicroEngine *engine, uint64_t limit, uint64_t horizon);

// "manager 3", "sync 0" or "root".
const char *micro_name(const MicroEngine *engine);

// "take, from receive, from main".
const char *micro_routines(const MicroEngine *engine);

// At its present instruction.
_Noreturn void micro_fail(const MicroEngine *engine, const char *format, ...) PRINTF_LIKE(2);

// ---- ports.c

// The cycle in which an operation from MICRO_IN on can be done, or NO_CYCLE.
uint64_t ports_await(MicroEngine *engine, MicroOperation operation, uint64_t b);

// Does it, in the engine's present cycle.
uint64_t ports_operate(MicroEngine *engine, MicroOperation operation, uint64_t a, uint64_t b);

#endif
