// The native engine: the step circuit as compiled vector C, with a replica in each bit lane.
#include "models/markov/compiler.h"
#include "models/markov/engine.h"
#include "models/markov/lane_state.h"
#include "support/bits.h"
#include "translator/vector/write_c.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

typedef struct {
    Engine engine;
    Arena arena;
    Circuit *circuit;
    VectorProgram program;
    FileSet source;
    EngineOptions options;
    Compiler compiler;
    const Vectors *vectors; // of the kernel; NULL until one is loaded
    Kernel kernel;
} Native;

static void close_engine(Engine *engine) {
    Native *native = (Native *)engine;
    kernel_unload(&native->kernel);
    arena_free(&native->arena);
    circuit_free(native->circuit);
    free(native);
}

// An access costs as much as the longest queue is long, and a bounded one may well be full.
static double fifo_nanoseconds(const Native *native) {
    enum { USUAL_LENGTH = 30, LONGEST_ASSUMED = 3000 };
    const Circuit *circuit = native->circuit;
    double planes = 0;
    for (uint32_t i = 0; i < circuit->fifo_accesses.count; i++) {
        const FifoAccess *access = &circuit->fifo_accesses.items[i];
        const Fifo *fifo = &circuit->fifos.items[access->fifo];
        const uint32_t slots =
            min_u32(fifo->depth, fifo->is_bounded ? LONGEST_ASSUMED : USUAL_LENGTH + fifo->initial);
        planes += (fifo->width + 1.0) * (access->action == FIFO_READ ? 1 : slots);
    }
    return 0.004 * planes;
}

// Some taps of a large circuit are not compiled, and ranking has a price for each draw.
static double tap_nanoseconds(const KernelPlan *plan) {
    const double per_tap = plan->walk_length > 0 ? 0.03 : 0.01;
    double nanoseconds = per_tap * plan->tap_count;
    for (uint32_t i = 0; i < plan->draw_count; i++)
        nanoseconds += plan->draws[i].ranked_count > 0 ? 12 : 0;
    return nanoseconds;
}

// With AVX2, in nanoseconds for one replica. A gate costs more walked than compiled.
static double nanoseconds_of(const Native *native) {
    const KernelPlan *plan = &native->program.plan;
    return 0.15 * native->engine.model->stream_keys.count + 0.001 * plan->gate_count +
           0.007 * plan->walk_length + tap_nanoseconds(plan) + 0.01 * plan->tally_count +
           3.0 * native->program.look_up_count + fifo_nanoseconds(native);
}

static FileSet write_source(Native *native, bool has_thresholds) {
    if (vector_is_compilable(&native->program))
        return vector_write_c(&native->arena, &native->program, has_thresholds);
    return vector_write_patterns_c(&native->arena, &native->program, has_thresholds);
}

// With the thresholds left out of the source, most points of a sweep have the same, which the cache
// finds. If the logic itself changes, short runs are better off with the list of gates.
static void share_source(Native *native, Series *series) {
    const char *text = native->source.items[0].contents;
    const uint64_t logic = XXH3_64bits(text, strlen(text));
    const bool is_new = series->last_logic != 0 && series->last_logic != logic;
    if (is_new && series->has_short_runs)
        native->source = vector_gate_list_c(&native->arena, &native->program);
    else
        series->last_logic = logic;
}

static void translate(void *context) {
    Native *native = context;
    native->program = vector_program(&native->arena, native->circuit);
    native->source = write_source(native, native->options.series == NULL);
    // Before a sweep changes the kernel, so that its points are as long as runs of their own.
    native->engine.nanoseconds = nanoseconds_of(native);
    if (native->options.series)
        share_source(native, native->options.series);
}

static Engine *open_engine(const Model *model, const EngineOptions *options, Error *error) {
    Native *native = calloc(1, sizeof *native);
    if (!native) {
        error_out_of_memory(error);
        return NULL;
    }
    native->engine = (Engine){.kind = &NATIVE_ENGINE, .model = model, .rng = options->rng};
    native->options = *options;
    if (compiler_find(&native->compiler, error))
        native->circuit = circuit_lower(model, error);
    if (native->circuit && arena_try(&native->arena, error, translate, native))
        return &native->engine;
    close_engine(&native->engine);
    return NULL;
}

static bool prepare(Engine *engine, uint32_t replicas, uint32_t threads, Error *error) {
    Native *native = (Native *)engine;
    const Vectors *vectors = vectors_choose(native->options.vectors, replicas, threads, error);
    // A kernel that is wider than needed costs less than compiling another.
    if (!vectors || (native->vectors && vectors->lanes <= native->vectors->lanes))
        return vectors != NULL;
    kernel_unload(&native->kernel);
    native->kernel = (Kernel){0};
    native->vectors = NULL;
    if (!kernel_load(&native->kernel, &native->compiler, &native->source, vectors,
                     native->options.monitor, error))
        return false;
    native->vectors = vectors;
    engine->variant = vectors->name;
    engine->group_size = vectors->lanes;
    engine->group_bytes = lanes_bytes(&native->program, vectors->lanes);
    return true;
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

static bool save(const Engine *engine, const Group *group, uint32_t index, Replica *replica) {
    return lane_save(group->state, &((const Native *)engine)->program, index, replica);
}

static bool load(const Engine *engine, Group *group, uint32_t index, const Replica *replica) {
    lane_load(group->state, &((const Native *)engine)->program, index, replica);
    return true;
}

static void finish(Group *group) {
    lanes_free(group->state);
}

const EngineKind NATIVE_ENGINE = {
    .name = "native",
    .open = open_engine,
    .prepare = prepare,
    .start = start,
    .advance = advance,
    .read = read_counters,
    .save = save,
    .load = load,
    .finish = finish,
    .close = close_engine,
};
