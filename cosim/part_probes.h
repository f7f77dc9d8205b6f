// The registers within the modules of the queueing parts, and what the reference says they hold.
#ifndef TAICO_COSIM_PART_PROBES_H
#define TAICO_COSIM_PART_PROBES_H

#include "models/markov/reference.h"

typedef enum {
    PROBE_PHASE,
    PROBE_SERVING,
    PROBE_BLOCKED,
    PROBE_TYPE,
    PROBE_POOL,
    PROBE_LENGTH,
    PROBE_HELD,
    PROBE_RANK,
} PartProbeKind;

typedef struct {
    PartProbeKind kind;
    uint32_t part;
    uint32_t index; // of the unit, or of the queue's input
} PartProbe;

// Calls `visit` for each probe in turn, while it returns true. Returns whether it always did.
bool part_probes_visit(const Model *model, bool (*visit)(PartProbe probe, void *context),
                       void *context);

// Within the part's instance.
const char *part_probe_path(Arena *arena, const Model *model, PartProbe probe);

// What the register must hold. The circuit's own value counts where several would do.
uint64_t part_probe_expected(const Replica *replica, PartProbe probe, uint64_t found);

// "the phase of unit 2 of server 'S'".
void part_probe_describe(const Model *model, PartProbe probe, char *text, size_t size);

#endif
