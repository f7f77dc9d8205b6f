#include "models/markov/run.h"

#include "cli/commands.h"
#include "cli/engines.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const Option OPTIONS[] = {
    COUNT_OPTION("--steps", "N", steps, 1, MAX_STEPS,
                 "measured steps, over all replicas (default: about a second's)"),
    OTHER_OPTION("--time", "T", OPTION_AMOUNT, time, "the same, in the model's units of time",
                 false),
    OTHER_OPTION("--engine", ENGINE_NAMES, OPTION_CHOICE, engine,
                 "all give the same counters (default native)", false),
    SEED_OPTION,
    COUNT_OPTION("--replicas", "N", replicas, 1, MAX_REPLICAS,
                 "independent copies (default: from the steps)"),
    COUNT_OPTION("--warmup", "N", warmup, 0, MAX_STEPS,
                 "steps of each replica left out first (default: a tenth more)"),
    THREADS_OPTION,
    RNG_OPTION,
    OTHER_OPTION("--vectors", "portable|avx2|avx512", OPTION_CHOICE, vectors,
                 "the native engine's instructions (default: the best here)", false),
};

typedef struct {
    Session *session;
    const char *engine;
    const char *variant;
    Rng rng;
    RunResult result;
} Outcome;

static double steps_per_second(const RunResult *result) {
    return (double)result->done.steps / fmax(result->seconds, 1e-9);
}

static json_t *measures_json(const Model *model, const RunResult *result) {
    json_t *measures = json_object();
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Estimate *estimate = &result->estimates[i];
        json_t *count = estimate->has_count ? json_integer(estimate->count) : NULL;
        json_t *entry = json_pack("{s:f, s:f, s:f, s:o*}", "value", estimate->value, "low",
                                  estimate->low, "high", estimate->high, "count", count);
        if (json_object_set_new(measures, model->measures.items[i].name, entry) != 0) {
            json_decref(measures);
            return NULL;
        }
    }
    return measures;
}

static json_t *outcome_json(const Outcome *outcome) {
    const RunResult *result = &outcome->result;
    const RunPlan *done = &result->done;
    const Clocking *clocking = &outcome->session->model->clocking;
    json_t *time =
        clocking->is_continuous ? json_real(done->time) : json_integer((json_int_t)done->steps);
    json_t *tick = clocking->has_tick ? json_real(1 / clocking->rate) : NULL;
    return json_pack(
        "{s:o, s:s, s:s*, s:s, s:I, s:i, s:i, s:I, s:I, s:s, s:o, s:o*, s:o*, s:f, s:f, s:b}",
        "measures", measures_json(outcome->session->model, result),   //
        "engine", outcome->engine,                                    //
        "vectors", outcome->variant,                                  //
        "rng", rng_name(outcome->rng),                                //
        "seed", (json_int_t)done->seed,                               //
        "replicas", done->replicas,                                   //
        "threads", done->threads,                                     //
        "warmup", (json_int_t)done->warmup,                           //
        "steps", (json_int_t)done->steps,                             //
        "clock", clocking->is_continuous ? "continuous" : "discrete", //
        "time", time,                                                 //
        "tick", tick,                                                 //
        "tick_error", tick ? json_real(clocking->tick_error) : NULL,  //
        "seconds", result->seconds,                                   //
        "steps_per_second", steps_per_second(result),                 //
        "interrupted", result->interrupted);
}

static void add_measure_row(TextTable *table, const char *name, const Estimate *estimate) {
    Arena *arena = table->arena;
    const double half = (estimate->high - estimate->low) / 2;
    const char *interval =
        arena_printf(arena, "%s .. %s", format_estimate(arena, estimate->low, half),
                     format_estimate(arena, estimate->high, half));
    const char *const row[] = {name, format_estimate(arena, estimate->value, half),
                               half > 0 ? interval : "exact"};
    table_add(table, row);
}

static void print_time(Arena *arena, const Clocking *clocking, double time) {
    if (!clocking->is_continuous)
        return;
    printf("They cover %s units of continuous time", format_amount(arena, time));
    if (clocking->has_tick) {
        printf(", at a tick of %.6g.\nCounting fixed times in ticks can move a value by about "
               "%.2g%% more; --tick sets a finer one",
               1 / clocking->rate, 100 * clocking->tick_error);
    }
    printf(".\n");
}

static void print_table(void *context) {
    static const char *const HEADINGS[] = {"measure", "value", "95% interval"};
    const Outcome *outcome = context;
    const RunResult *result = &outcome->result;
    const Model *model = outcome->session->model;
    Arena *arena = &outcome->session->arena;
    TextTable table = {.arena = arena, .columns = COUNT_OF(HEADINGS)};
    table_add(&table, HEADINGS);
    for (uint32_t i = 0; i < model->measures.count; i++)
        add_measure_row(&table, model->measures.items[i].name, &result->estimates[i]);
    session_clear_progress(outcome->session);
    table_print(&table);
    printf("\n%s steps over %s, each after %s of warm-up; seed %" PRIu64 ".\n",
           format_amount(arena, (double)result->done.steps),
           format_count(arena, result->done.replicas, "replica"),
           format_count(arena, result->done.warmup, "step"), result->done.seed);
    print_time(arena, &model->clocking, result->done.time);
    printf("%.3g s at %s steps a second on the %s engine (%s%s%s).\n", result->seconds,
           format_amount(arena, steps_per_second(result)), outcome->engine,
           outcome->variant ? outcome->variant : "", outcome->variant ? ", " : "",
           format_count(arena, result->done.threads, "thread"));
}

static Engine *open_engine(Session *session, Rng rng, Error *error) {
    const EngineKind *kind = engine_named(session->arguments.engine);
    const EngineOptions options = {rng, session->arguments.vectors, &session->monitor};
    Engine *engine = kind->open(session->model, &options, error);
    if (engine || kind != &NATIVE_ENGINE || !engine_is_unavailable(error))
        return engine;
    monitor_warn(&session->monitor, "%s%s%s; using the reference engine, which is far slower",
                 error->place, error->place[0] ? ": " : "", error->message);
    return REFERENCE_ENGINE.open(session->model, &options, error);
}

static bool run(Session *session, Error *error) {
    const Arguments *arguments = &session->arguments;
    Outcome outcome = {.session = session, .rng = session_rng(session)};
    RunPlan plan = {arguments->seed,
                    arguments->steps,
                    arguments->warmup,
                    (uint32_t)arguments->replicas,
                    (uint32_t)arguments->threads,
                    arguments->time};
    if (plan.steps > 0 && plan.time > 0)
        return error_set(error, ERROR_USAGE, "give --steps or --time, not both");
    Engine *engine = open_engine(session, outcome.rng, error);
    if (!engine)
        return false;
    bool done = plan_complete(&plan, engine, error) &&
                run_simulate(engine, &plan, &session->monitor, &outcome.result, error);
    outcome.engine = engine->kind->name;
    outcome.variant = engine->variant;
    engine_close(engine);
    if (done && session->arguments.json)
        done = session_print_json(session, outcome_json(&outcome), error);
    else if (done)
        done = arena_try(&session->arena, error, print_table, &outcome);
    run_result_free(&outcome.result);
    return done;
}

const CliCommand RUN_COMMAND = {
    .name = "run",
    .summary = "Simulate a model, and estimate its measures with 95% intervals",
    .example = "taico run examples/bus.taico -D N=16 --steps 1e9",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .watches_for_stop = true,
    .needs_long_run = true,
};
