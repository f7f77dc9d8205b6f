// Models that come with the kernel, for trying and comparing synchronisers.
#ifndef TAICO_MODELS_PDES_WORKLOADS_WORKLOADS_H
#define TAICO_MODELS_PDES_WORKLOADS_WORKLOADS_H

#include "models/pdes/work.h"
#include "support/arena.h"
#include "taico/pdes.h"

// The parameters of all workloads.
typedef enum {
    KNOB_LPS,
    KNOB_END,
    KNOB_EVENTS, // that each process starts with
    KNOB_LEAST_DELAY,
    KNOB_MEAN_DELAY,
    KNOB_WORK,   // multiplications in an event
    KNOB_REMOTE, // from here on, only some workloads take them
    KNOB_DEGREE,
    KNOB_HOT_SPOT, // 1 to have one
    KNOB_HOT_FACTOR,
    KNOB_HOT_LAP,
    KNOB_COUNT,
} Knob;

typedef struct {
    double values[KNOB_COUNT];
    uint64_t seed;
} Knobs;

typedef struct {
    const char *name;
    bool takes[KNOB_COUNT]; // of those that only some do
    double defaults[KNOB_COUNT];
    // The knobs and the arena must last as long as the model.
    void (*build)(Arena *arena, const Knobs *knobs, TaicoModel *model);
} Workload;

extern const Workload PHOLD_WORKLOAD;
extern const Workload TORUS_WORKLOAD;
extern const Workload GRAPH_WORKLOAD;

// Stands for the work of a real model's event.
static inline uint64_t workload_toil(TaicoProcess *self, uint64_t value, uint64_t steps) {
    if (steps > 0)
        process_note_work(self, steps);
    for (uint64_t i = 0; i < steps; i++)
        value = (value ^ value >> 31) * UINT64_C(0xD6E8FEB86659FD93) + 1;
    return value;
}

// At least the least delay, and exponential beyond it.
static inline double workload_delay(TaicoProcess *self, const Knobs *knobs) {
    const double least = knobs->values[KNOB_LEAST_DELAY];
    return least + taico_exponential(self, knobs->values[KNOB_MEAN_DELAY] - least);
}

#endif
