#include "cli/commands.h"
#include "cli/engines.h"
#include "cli/outcome.h"
#include "cli/resume.h"
#include "cli/run_events.h"
#include "models/markov/trace.h"

#include <math.h>

static const Option OPTIONS[] = {
    STEPS_OPTION,
    TIME_OPTION,
    PRECISION_OPTION,
    SWEEP_OPTION,
    REPORT_OPTION,
    CSV_OPTION,
    OTHER_OPTION("--trace", "FILE", OPTION_TEXT, trace,
                 "write one replica's path, each change with its time, as CSV", false),
    COUNT_OPTION("--trace-rows", "N", trace_rows, 1, MAX_STEPS,
                 "the most changes to write (default 10000)"),
    OTHER_OPTION("--checkpoint", "FILE", OPTION_TEXT, checkpoint,
                 "save the run as it goes; the same command resumes it", false),
    OTHER_OPTION("--checkpoint-every", "SECONDS", OPTION_AMOUNT, checkpoint_interval, "default 30",
                 false),
    METHOD_OPTION,
    OTHER_OPTION("--engine", ENGINE_NAMES "|events", OPTION_CHOICE, engine,
                 "default native; 'events' has exact fixed times and percentiles, and the rest "
                 "give the same counters",
                 false),
    SYNC_OPTION,
    BALANCE_OPTION,
    SEED_OPTION,
    COUNT_OPTION("--replicas", "N", replicas, 1, MAX_REPLICAS,
                 "independent copies (default: from the steps)"),
    WARMUP_OPTION,
    THREADS_OPTION,
    RNG_OPTION,
    OTHER_OPTION(
        "--vectors", "portable|avx2|avx512", OPTION_CHOICE, vectors,
        "the native engine's instructions (default: the narrowest that holds the replicas)", false),
};

// A run of fewer steps than this takes less time than compiling.
static const double SHORT_STEPS = 3e8;

typedef struct {
    RunRequest request;
    Rng rng;
    Series series;
    Setting setting;
} Runs;

static Engine *open_engine(Session *session, const Model *model, const EngineOptions *options,
                           Error *error) {
    const EngineKind *kind = engine_named(session->arguments.engine);
    Engine *engine = kind->open(model, options, error);
    if (engine || kind != &NATIVE_ENGINE || !engine_is_unavailable(error))
        return engine;
    monitor_warn(&session->monitor, "%s%s%s; using the reference engine, which is far slower",
                 error->place, error->place[0] ? ": " : "", error->message);
    return REFERENCE_ENGINE.open(model, options, error);
}

static void release(void *engine) {
    engine_close(engine);
}

static void write_trace(Session *session, Arena *scratch, const Engine *engine, const RunPlan *plan,
                        Text *summary) {
    const Arguments *arguments = &session->arguments;
    const uint64_t rows = arguments->trace_rows > 0 ? arguments->trace_rows : USUAL_TRACE_ROWS;
    bool is_whole = false;
    if (!arguments->trace || !team_leads(session->team))
        return;
    const Text trace =
        trace_write(scratch, engine->model, engine->rng, plan, rows, &session->monitor, &is_whole);
    arena_require(scratch, file_write(arguments->trace, trace.data, trace.length, scratch->error));
    text_printf(summary, "%s has %s of the first replica.\n", arguments->trace,
                is_whole ? "the path" : "the start of the path");
}

static void describe_engine(Text *text, const Engine *engine, uint32_t threads, uint32_t ranks) {
    text_printf(text, "the %s engine (%s%s", engine->kind->name,
                engine->variant ? engine->variant : "", engine->variant ? ", " : "");
    if (ranks > 1)
        text_printf(text, "%u ranks of ", ranks);
    text_printf(text, "%s).\n", format_count(text->arena, threads, "thread"));
}

static void answer(Study *study, Arena *scratch, const Model *model, Point *point) {
    Session *session = study->session;
    Runs *runs = study->context;
    const uint32_t points = study->sweep.point_count;
    const EngineOptions options = {runs->rng, session->arguments.vectors, &session->monitor,
                                   points > 1 ? &runs->series : NULL};
    runs->request.plan.brevity = study_brevity(study);
    Engine *engine =
        arena_own(scratch, open_engine(session, model, &options, scratch->error), release);
    Journal *journal = runs->setting.journal;
    if (journal)
        journal_enter_point(journal, study->points.count - 1);
    const RunResult result = run_answer(scratch, engine, &runs->request, runs->setting);
    if (journal_is_due(journal, scratch))
        journal_save(journal, scratch);
    outcome_describe(session, engine, &result, point);
    describe_engine(&point->summary, engine, result.pass.done.threads, team_size(session->team));
    if (journal)
        resume_describe(session, journal, point);
    write_trace(session, scratch, engine, &result.pass.plan, &point->summary);
}

static void open_checkpoint(Study *study) {
    Runs *runs = study->context;
    runs->setting.journal = resume_open(study->session, study->model);
}

static void close_checkpoint(Study *study) {
    const Runs *runs = study->context;
    if (runs->setting.journal)
        resume_close(study->session, runs->setting.journal);
}

static bool run(Session *session, Error *error) {
    (void)error;
    const Arguments *arguments = &session->arguments;
    if (!arguments->checkpoint && arguments->checkpoint_interval > 0)
        arena_fail(&session->arena, ERROR_USAGE, "--checkpoint-every needs --checkpoint");
    if (!arguments->trace && arguments->trace_rows > 0)
        monitor_warn(&session->monitor, "--trace-rows does nothing without --trace");
    run_events_check(session);
    if (arguments->model.has_exact_times) {
        study_carry_out(&(Study){session, &RUN_COMMAND, .answer = run_events_answer});
        return true;
    }
    Runs runs = {request_of(session), session_rng(session),
                 .setting = {&session->monitor, session->team, NULL}};
    runs.series.has_short_runs = fmax((double)arguments->steps, arguments->time) < SHORT_STEPS;
    if (arguments->trace && arguments->sweeps.count > 0)
        arena_fail(&session->arena, ERROR_USAGE,
                   "--trace follows one run, so it cannot go with --sweep");
    session_check_output(session, arguments->trace);
    study_carry_out(&(Study){session, &RUN_COMMAND, answer, &runs, .prepare = open_checkpoint,
                             .conclude = close_checkpoint});
    return true;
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
    .uses_team = true,
};
