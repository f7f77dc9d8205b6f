// What a run needs of an engine. An engine steps replicas in groups of whatever size suits it.
// All engines give the same counters for the same model, generator, seed and replica.
#ifndef TAICO_MODELS_MARKOV_ENGINE_H
#define TAICO_MODELS_MARKOV_ENGINE_H

#include "models/markov/reference.h"
#include "support/monitor.h"

typedef struct Engine Engine;

typedef struct {
    uint64_t seed;
    uint32_t first; // the number of its first replica
    uint32_t count;
    void *state;     // the engine's own
    uint64_t unmade; // steps that a remote engine left out of its last advance, to stop soon
} Group;

// The first step of a group that broke a rule of the model, and the lowest replica in which it did.
typedef struct {
    bool happened;
    uint64_t steps_before; // since the group started
    uint32_t replica;
} Fault;

// What the native engine knows of the other models of a sweep, to spare compiling each.
typedef struct {
    bool has_short_runs;
    uint64_t last_logic; // a hash of the last one's source; 0 at first
} Series;

typedef struct {
    Rng rng;
    const char *vectors; // the native engine's instruction set; NULL for the best
    const Monitor *monitor;
    Series *series; // or NULL
} EngineOptions;

// Rough nanoseconds that one replica's step takes, for each part of a model.
typedef struct {
    double per_stream;
    double per_operation;
} Pace;

double pace_nanoseconds(Pace pace, const Model *model);

// Different groups may be used from different threads at once.
typedef struct {
    const char *name;
    // NULL on failure. The model and the monitor must outlive the engine.
    Engine *(*open)(const Model *model, const EngineOptions *options, Error *error);
    // Gets ready for a run of this shape, and sets the group size. NULL if there is nothing to do.
    bool (*prepare)(Engine *engine, uint32_t replicas, uint32_t threads, Error *error);
    bool (*start)(const Engine *engine, Group *group, Error *error);
    // A fault ends the advance, and is no failure of the engine's.
    bool (*advance)(const Engine *engine, Group *group, uint64_t steps, Fault *fault, Error *error);
    // Writes the counters of the group's first `replicas` replicas, one replica after another.
    bool (*read)(const Engine *engine, Group *group, uint32_t replicas, uint64_t *counters,
                 Error *error);
    // These two copy all but the counters between one replica of the group and the reference's form
    // of it. Only a group that has made no step can be loaded. They fail for want of memory alone,
    // and are NULL if the engine cannot do that.
    bool (*save)(const Engine *engine, const Group *group, uint32_t index, Replica *replica);
    bool (*load)(const Engine *engine, Group *group, uint32_t index, const Replica *replica);
    // Also after a start that failed.
    void (*finish)(Group *group);
    void (*close)(Engine *engine);
} EngineKind;

// The first member of each engine's own structure.
struct Engine {
    const EngineKind *kind;
    const Model *model;
    Rng rng;
    const char *variant; // such as the instruction set; or NULL
    // The rough cost of one replica's step. It sets the default length of a run, so it depends on
    // the model alone, never on the machine.
    double nanoseconds;
    uint32_t group_size;
    uint64_t group_bytes;
    bool one_group_a_thread; // each group is a process, so few should exist at once
    bool is_remote; // it has one group, and each call is a round trip, so calls should be few
};

extern const EngineKind REFERENCE_ENGINE;
extern const Pace REFERENCE_PACE;

// Opening it fails with ERROR_MISSING_TOOL if there is no C compiler, and with ERROR_NO_CIRCUIT if
// the model cannot become a circuit. The reference can run the model in both cases.
extern const EngineKind NATIVE_ENGINE;

void engine_close(Engine *engine);

#endif
