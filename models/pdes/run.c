// A run from its options to its result. After each stage the ranks agree on whether it failed.
#include "models/pdes/crew.h"
#include "models/pdes/mapping.h"
#include "models/pdes/sync/choice.h"

#include <stdio.h>
#include <xxhash.h>

enum { STATE_ALIGNMENT = 16 };

typedef struct {
    Arena arena;
    Error error;
    TaicoModel *model;
    Kernel kernel;
    Ranks *ranks;
    uint32_t processors;
    Crew *crew;
} Run;

static void choose(void *context) {
    Run *run = context;
    arena_require(&run->arena, pdes_model_seal(run->model, &run->error));
    run->kernel.failure = &run->model->failure;
    choice_make(&run->arena, &run->kernel, team_size(ranks_team(run->ranks)), run->processors);
}

static void map(void *context) {
    Run *run = context;
    Kernel *kernel = &run->kernel;
    post_open(&kernel->post, &run->arena, run->ranks, kernel->options.threads);
    kernel->owners = NEW_ARRAY(&run->arena, uint32_t, process_count(run->model));
    if (kernel->post.first == 0)
        map_processes(&run->arena, run->model, kernel->post.workers, kernel->owners);
}

static size_t round_up(size_t size, size_t step) {
    return (size + step - 1) / step * step;
}

// The states of one worker lie together, so that workers share no line of the cache.
static void lay_out_states(Arena *arena, Kernel *kernel) {
    const TaicoModel *model = kernel->model;
    size_t *sizes = NEW_ARRAY(arena, size_t, kernel->post.workers);
    char **next = NEW_ARRAY(arena, char *, kernel->post.workers);
    for (TaicoId id = 0; id < process_count(model); id++) {
        const size_t size = kind_at(model, model->kind_of.items[id])->state_size;
        sizes[kernel->owners[id]] += round_up(size, STATE_ALIGNMENT);
    }
    for (uint32_t i = 0; i < kernel->post.workers; i++)
        next[i] = lines_alloc(arena, sizes[i], 1);
    for (TaicoId id = 0; id < process_count(model); id++) {
        const size_t size = kind_at(model, model->kind_of.items[id])->state_size;
        kernel->processes[id].state = next[kernel->owners[id]];
        next[kernel->owners[id]] += round_up(size, STATE_ALIGNMENT);
    }
}

static void prepare(void *context) {
    Run *run = context;
    Arena *arena = &run->arena;
    Kernel *kernel = &run->kernel;
    const uint32_t count = process_count(run->model);
    kernel->processes = lines_alloc(arena, count, sizeof(Process));
    lay_out_states(arena, kernel);
    if (kernel->options.balance)
        kernel->loads = NEW_ARRAY(arena, Load, count);
    if (synchroniser_of(kernel->result->sync)->has_horizons) {
        kernel->horizons = NEW_ARRAY(arena, Instant, count);
        for (TaicoId id = 0; id < count; id++)
            kernel->horizons[id] = NEVER;
    }
    run->crew = crew_hire(arena, kernel);
}

static bool do_stage(Run *run, void (*stage)(void *)) {
    arena_try(&run->arena, &run->error, stage, run);
    return ranks_agree(run->ranks, &run->error);
}

static void simulate(Run *run) {
    TaicoResult *result = run->kernel.result;
    if (!do_stage(run, map))
        return;
    ranks_broadcast(run->ranks, run->kernel.owners, process_count(run->model) * sizeof(uint32_t));
    if (!do_stage(run, prepare))
        return;
    Counts counts = crew_work(run->crew, &run->error);
    ranks_add_up(run->ranks, (uint64_t *)&counts, sizeof counts / sizeof(uint64_t));
    result->events = counts.executed - counts.undone;
    result->digest = counts.digest;
    result->executed = counts.executed;
    result->rollbacks = counts.rollbacks;
    result->anti_messages = counts.anti_messages;
    result->remote_events = counts.remote_events;
    result->migrations = counts.migrations;
    result->peak_memory = counts.peak_memory;
}

// Ranks with different models would lose events without a word, or take one meeting for another.
static bool check_same_model(Run *run) {
    const TaicoOptions *options = &run->kernel.options;
    const TaicoModel *model = run->model;
    const uint64_t counts[] = {process_count(model), model->irreversible, model->holds_addresses,
                               options->seed,        options->threads,    options->sync,
                               options->balance,     options->jitter};
    const double times[] = {options->end, options->tick, model->all_delay};
    const uint64_t facts =
        XXH3_64bits_withSeed(times, sizeof times, XXH3_64bits(counts, sizeof counts));
    const size_t links = team_size(ranks_team(run->ranks)) > 1 ? model->links.count : 0;
    const uint32_t own =
        (uint32_t)XXH3_64bits_withSeed(model->links.items, links * sizeof(Channel), facts);
    if (ranks_least(run->ranks, own) != own)
        error_set(&run->error, ERROR_FAILED, "the ranks were given different models or options");
    return ranks_agree(run->ranks, &run->error);
}

static void run_on_ranks(Run *run) {
    Ranks *const ranks = run->ranks;
    TaicoResult *result = run->kernel.result;
    run->processors = ranks_least(ranks, team_threads(ranks_team(ranks)));
    if (!do_stage(run, choose) || !check_same_model(run))
        return;
    run->ranks = result->ranks > 1 ? ranks : NULL;
    if (run->ranks || team_leads(ranks_team(ranks)))
        simulate(run);
    run->ranks = ranks;
    ranks_agree(ranks, &run->error);
    ranks_broadcast(ranks, result, sizeof *result);
}

bool taico_run(TaicoModel *model, const TaicoOptions *options, TaicoResult *result) {
    Run run = {.model = model, .kernel = {model, .result = result}};
    *result = (TaicoResult){0};
    if (options)
        run.kernel.options = *options;
    if (run.kernel.options.is_local || ranks_open(&run.ranks, &run.error))
        run_on_ranks(&run);
    arena_free(&run.arena);
    ranks_close(run.ranks);
    snprintf(result->error, sizeof result->error, "%.1023s", run.error.message);
    return run.error.kind == ERROR_NONE;
}
