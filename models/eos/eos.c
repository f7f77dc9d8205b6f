// A run, its check, and its statistics.
#include "models/eos/machine.h"

#include "models/pdes/bare.h"

#include <inttypes.h>
#include <xxhash.h>

// Stands between a run and its callbacks, and takes a digest of its output.
typedef struct {
    const TaicoOptions *own;
    bool is_quiet;
    uint64_t digest;
} Listener;

typedef struct {
    Worker *worker;
    const EosJob *job;
    EosResult *result;
    const Listener *listener;
} Run;

static void hear(void *context, TaicoId process, const void *data, size_t size) {
    Listener *listener = context;
    listener->digest = XXH3_64bits_withSeed(data, size, listener->digest + process);
    if (!listener->is_quiet && listener->own->output)
        listener->own->output(listener->own->context, process, data, size);
}

static bool pass_progress(void *context, double time) {
    const Listener *listener = context;
    return !listener->own->progress || listener->own->progress(listener->own->context, time);
}

static TaicoOptions options_for(Listener *listener) {
    return (TaicoOptions){.sync = TAICO_SEQUENTIAL,
                          .end = listener->own->end,
                          .seed = listener->own->seed,
                          .is_local = true,
                          .output = hear,
                          .progress = pass_progress,
                          .context = listener};
}

static void profile(const Machine *machine, EosKind kind, EosResult *result) {
    const Microprogram *program = &machine->job->microcode->programs[kind];
    EngineUse *use = &result->engines[kind];
    for (uint32_t i = 0; i < program->routines.count; i++)
        LIST_PUSH(machine->arena, use->routines,
                  (RoutineUse){.name = program->routines.items[i].name});
    for (uint32_t address = 0; address < program->store.count; address++) {
        const Step *step = &machine->steps[kind][address];
        RoutineUse *routine = &use->routines.items[program->lines.items[address].routine];
        routine->instructions += step->runs;
        *(step->micro.operation == MICRO_SLEEP ? &routine->asleep : &routine->stalled) +=
            step->waits;
        result->instructions += step->runs;
    }
}

static void add_engine(EosResult *result, const MicroEngine *engine) {
    EngineUse *use = &result->engines[engine->kind];
    use->count++;
    use->busy += engine->cycle - engine->resting;
    use->recovering += engine->recovering;
    use->memory_words = max_u64(use->memory_words, engine->memory_used);
    result->cycles = max_u64(result->cycles, engine->cycle);
    result->rollbacks += engine->specials[SPECIAL_ROLLBACKS];
    result->cancellations += engine->specials[SPECIAL_CANCELLATIONS];
    result->tokens += engine->specials[SPECIAL_TOKENS];
    if (!engine->node_engine)
        return;
    result->cycles = max_u64(result->cycles, engine->node_engine->free_from);
    result->executed += engine->node_engine->executed;
    result->replayed += engine->node_engine->replayed;
    result->node_busy += engine->node_engine->busy;
    result->node_saving += engine->node_engine->saving;
}

static void take_stock(const Machine *machine, EosResult *result) {
    for (uint32_t i = 0; i < machine->count; i++)
        add_engine(result, &machine->engines[i]);
    for (EosKind kind = 0; kind < EOS_KINDS; kind++)
        profile(machine, kind, result);
    for (TaicoId id = 0; id < process_count(machine->job->model); id++) {
        result->events += machine->nodes.tallies[id].events;
        result->node_useful += machine->nodes.tallies[id].cycles;
    }
    result->broadcasts = machine->bus.written;
    result->owners = machine->nodes.placement.owners;
}

static void check_against_kernel(Arena *arena, const Run *run) {
    const EosJob *job = run->job;
    const EosResult *result = run->result;
    Listener listener = {&job->options, .is_quiet = true};
    const TaicoOptions options = options_for(&listener);
    TaicoResult right;
    if (!taico_run(job->model, &options, &right)) {
        // The machine did not see it fail, so the fault is the machine's.
        job->model->failure.has_happened = false;
        arena_fail(arena, ERROR_FAILED, "the sequential run that checks the machine failed: %s",
                   right.error);
    }
    if (right.digest != result->digest || right.events != result->events)
        arena_fail(arena, ERROR_FAILED,
                   "the machine's result is wrong: it has %" PRIu64
                   " events and the digest %016" PRIx64 ", but a sequential run has %" PRIu64
                   " and %016" PRIx64,
                   result->events, result->digest, right.events, right.digest);
    if (listener.digest != run->listener->digest)
        arena_fail(arena, ERROR_FAILED,
                   "the machine's result is wrong: its letters to the host are not those of a "
                   "sequential run");
}

static void simulate(void *context) {
    const Run *run = context;
    Machine *machine = machine_build(run->worker, run->job);
    const double start = seconds_now();
    machine_run(machine);
    run->result->seconds = seconds_now() - start;
    run->result->digest = bare_finish(run->worker);
    take_stock(machine, run->result);
    check_against_kernel(machine->arena, run);
}

bool eos_run(Arena *arena, const EosJob *job, EosResult *result, Error *error) {
    Listener listener = {.own = &job->options};
    const TaicoOptions options = options_for(&listener);
    Run run = {bare_open(arena, job->model, &options), job, result, &listener};
    *result = (EosResult){0};
    return arena_try(&run.worker->arena, error, simulate, &run);
}
