#include "cli/workload.h"

#include "cli/table.h"
#include "models/pdes/model.h"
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
    arena_fail(arena, ERROR_USAGE,
               "the workloads are phold, torus, graph and .hncc files, not '%s'%s", name,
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

static void load_workload(Simulation *simulation, const CliCommand *command) {
    Session *session = simulation->session;
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    const Workload *workload = workload_named(arena, arguments->workload);
    Knobs *chosen = NEW(arena, Knobs);
    double *values = memcpy(chosen->values, arguments->knobs, sizeof chosen->values);
    if (arguments->model.definitions.count > 0 || arguments->timeout > 0)
        arena_fail(arena, ERROR_USAGE, "%s has no use for %s", workload->name,
                   arguments->timeout > 0 ? "--timeout" : "-D");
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
    simulation->end = values[KNOB_END];
    workload->build(arena, chosen, simulation->model);
}

static void load_program(Simulation *simulation, const CliCommand *command) {
    Session *session = simulation->session;
    const Arguments *arguments = &session->arguments;
    for (Knob knob = 0; knob < KNOB_COUNT; knob++) {
        const bool is_given =
            knob == KNOB_HOT_SPOT ? arguments->has_hot_spot : !isnan(arguments->knobs[knob]);
        if (is_given && knob != KNOB_END)
            arena_fail(&session->arena, ERROR_USAGE,
                       "an HNCC program has no use for %s; -D sets its macros",
                       flag_of(command, knob));
    }
    simulation->end = isnan(arguments->knobs[KNOB_END]) ? 0 : arguments->knobs[KNOB_END];
    simulation->program = program_load(session, arguments->workload, simulation->model);
}

Simulation *simulation_load(Session *session, const CliCommand *command) {
    Simulation *simulation = NEW(&session->arena, Simulation);
    *simulation = (Simulation){session, .model = pdes_model_new(&session->arena)};
    (is_hncc_path(session->arguments.workload) ? load_program : load_workload)(simulation, command);
    return simulation;
}

// A program that prints shows its progress by that.
static bool show_progress(void *context, double time) {
    const Simulation *simulation = context;
    const Monitor *monitor = &simulation->session->monitor;
    if (!simulation->program || !hncc_model_has_printed(simulation->program))
        monitor_progress(monitor, "simulating",
                         simulation->end > 0 ? time / simulation->end : PROGRESS_UNKNOWN);
    return !monitor_stopped(monitor);
}

static void hear(void *context, TaicoId process, const void *data, size_t size) {
    const Simulation *simulation = context;
    session_clear_progress(simulation->session);
    hncc_model_hear(simulation->program, process, data, size);
}

void simulation_equip(Simulation *simulation, TaicoOptions *options) {
    options->end = simulation->end;
    options->seed = simulation->session->arguments.seed;
    options->progress = show_progress;
    options->output = simulation->program ? hear : NULL;
    options->context = simulation;
}

void simulation_conclude(Simulation *simulation, const Error *error) {
    Session *session = simulation->session;
    Arena *arena = &session->arena;
    const bool has_heard = simulation->program && team_leads(session->team);
    if (error && has_heard && !monitor_stopped(&session->monitor))
        hncc_model_explain(arena, simulation->program);
    if (error) {
        *arena->error = *error;
        arena_escape(arena);
    }
    if (has_heard)
        simulation->waiting_count =
            hncc_model_conclude(arena, simulation->program, &simulation->waiting);
}

void simulation_begin_report(const Simulation *simulation) {
    session_clear_progress(simulation->session);
    if (simulation->program && hncc_model_has_printed(simulation->program))
        putchar('\n');
}

json_t *simulation_add_facts(const Simulation *simulation, json_t *facts) {
    if (facts && simulation->program) {
        json_object_set_new(facts, "waiting_nodes", json_integer(simulation->waiting_count));
        json_object_set_new(facts, "waits", json_texts(&simulation->waiting));
    }
    return facts;
}

void simulation_print_waits(const Simulation *simulation) {
    enum { MOST_SHOWN = 3 };
    if (simulation->waiting_count == 0)
        return;
    printf("%s left waiting for others that have ended or are asleep:\n",
           format_count(&simulation->session->arena, simulation->waiting_count, "node"));
    for (uint32_t i = 0; i < simulation->waiting.count && i < MOST_SHOWN; i++)
        printf("  %s\n", simulation->waiting.items[i]);
    if (simulation->waiting_count > MOST_SHOWN)
        printf("  and %u more\n", simulation->waiting_count - MOST_SHOWN);
}
