#include "cosim/part_probes.h"

#include "support/bits.h"
#include "translator/circuit/parts.h"

#include <stdio.h>

static const char *const SUBJECTS[] = {
    [PROBE_PHASE] = "the phase",
    [PROBE_SERVING] = "the serving flag",
    [PROBE_BLOCKED] = "the blocked flag",
    [PROBE_TYPE] = "the call type",
    [PROBE_POOL] = "the number of busy units",
    [PROBE_LENGTH] = "the length",
    [PROBE_HELD] = "the held flag",
    [PROBE_RANK] = "the rank of the held call",
};

// The part has each kind from `first` to `last`, `count` times.
typedef struct {
    PartProbeKind first;
    PartProbeKind last;
    uint32_t count;
} Probes;

static Probes repeated_probes(const Model *model, const Part *part) {
    if (part->kind == PART_QUEUE)
        return (Probes){PROBE_HELD, PROBE_RANK, part->queue.senders.count};
    if (part->worker.is_pool)
        return (Probes){PROBE_POOL, PROBE_POOL, 1};
    if (part->kind != PART_SERVER)
        return (Probes){PROBE_PHASE, PROBE_PHASE, part->worker.sender_count};
    const bool is_typed = model_part(model, part->worker.queue)->queue.keeps_order;
    return (Probes){PROBE_PHASE, is_typed ? PROBE_TYPE : PROBE_BLOCKED, part->worker.units};
}

bool part_probes_visit(const Model *model, bool (*visit)(PartProbe probe, void *context),
                       void *context) {
    bool goes_on = true;
    for (uint32_t part = 0; goes_on && part < model->network.parts.count; part++) {
        const Probes probes = repeated_probes(model, model_part(model, part));
        if (model_part(model, part)->kind == PART_QUEUE)
            goes_on = visit((PartProbe){PROBE_LENGTH, part, 0}, context);
        for (uint32_t index = 0; index < probes.count; index++) {
            for (PartProbeKind kind = probes.first; goes_on && kind <= probes.last; kind++)
                goes_on = visit((PartProbe){kind, part, index}, context);
        }
    }
    return goes_on;
}

static const char *field_of(Arena *arena, const char *name, uint32_t index, uint32_t width) {
    return arena_printf(arena, "%s[%u +: %u]", name, index * width, width);
}

const char *part_probe_path(Arena *arena, const Model *model, PartProbe probe) {
    const Part *part = model_part(model, probe.part);
    switch (probe.kind) {
    case PROBE_PHASE:
        if (part->kind == PART_SOURCE)
            return "u_timer.phase";
        return arena_printf(arena, "g_unit[%u].u_timer.phase", probe.index);
    case PROBE_SERVING:
        return field_of(arena, "serving", probe.index, 1);
    case PROBE_BLOCKED:
        return field_of(arena, "blocked", probe.index, 1);
    case PROBE_TYPE:
        return field_of(arena, "types", probe.index,
                        type_width(model, model_part(model, part->worker.queue)));
    case PROBE_POOL:
        return "busy";
    case PROBE_LENGTH:
        return "length";
    case PROBE_HELD:
        return field_of(arena, "held", probe.index, 1);
    default:
        return field_of(arena, "ranks", probe.index, bits_for(part->queue.senders.count));
    }
}

static uint64_t expected_of_queue(const Replica *replica, PartProbe probe) {
    const PartState *state = &replica->parts[probe.part];
    if (probe.kind == PROBE_LENGTH)
        return state->waiting.count;
    const uint32_t sender =
        model_part(replica->model, probe.part)->queue.senders.items[probe.index];
    for (uint32_t rank = 0; rank < state->offers.count; rank++) {
        if (line_at(&state->offers, rank) == sender)
            return probe.kind == PROBE_HELD ? 1 : rank;
    }
    return 0;
}

uint64_t part_probe_expected(const Replica *replica, PartProbe probe, uint64_t found) {
    const Model *model = replica->model;
    if (probe.kind >= PROBE_LENGTH)
        return expected_of_queue(replica, probe);
    const Worker *worker = &model_part(model, probe.part)->worker;
    const SenderState *unit = &replica->senders[worker->first_sender + probe.index];
    if (probe.kind == PROBE_PHASE)
        return unit->phase;
    if (probe.kind == PROBE_BLOCKED)
        return unit->held_by != NO_ID;
    if (probe.kind != PROBE_TYPE)
        return unit->serving;
    // The circuit may carry any type of the same class.
    const uint8_t *classes = model_part(model, worker->queue)->classes;
    const bool is_alike =
        found < model->network.type_names.count && classes[found] == classes[unit->type];
    return is_alike ? found : unit->type;
}

void part_probe_describe(const Model *model, PartProbe probe, char *text, size_t size) {
    const Part *part = model_part(model, probe.part);
    char member[32] = "";
    if (part->worker.sender_count > 1 || probe.kind >= PROBE_HELD)
        snprintf(member, sizeof member, " of %s %u", part->kind == PART_QUEUE ? "input" : "unit",
                 probe.index);
    snprintf(text, size, "%s%s of %s '%s'", SUBJECTS[probe.kind], member,
             PART_KIND_NAMES[part->kind], part->name);
}
