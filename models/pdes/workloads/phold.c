// PHOLD (Fujimoto, 1990): each event sends one more, to its own process or to any at random.
#include "models/pdes/workloads/workloads.h"

static void start(TaicoProcess *self, void *state) {
    const Knobs *knobs = taico_constants(self);
    *(uint64_t *)state = taico_id(self);
    for (uint32_t i = 0; i < (uint32_t)knobs->values[KNOB_EVENTS]; i++)
        taico_send(self, taico_id(self), workload_delay(self, knobs), NULL, 0);
}

static void handle(TaicoProcess *self, void *state, const TaicoEvent *event) {
    const Knobs *knobs = taico_constants(self);
    const bool is_remote = taico_uniform(self) < knobs->values[KNOB_REMOTE];
    const TaicoId other = taico_below(self, (uint32_t)knobs->values[KNOB_LPS]);
    const TaicoId own = taico_id(self);
    uint64_t *sum = state;
    *sum = workload_toil(self, *sum + event->source, (uint32_t)knobs->values[KNOB_WORK]);
    taico_send(self, is_remote ? other : own, workload_delay(self, knobs), NULL, 0);
}

static void build(Arena *arena __attribute__((unused)), const Knobs *knobs, TaicoModel *model) {
    const TaicoKind kind = {"phold", sizeof(uint64_t), start, handle, .constants = knobs};
    taico_add(model, &kind, (uint32_t)knobs->values[KNOB_LPS]);
    taico_link_all(model, knobs->values[KNOB_LEAST_DELAY]);
}

const Workload PHOLD_WORKLOAD = {"phold",
                                 {[KNOB_REMOTE] = true},
                                 {[KNOB_LPS] = 1024,
                                  [KNOB_END] = 1000,
                                  [KNOB_EVENTS] = 1,
                                  [KNOB_LEAST_DELAY] = 1,
                                  [KNOB_MEAN_DELAY] = 2,
                                  [KNOB_REMOTE] = 0.25},
                                 build};
