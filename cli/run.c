#include "models/markov/run.h"

#include "cli/commands.h"
#include "cli/engines.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const Option OPTIONS[] = {
    COUNT_OPTION("--steps", "N", steps, 1, MAX_STEPS,
                 "measured steps, over all replicas (default: about a second's)"),
    COUNT_OPTION("--time", "T", steps, 1, MAX_STEPS, "the same: a step is one unit of time"),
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
    return json_pack("{s:o, s:s, s:s*, s:s, s:I, s:i, s:i, s:I, s:I, s:I, s:f, s:f, s:b}",
                     "measures", measures_json(outcome->session->model, result), //
                     "engine", outcome->engine,                                  //
                     "vectors", outcome->variant,                                //
                     "rng", rng_name(outcome->rng),                              //
                     "seed", (json_int_t)done->seed,                             //
                     "replicas", done->replicas,                                 //
                     "threads", done->threads,                                   //
                     "warmup", (json_int_t)done->warmup,                         //
                     "steps", (json_int_t)done->steps,                           //
                     "time", (json_int_t)done->steps,                            //
                     "seconds", result->seconds,                                 //
                     "steps_per_second", steps_per_second(result),               //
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
    RunPlan plan = {arguments->seed, arguments->steps, arguments->warmup,
                    (uint32_t)arguments->replicas, (uint32_t)arguments->threads};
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
};
