#include "cli/workload.h"

#include "support/near.h"

#include <math.h>
#include <string.h>

static const Workload *const WORKLOADS[] = {&PHOLD_WORKLOAD, &TORUS_WORKLOAD, &GRAPH_WORKLOAD};

static const double MOST_EVENTS_AT_START = 5e8;

static const Workload *workload_named(Arena *arena, const char *name) {
    Near near = near_start(name);
    for (size_t i = 0; i < COUNT_OF(WORKLOADS); i++) {
        if (strcmp(WORKLOADS[i]->name, name) == 0)
            return WORKLOADS[i];
        near_offer(&near, WORKLOADS[i]->name);
    }
    arena_fail(arena, ERROR_USAGE, "the workloads are phold, torus and graph, not '%s'%s", name,
               near_hint(&near));
}

static const char *flag_of(const CliCommand *command, Knob knob) {
    for (size_t i = 0; i < command->option_count; i++) {
        if (command->options[i].offset == offsetof(Arguments, knobs) + knob * sizeof(double))
            return command->options[i].flag;
    }
    return "--hot-spot";
}

static void check_knobs(Arena *arena, const double *values) {
    if (values[KNOB_MEAN_DELAY] < values[KNOB_LEAST_DELAY] || values[KNOB_MEAN_DELAY] == 0)
        arena_fail(
            arena, ERROR_USAGE,
            "--mean-delay is %g, but must be above 0, and at least --least-delay, which is %g",
            values[KNOB_MEAN_DELAY], values[KNOB_LEAST_DELAY]);
    if (values[KNOB_LPS] * values[KNOB_EVENTS] > MOST_EVENTS_AT_START)
        arena_fail(arena, ERROR_USAGE, "--lps times --events must not pass %g",
                   MOST_EVENTS_AT_START);
}

static void release(void *model) {
    taico_model_free(model);
}

TaicoModel *workload_load(Session *session, const CliCommand *command, const Knobs **knobs) {
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    const Workload *workload = workload_named(arena, arguments->workload);
    Knobs *chosen = NEW(arena, Knobs);
    double *values = memcpy(chosen->values, arguments->knobs, sizeof chosen->values);
    if (arguments->has_hot_spot)
        values[KNOB_HOT_SPOT] = 1;
    for (Knob knob = 0; knob < KNOB_COUNT; knob++) {
        if (isnan(values[knob]))
            values[knob] = workload->defaults[knob];
        else if (knob >= KNOB_REMOTE && !workload->takes[knob])
            arena_fail(arena, ERROR_USAGE, "%s has no use for %s", workload->name,
                       flag_of(command, knob));
        else if (knob > KNOB_HOT_SPOT)
            values[KNOB_HOT_SPOT] = 1;
    }
    check_knobs(arena, values);
    chosen->seed = arguments->seed;
    TaicoModel *model = taico_model_new();
    arena_require(arena, model || error_out_of_memory(arena->error));
    workload->build(arena, chosen, arena_own(arena, model, release));
    *knobs = chosen;
    return model;
}
