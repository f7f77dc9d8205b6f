#include "cosim/engines.h"

#include "cosim/bench.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Engine engine;
    Simulation simulation;
} SimulatorEngine;

typedef struct {
    Child child;
    uint64_t steps;
} Process;

double simulator_nanoseconds(Simulator simulator, const Model *model) {
    static const Pace PACES[] = {
        [SIMULATOR_VERILATOR] = {.per_stream = 10, .per_operation = 2},
        [SIMULATOR_ICARUS] = {.per_stream = 4000, .per_operation = 200},
    };
    return pace_nanoseconds(PACES[simulator], model);
}

static void close_engine(Engine *engine) {
    simulation_free(&((SimulatorEngine *)engine)->simulation);
    free(engine);
}

static Engine *open_engine(const EngineKind *kind, Simulator simulator, const Model *model,
                           const EngineOptions *options, Error *error) {
    SimulatorEngine *self = malloc(sizeof *self);
    if (!self) {
        error_out_of_memory(error);
        return NULL;
    }
    self->engine = (Engine){.kind = kind,
                            .model = model,
                            .rng = options->rng,
                            .nanoseconds = simulator_nanoseconds(simulator, model),
                            .group_size = 1,
                            .one_group_a_thread = true};
    const SimulationOptions wanted = {.simulator = simulator, .verilog = {options->rng, 1}};
    if (simulation_build(&self->simulation, model, &wanted, options->monitor, error))
        return &self->engine;
    close_engine(&self->engine);
    return NULL;
}

static Engine *open_verilator(const Model *model, const EngineOptions *options, Error *error) {
    return open_engine(&VERILATOR_ENGINE, SIMULATOR_VERILATOR, model, options, error);
}

static Engine *open_icarus(const Model *model, const EngineOptions *options, Error *error) {
    return open_engine(&ICARUS_ENGINE, SIMULATOR_ICARUS, model, options, error);
}

static bool start(const Engine *engine, Group *group, Error *error) {
    const Simulation *simulation = &((const SimulatorEngine *)engine)->simulation;
    Process *process = group->state = calloc(1, sizeof *process);
    if (!process)
        return error_out_of_memory(error);
    return bench_start(simulation, &process->child, group->seed, group->first, error);
}

static bool advance(const Engine *engine, Group *group, uint64_t steps, Fault *fault,
                    Error *error) {
    (void)engine;
    Process *process = group->state;
    Report report;
    if (!bench_step(&process->child, steps, REPORT_END, error) ||
        !bench_report(&process->child, &report, error))
        return false;
    process->steps += report.clocks;
    if (strcmp(report.fault, "0") != 0)
        *fault = (Fault){true, process->steps - 1, group->first};
    return true;
}

static bool read_counters(const Engine *engine, Group *group, uint32_t replicas, uint64_t *counters,
                          Error *error) {
    Process *process = group->state;
    for (uint32_t i = 0; i < replicas * engine->model->counters.count; i++) {
        Report report;
        if (!bench_read_counter(&process->child, 0, i, &report, error))
            return false;
        if (strcmp(report.overflow, "0") != 0 || !field_number(report.counter, &counters[i]))
            return error_set(error, ERROR_FAILED, "a counter of the circuit wrapped or is unknown");
    }
    return true;
}

static void finish(Group *group) {
    Process *process = group->state;
    if (process)
        child_finish(&process->child);
    free(process);
}

const EngineKind VERILATOR_ENGINE = {
    .name = "verilator",

    .open = open_verilator,
    .start = start,
    .advance = advance,
    .read = read_counters,
    .finish = finish,
    .close = close_engine,
};

const EngineKind ICARUS_ENGINE = {
    .name = "icarus",

    .open = open_icarus,
    .start = start,
    .advance = advance,
    .read = read_counters,
    .finish = finish,
    .close = close_engine,
};
