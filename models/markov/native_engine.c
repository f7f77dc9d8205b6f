// The native engine: the step circuit as compiled vector C, with a replica in each bit lane.
#include "models/markov/compiler.h"
#include "models/markov/engine.h"
#include "models/markov/lanes.h"
#include "translator/vector/write_c.h"

#include <stdlib.h>

typedef struct {
    Engine engine;
    Arena arena;
    Circuit *circuit;
    VectorProgram program;
    FileSet source;
    Kernel kernel;
} Native;

static void close_engine(Engine *engine) {
    Native *native = (Native *)engine;
    kernel_unload(&native->kernel);
    arena_free(&native->arena);
    circuit_free(native->circuit);
    free(native);
}

static void translate(void *context) {
    Native *native = context;
    native->program = vector_program(&native->arena, native->circuit);
    native->source = vector_is_compilable(&native->program)
                         ? vector_write_c(&native->arena, &native->program)
                         : vector_gate_list_c(&native->arena);
}

static bool prepare(Native *native, const EngineOptions *options, Error *error) {
    Tool compiler;
    const Vectors *vectors =
        vectors_choose(options->vectors, options->replicas, options->threads, error);
    if (!vectors || !compiler_find(&compiler, error))
        return false;
    monitor_progress(options->monitor, "translating", PROGRESS_UNKNOWN);
    native->circuit = circuit_lower(native->engine.model, error);
    if (!native->circuit || !arena_try(&native->arena, error, translate, native))
        return false;
    native->engine.variant = vectors->name;
    native->engine.group_size = vectors->lanes;
    native->engine.group_bytes = lanes_bytes(&native->program, vectors->lanes);
    return kernel_load(&native->kernel, compiler, &native->source, vectors, options->monitor,
                       error);
}

static Engine *open_engine(const Model *model, const EngineOptions *options, Error *error) {
    Native *native = calloc(1, sizeof *native);
    if (!native) {
        error_out_of_memory(error);
        return NULL;
    }
    native->engine = (Engine){.kind = &NATIVE_ENGINE, .model = model, .rng = options->rng};
    if (prepare(native, options, error))
        return &native->engine;
    close_engine(&native->engine);
    return NULL;
}

static bool start(const Engine *engine, Group *group, Error *error) {
    const Native *native = (const Native *)engine;
    group->state = lanes_new(&native->program, engine->group_size, engine->rng, group);
    return group->state || error_out_of_memory(error);
}

static bool advance(const Engine *engine, Group *group, uint64_t steps, Fault *fault,
                    Error *error) {
    (void)error;
    const Native *native = (const Native *)engine;
    // A copy on this thread's stack, since the kernel writes to it in every batch.
    KernelGroup kernel = ((Lanes *)group->state)->kernel;
    const uint64_t before = kernel.steps;
    const uint64_t good = native->kernel.advance(&native->program.plan, &kernel, steps);
    ((Lanes *)group->state)->kernel = kernel;
    if (good < steps)
        *fault = (Fault){true, before + good, group->first + kernel.fault_lane};
    return true;
}

static bool read_counters(const Engine *engine, Group *group, uint32_t replicas, uint64_t *counters,
                          Error *error) {
    (void)error;
    lanes_read(group->state, engine->model->counters.count, replicas, counters);
    return true;
}

static void finish(Group *group) {
    lanes_free(group->state);
}

const EngineKind NATIVE_ENGINE = {
    .name = "native",
    .pace = {.per_stream = 0.1, .per_operation = 0.003},
    .open = open_engine,
    .start = start,
    .advance = advance,
    .read = read_counters,
    .finish = finish,
    .close = close_engine,
};
