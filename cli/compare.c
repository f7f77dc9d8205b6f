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
} Comparison;

// Lengthens the run until it lasts long enough to time.
static bool time_engine(const Session *session, Engine *engine, RunPlan plan, Rate *rate,
                        Error *error) {
    // The answers are not shown, so neither are the doubts about them.
    Monitor quiet = session->monitor;
    quiet.warning = NULL;
    for (;;) {
        RunResult result = {0};
        const bool done = plan_complete(&plan, engine, error) &&
                          run_simulate(engine, &plan, &quiet, &result, error);
        run_result_free(&result);
        if (!done || result.interrupted)
            return done && error_interrupted(error);
        rate->steps_per_second = (double)plan.steps / result.stepping_seconds;
        if (result.stepping_seconds >= TIMING_SECONDS)
            return true;
        plan.steps *= (uint64_t)fmin(ceil(1.5 * TIMING_SECONDS / result.stepping_seconds), 100);
    }
}

static bool measure(Comparison *comparison, const EngineKind *kind, Error *error) {
    Session *session = comparison->session;
    const Arguments *arguments = &session->arguments;
    const uint32_t threads = arguments->threads ? (uint32_t)arguments->threads : processor_count();
    const uint32_t replicas = threads * (kind == &NATIVE_ENGINE ? WIDEST_VECTOR : 1);
    const EngineOptions options = {RNG_MIXED, NULL, &session->monitor};
    Engine *engine = kind->open(session->model, &options, error);
    if (!engine)
        return false;
    Rate *rate = &comparison->rates[comparison->count];
    *rate = (Rate){.name = kind->name, .measured = true};
    const RunPlan plan = {arguments->seed, (uint64_t)replicas * 32, 0, replicas, threads, 0};
    const bool timed = time_engine(session, engine, plan, rate, error);
    snprintf(rate->setup, sizeof rate->setup, "measured on %u thread%s%s%s", threads,
             threads == 1 ? "" : "s", engine->variant ? ", " : "",
             engine->variant ? engine->variant : "");
    engine_close(engine);
    comparison->count += timed;
    return timed;
}

static bool project(Comparison *comparison, const Board *board, Error *error) {
    Session *session = comparison->session;
    const SynthOptions options = {board, NULL, (uint32_t)session->arguments.replicas, RNG_MIXED};
    SynthResult result;
    if (!synth_build(session->model, &options, &session->monitor, &result, error))
        return false;
    Rate *rate = &comparison->rates[comparison->count++];
    *rate = (Rate){.name = board->name, .steps_per_second = synth_projected_rate(&result)};
    snprintf(rate->setup, sizeof rate->setup, "projected: %u replica%s at %.1f MHz",
             result.replicas, result.replicas == 1 ? "" : "s", result.clock_mhz);
    return true;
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

static json_t *comparison_json(const Comparison *comparison) {
    json_t *engines = json_array();
    for (uint32_t i = 0; i < comparison->count; i++) {
        const Rate *rate = &comparison->rates[i];
        json_array_append_new(engines,
                              json_pack("{s:s, s:f, s:b}", "name", rate->name, "steps_per_second",
                                        rate->steps_per_second, "measured", rate->measured));
    }
    return json_pack("{s:o, s:s}", "engines", engines, "fastest", comparison->rates[0].name);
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
    if (board && !project(&comparison, board, error) && !leave_out(session, board->name, error))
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
    .summary = "Time every engine on a model, beside an FPGA's projected rate",
    .example = "taico compare examples/bus.taico --board hx8k",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .watches_for_stop = true,
    .needs_long_run = true,
};
