#include "boards/synth.h"
#include "cli/commands.h"
#include "cli/engines.h"
#include "models/markov/run.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const Option OPTIONS[] = {
    OTHER_OPTION("--board", "NAME", OPTION_TEXT, board,
                 "the FPGA to project (default hx8k); 'none' saves its synthesis", false),
    COUNT_OPTION("--replicas", "N", replicas, 1, SYNTH_MAX_REPLICAS,
                 "on the FPGA (default: as many as fit)"),
    THREADS_OPTION,
    SEED_OPTION,
};

static const double TIMING_SECONDS = 0.5;

enum { WIDEST_VECTOR = 512 };

typedef struct {
    const char *name;
    double steps_per_second;
    bool measured;
    char setup[96];
} Rate;

typedef struct {
    Session *session;
    Rate rates[ENGINE_COUNT + 1];
    uint32_t count;
    Rate software;   // the fastest
    double one_core; // the native engine's rate on one thread; 0 if that cannot run
    Rate board;      // its name is NULL if there is none
    double synthesis_seconds;
} Comparison;

typedef struct {
    const Monitor *monitor;
    Engine *engine;
    RunPlan plan;
    Rate *rate;
    Arena *arena;
} Stopwatch;

// Lengthens the run until it lasts long enough to time.
static void time_passes(void *context) {
    const Stopwatch *job = context;
    Arena *arena = job->arena;
    for (RunPlan plan = job->plan;;) {
        arena_require(arena, plan_complete(&plan, job->engine, arena->error));
        const Pass pass =
            pass_run(arena, job->engine, &plan, "simulating", (Setting){.monitor = job->monitor});
        arena_require(arena, !pass.interrupted || error_interrupted(arena->error));
        job->rate->steps_per_second = (double)plan.steps / pass.stepping_seconds;
        if (pass.stepping_seconds >= TIMING_SECONDS)
            return;
        plan.steps *= (uint64_t)fmin(ceil(1.5 * TIMING_SECONDS / pass.stepping_seconds), 100);
    }
}

static bool time_engine(Session *session, Engine *engine, RunPlan plan, Rate *rate, Error *error) {
    Stopwatch job = {&session->monitor, engine, plan, rate, &session->arena};
    return arena_try(&session->arena, error, time_passes, &job);
}

static bool measure(Comparison *comparison, const EngineKind *kind, Error *error) {
    Session *session = comparison->session;
    const Arguments *arguments = &session->arguments;
    const uint32_t threads = session_threads(session);
    const uint32_t replicas = threads * (kind == &NATIVE_ENGINE ? WIDEST_VECTOR : 1);
    const EngineOptions options = {RNG_MIXED, NULL, &session->monitor, NULL};
    Engine *engine = kind->open(session->model, &options, error);
    if (!engine)
        return false;
    Rate *rate = &comparison->rates[comparison->count];
    *rate = (Rate){.name = kind->name, .measured = true};
    const RunPlan plan = {arguments->seed, (uint64_t)replicas * 32, 0, replicas,
                          .threads = threads};
    bool timed = time_engine(session, engine, plan, rate, error);
    snprintf(rate->setup, sizeof rate->setup, "measured on %u thread%s%s%s", threads,
             threads == 1 ? "" : "s", engine->variant ? ", " : "",
             engine->variant ? engine->variant : "");
    Rate alone = *rate;
    if (timed && kind == &NATIVE_ENGINE && threads > 1) {
        const RunPlan narrow = {arguments->seed, (uint64_t)WIDEST_VECTOR * 32, 0, WIDEST_VECTOR,
                                .threads = 1};
        timed = time_engine(session, engine, narrow, &alone, error);
    }
    comparison->one_core = kind == &NATIVE_ENGINE ? alone.steps_per_second : comparison->one_core;
    engine_close(engine);
    comparison->count += timed;
    return timed;
}

typedef struct {
    Comparison *comparison;
    const Board *board;
} Projection;

// The bitstream is made and thrown away, so that the time is all that a user would wait.
static void project(void *context) {
    const Projection *projection = context;
    Comparison *comparison = projection->comparison;
    Session *session = comparison->session;
    Arena *arena = &session->arena;
    const SynthOptions options = {projection->board,
                                  folder_own_scratch(arena, NULL),
                                  (uint32_t)session->arguments.replicas,
                                  1,
                                  RNG_MIXED,
                                  .keeps_no_logs = true};
    const double started = seconds_now();
    const Build *build =
        synth_build(arena, session->model, &session->arguments.model, &options, &session->monitor);
    Rate *rate = &comparison->board;
    comparison->synthesis_seconds = seconds_now() - started;
    *rate =
        (Rate){.name = projection->board->name, .steps_per_second = build_projected_rate(build)};
    snprintf(rate->setup, sizeof rate->setup, "projected: %s at %.1f MHz",
             format_count(arena, build->replicas, "replica"), build_limits(build).clock_mhz);
    comparison->rates[comparison->count++] = *rate;
}

// The steps from which synthesis and the board together take less time than the software; infinite
// if they never do.
static double break_even_steps(const Comparison *comparison) {
    const double saved =
        1 / comparison->software.steps_per_second - 1 / comparison->board.steps_per_second;
    return saved > 0 ? comparison->synthesis_seconds / saved : INFINITY;
}

// What cannot run here, or cannot hold the model, is left out; any other failure is one.
static bool leave_out(const Session *session, const char *name, const Error *error) {
    if (!engine_is_unavailable(error))
        return false;
    monitor_warn(&session->monitor, "%s is left out: %s", name, error->message);
    return true;
}

static int fastest_first(const void *a, const void *b) {
    const double left = ((const Rate *)a)->steps_per_second;
    const double right = ((const Rate *)b)->steps_per_second;
    return (left < right) - (left > right);
}

static json_t *board_json(const Comparison *comparison) {
    const double steps = break_even_steps(comparison);
    return json_pack("{s:o, s:f, s:o}", "name", json_text(comparison->board.name), //
                     "synthesis_seconds", comparison->synthesis_seconds,           //
                     "wins_from_steps", isinf(steps) ? json_null() : json_real(ceil(steps)));
}

static json_t *comparison_json(const Comparison *comparison) {
    json_t *engines = json_array();
    for (uint32_t i = 0; i < comparison->count; i++) {
        const Rate *rate = &comparison->rates[i];
        json_array_append_new(engines, json_pack("{s:o, s:f, s:b}", "name", json_text(rate->name),
                                                 "steps_per_second", rate->steps_per_second,
                                                 "measured", rate->measured));
    }
    json_t *one_core = comparison->one_core > 0 ? json_real(comparison->one_core) : NULL;
    return json_pack("{s:o, s:o, s:o*, s:o*}", "engines", engines,    //
                     "fastest", json_text(comparison->rates[0].name), //
                     "one_core_steps_per_second", one_core,           //
                     "board", comparison->board.name ? board_json(comparison) : NULL);
}

static const char *format_duration(Arena *arena, double seconds) {
    if (seconds < 100)
        return arena_printf(arena, "%.2g s", seconds);
    return seconds < 6000 ? arena_printf(arena, "%.2g min", seconds / 60)
                          : arena_printf(arena, "%.3g h", seconds / 3600);
}

static void print_verdict(const Comparison *comparison) {
    Arena *arena = &comparison->session->arena;
    const Rate *board = &comparison->board;
    const double steps = break_even_steps(comparison);
    printf("Synthesis took %s. ", format_duration(arena, comparison->synthesis_seconds));
    if (isinf(steps)) {
        printf("%s never wins: the %s engine is faster at any length.\n", board->name,
               comparison->software.name);
    } else {
        printf("With that, %s wins from %.2g steps on, which take the %s engine %s.\n", board->name,
               steps, comparison->software.name,
               format_duration(arena, steps / comparison->software.steps_per_second));
    }
    if (comparison->one_core > board->steps_per_second) {
        printf("One core alone outruns it, with %s steps a second.\n",
               format_amount(arena, comparison->one_core));
    } else if (comparison->one_core > 0) {
        printf("It is worth %.1f of this machine's cores.\n",
               board->steps_per_second / comparison->one_core);
    }
}

static void print_table(const Comparison *comparison) {
    static const char *const HEADINGS[] = {"engine", "steps a second", "how"};
    Arena *arena = &comparison->session->arena;
    TextTable table = {.arena = arena, .columns = COUNT_OF(HEADINGS)};
    table_add(&table, HEADINGS);
    for (uint32_t i = 0; i < comparison->count; i++) {
        const Rate *rate = &comparison->rates[i];
        const char *const row[] = {rate->name, format_amount(arena, rate->steps_per_second),
                                   rate->setup};
        table_add(&table, row);
    }
    table_print(&table);
    const Rate *first = &comparison->rates[0];
    const Rate *second = &comparison->rates[1];
    printf("\nThe fastest is %s%s", first->name, first->measured ? "" : " (projected)");
    if (comparison->count > 1) {
        printf(", at %.1f times the %srate of %s",
               first->steps_per_second / second->steps_per_second,
               second->measured ? "" : "projected ", second->name);
    }
    printf(".\n");
    if (comparison->board.name)
        print_verdict(comparison);
}

static bool run(Session *session, Error *error) {
    const char *name = session->arguments.board ? session->arguments.board : "hx8k";
    const Board *board = strcmp(name, "none") == 0 ? NULL : board_find(&session->arena, name);
    Comparison comparison = {.session = session};
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        if (!measure(&comparison, ENGINES[i], error) &&
            !leave_out(session, ENGINES[i]->name, error))
            return false;
    }
    qsort(comparison.rates, comparison.count, sizeof(Rate), fastest_first);
    comparison.software = comparison.rates[0];
    if (board && !arena_try(&session->arena, error, project, &(Projection){&comparison, board}) &&
        !leave_out(session, board->name, error))
        return false;
    qsort(comparison.rates, comparison.count, sizeof(Rate), fastest_first);
    if (session->arguments.json)
        return session_print_json(session, comparison_json(&comparison), error);
    session_clear_progress(session);
    print_table(&comparison);
    return true;
}

const CliCommand COMPARE_COMMAND = {
    .name = "compare",
    .summary = "Time the engines on a model, and say from which length an FPGA wins",
    .example = "taico compare examples/bus.taico --board hx8k",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .watches_for_stop = true,
    .needs_long_run = true,
};
