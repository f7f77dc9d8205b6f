#include "cli/outcome.h"

#include "cli/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static RarePolicy policy_of(const char *method) {
    if (!method || strcmp(method, "auto") == 0)
        return RARE_WHEN_NEEDED;
    return strcmp(method, "plain") == 0 ? RARE_NEVER : RARE_ALWAYS;
}

RunRequest request_of(Session *session) {
    const Arguments *arguments = &session->arguments;
    if (arguments->steps > 0 && arguments->time > 0)
        arena_fail(&session->arena, ERROR_USAGE, "give --steps or --time, not both");
    if (arguments->precision >= 1)
        arena_fail(&session->arena, ERROR_USAGE,
                   "--precision takes a share below 1, such as 0.05 for 5%%");
    const RunPlan plan = {arguments->seed,          arguments->steps,
                          arguments->warmup,        (uint32_t)arguments->replicas,
                          session_threads(session), .time = arguments->time};
    return (RunRequest){plan, arguments->precision, policy_of(arguments->method)};
}

static double rate_of(const Pass *pass) {
    return (double)pass->done.steps / fmax(pass->seconds, 1e-9);
}

static json_t *time_json(const Model *model, const RunPlan *done) {
    if (!model->clocking.is_continuous)
        return json_integer((json_int_t)done->steps);
    return model_keeps_time(model) ? json_real(done->time) : json_null();
}

static json_t *facts_of(const Engine *engine, const RunResult *result, uint32_t ranks) {
    const RunPlan *done = &result->pass.done;
    const Clocking *clocking = &engine->model->clocking;
    json_t *tick = clocking->has_tick ? json_real(1 / clocking->rate) : NULL;
    json_t *events = result->rare_events > 0 ? json_integer((json_int_t)result->rare_events) : NULL;
    return json_pack(
        "{s:s, s:s*, s:s, s:I, s:i, s:i, s:i, s:I, s:I, s:s, s:o, s:o*, s:o*, s:o*, s:f, s:f, s:b}",
        "engine", engine->kind->name,                                 //
        "vectors", engine->variant,                                   //
        "rng", rng_name(engine->rng),                                 //
        "seed", (json_int_t)done->seed,                               //
        "replicas", done->replicas,                                   //
        "threads", done->threads,                                     //
        "ranks", ranks,                                               //
        "warmup", (json_int_t)done->warmup,                           //
        "steps", (json_int_t)done->steps,                             //
        "clock", clocking->is_continuous ? "continuous" : "discrete", //
        "time", time_json(engine->model, done),                       //
        "tick", tick,                                                 //
        "tick_error", tick ? json_real(clocking->tick_error) : NULL,  //
        "splitting_events", events,                                   //
        "seconds", result->seconds,                                   //
        "steps_per_second", rate_of(&result->pass),                   //
        "interrupted", result->pass.interrupted);
}

static void describe_time(Text *text, const Clocking *clocking, double time) {
    if (!clocking->is_continuous)
        return;
    text_printf(text, "They cover %s units of continuous time", format_amount(text->arena, time));
    if (clocking->has_tick) {
        text_printf(text,
                    ", at a tick of %.6g.\nCounting fixed times in ticks can move a value by about "
                    "%.2g%% more; --tick sets a finer one",
                    1 / clocking->rate, 100 * clocking->tick_error);
    }
    text_add(text, ".\n");
}

static void describe_splitting(Text *text, const Point *point, double events) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < point->findings.count; i++)
        count += point->findings.items[i].estimate.method == METHOD_SPLITTING;
    if (count > 0)
        text_printf(text,
                    "Splitting found what those steps saw too seldom, in %s events of its own.\n",
                    format_amount(text->arena, events));
}

static void describe_cut_paths(Text *text, const Point *point) {
    for (uint32_t i = 0; i < point->findings.count; i++) {
        const Finding *finding = &point->findings.items[i];
        if (finding->estimate.cut > 0)
            text_printf(text, "Of '%s', %s decided, and %u cut at the end of the run.\n",
                        finding->name, format_count(text->arena, finding->estimate.trials, "path"),
                        finding->estimate.cut);
    }
}

void outcome_describe(Session *session, const Engine *engine, const RunResult *result,
                      Point *point) {
    Arena *arena = &session->arena;
    const RunPlan *done = &result->pass.done;
    Text *text = &point->summary;
    point_add_findings(arena, point, engine->model, result->pass.estimates);
    point_add_facts(arena, point, facts_of(engine, result, team_size(session->team)));
    point->seconds = result->seconds;
    point->interrupted = result->pass.interrupted;
    text_printf(text, "%s steps over %s, each after %s of warm-up; seed %" PRIu64 ".\n",
                format_amount(arena, (double)done->steps),
                format_count(arena, done->replicas, "replica"),
                format_count(arena, done->warmup, "step"), done->seed);
    if (result->has_longer_warmup)
        text_add(
            text,
            "The model was slow to forget its initial state, so the warm-up was lengthened.\n");
    if (model_keeps_time(engine->model))
        describe_time(text, &engine->model->clocking, done->time);
    describe_cut_paths(text, point);
    describe_splitting(text, point, result->rare_events);
    text_printf(text, "%.3g s at %s steps a second on ", result->seconds,
                format_amount(arena, rate_of(&result->pass)));
}
