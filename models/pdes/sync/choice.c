#include "models/pdes/sync/choice.h"

#include <float.h>
#include <stdio.h>

enum {
    DEFAULT_MEMORY = 256 << 20,
    DEFAULT_BATCH = 1024,
    // A thread pays for its meetings from about so many processes on.
    PROCESSES_PER_THREAD = 512,
    PROCESSES_PER_OPTIMISTIC_THREAD = 8192,
    TRIAL_ROUNDS = 256,
    LEAST_EVENTS_IN_WINDOW = 16, // for each worker
};

static void choose(TaicoResult *result, TaicoSync sync, const char *format, ...) PRINTF_LIKE(3);

static void choose(TaicoResult *result, TaicoSync sync, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result->reason, sizeof result->reason, format, arguments);
    va_end(arguments);
    result->sync = sync;
}

static void choose_synchroniser(const Kernel *kernel, uint32_t workers, bool has_more_to_use) {
    const TaicoModel *model = kernel->model;
    const double lookahead = shown_time(kernel, lookahead_of(model));
    TaicoResult *result = kernel->result;
    if (workers == 1 && has_more_to_use)
        choose(result, TAICO_SEQUENTIAL, "the model is too small to gain from a second worker");
    else if (workers == 1)
        choose(result, TAICO_SEQUENTIAL, "there is one worker");
    else if (isinf(lookahead))
        choose(result, TAICO_TIME_BUCKETS, "no process is linked to another");
    else if (lookahead > 0)
        choose(result, TAICO_TIME_BUCKETS,
               "every link has a delay of at least %g and nothing need be undone", lookahead);
    else if (model->irreversible != NO_ID)
        choose(result, TAICO_SEQUENTIAL, "a link has no least delay, and events cannot be undone");
    else
        choose(result, TAICO_TIME_WARP, "a link with no least delay leaves no safe window");
}

static uint32_t useful_threads(const Kernel *kernel, uint32_t ranks, uint32_t processors) {
    uint32_t each = 1;
    if (kernel->options.sync == TAICO_AUTO)
        each = lookahead_of(kernel->model) > 0 ? PROCESSES_PER_THREAD
                                               : PROCESSES_PER_OPTIMISTIC_THREAD;
    return max_u32(min_u32(process_count(kernel->model) / each / ranks, processors), 1);
}

static void check_options(Arena *arena, const TaicoOptions *options) {
    if (!taico_sync_name(options->sync))
        arena_fail(arena, ERROR_USAGE, "there is no synchroniser number %d", (int)options->sync);
    if (options->threads > TAICO_MAX_THREADS)
        arena_fail(arena, ERROR_USAGE, "a rank has at most %d threads", TAICO_MAX_THREADS);
    if (!(options->end >= 0) || !(options->tick >= 0))
        arena_fail(arena, ERROR_USAGE, "the end and the tick cannot be negative");
}

static _Noreturn void refuse_lookahead(Arena *arena, const TaicoModel *model, const char *name) {
    const Channel link = model->shortest;
    const char *which = "the links between all processes have";
    if (link.from != NO_ID)
        which =
            arena_printf(arena, "the link from %s to %s has", process_name(model, link.from).text,
                         process_name(model, link.to).text);
    arena_fail(arena, ERROR_FAILED,
               "%s needs lookahead, but %s a least delay of 0; use time-warp, btb, bstb or "
               "sequential",
               name, which);
}

static void check_model(Arena *arena, const Kernel *kernel) {
    const TaicoModel *model = kernel->model;
    const Synchroniser *sync = synchroniser_of(kernel->result->sync);
    if (sync->needs_lookahead && lookahead_of(model) == 0)
        refuse_lookahead(arena, model, sync->name);
    if (sync == &TIME_DRIVEN && kernel->options.tick > lookahead_of(model))
        arena_fail(
            arena, ERROR_FAILED, "the tick, %g, is longer than the least delay of a link, %g",
            shown_time(kernel, kernel->options.tick), shown_time(kernel, lookahead_of(model)));
    if (model->irreversible != NO_ID && (sync->is_optimistic || kernel->options.balance))
        arena_fail(arena, ERROR_FAILED, "%s is irreversible, which rules out %s",
                   process_name(model, model->irreversible).text,
                   sync->is_optimistic ? sync->name : "balancing");
}

void choice_fill_defaults(Kernel *kernel) {
    TaicoOptions *options = &kernel->options;
    options->end = options->end > 0 ? fmin(options->end, DBL_MAX) : DBL_MAX;
    options->memory = options->memory > 0 ? options->memory : DEFAULT_MEMORY;
    options->tick = options->tick > 0 ? options->tick : lookahead_of(kernel->model);
    options->batch = options->batch > 0 ? options->batch : DEFAULT_BATCH;
    options->time_scale = options->time_scale > 0 ? options->time_scale : 1;
}

void choice_make(Arena *arena, Kernel *kernel, uint32_t ranks, uint32_t processors) {
    TaicoOptions *options = &kernel->options;
    TaicoResult *result = kernel->result;
    check_options(arena, options);
    const bool has_threads = options->threads > 0;
    options->threads = has_threads ? options->threads : useful_threads(kernel, ranks, processors);
    choice_fill_defaults(kernel);
    result->sync = options->sync;
    if (options->sync == TAICO_AUTO)
        choose_synchroniser(kernel, options->threads * ranks, !has_threads && processors > 1);
    check_model(arena, kernel);
    const bool is_alone = result->sync == TAICO_SEQUENTIAL;
    result->threads = options->threads = is_alone ? 1 : options->threads;
    result->ranks = is_alone ? 1 : ranks;
    options->balance &= result->threads * result->ranks > 1;
}

// Returns the events of a window if they prove too few, or else 0 at the end of the run.
static double try_time_buckets(Worker *worker) {
    const uint64_t enough = (uint64_t)LEAST_EVENTS_IN_WINDOW * worker->kernel->post.workers;
    for (;;) {
        uint64_t executed = 0;
        for (uint32_t round = 0; round < TRIAL_ROUNDS; round++) {
            if (!time_buckets_round(worker))
                return 0;
            executed += worker->rounds.executed;
        }
        if (executed < enough * TRIAL_ROUNDS)
            return (double)executed / TRIAL_ROUNDS;
    }
}

void choice_run(Worker *worker) {
    const Kernel *kernel = worker->kernel;
    const TaicoSync sync = kernel->result->sync;
    if (kernel->options.sync != TAICO_AUTO || sync != TAICO_TIME_BUCKETS ||
        kernel->model->irreversible != NO_ID) {
        synchroniser_of(sync)->run(worker);
        return;
    }
    const double events = try_time_buckets(worker);
    if (events == 0)
        return;
    if (worker->index == kernel->post.first)
        choose(kernel->result, TAICO_TIME_WARP,
               "a safe window of %g held only %.1f events at time %g",
               shown_time(kernel, lookahead_of(kernel->model)), events,
               shown_time(kernel, worker->rounds.gvt.time));
    TIME_WARP.run(worker);
}
