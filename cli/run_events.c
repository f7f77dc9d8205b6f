#include "cli/run_events.h"

#include "cli/kernel_run.h"
#include "cli/outcome.h"
#include "cli/table.h"
#include "models/pdes/queues/engine.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void refuse_if(Session *session, bool is_given, const char *flag) {
    if (is_given)
        arena_fail(&session->arena, ERROR_USAGE, "%s cannot go with --engine events", flag);
}

static void ignore_if(Session *session, bool is_given, const char *flag) {
    if (is_given)
        monitor_warn(&session->monitor, "--engine events has no use for %s", flag);
}

void run_events_check(Session *session) {
    const Arguments *arguments = &session->arguments;
    if (!arguments->model.has_exact_times) {
        if (arguments->sync || arguments->balances)
            arena_fail(&session->arena, ERROR_USAGE, "--sync and --balance need --engine events");
        return;
    }
    refuse_if(session, arguments->trace, "--trace");
    refuse_if(session, arguments->checkpoint, "--checkpoint");
    refuse_if(session, arguments->method && strcmp(arguments->method, "splitting") == 0,
              "--method splitting");
    ignore_if(session, arguments->replicas > 1, "--replicas");
    ignore_if(session, arguments->model.tick > 0, "--tick");
    ignore_if(session, arguments->rng, "--rng");
    ignore_if(session, arguments->vectors, "--vectors");
}

static EventsRequest events_request(const Study *study, const Model *model) {
    Session *session = study->session;
    const RunPlan plan = request_of(session).plan;
    const double rate = model->clocking.rate;
    return (EventsRequest){kernel_options(session),
                           plan.steps > 0 ? (double)plan.steps / rate : plan.time,
                           plan.warmup == PLAN_DEFAULT_WARMUP ? -1 : (double)plan.warmup / rate,
                           session->arguments.precision,
                           fmax(study_brevity(study), 1),
                           &session->monitor,
                           session->team};
}

static json_t *facts_of(const Session *session, const Model *model, const EventsAnswer *answer) {
    const double rate = model->clocking.rate;
    return json_pack("{s:s, s:I, s:i, s:i, s:i, s:I, s:I, s:s, s:f, s:f, s:f, s:b}", "engine",
                     "events",                                                           //
                     "seed", (json_int_t)session->arguments.seed,                        //
                     "replicas", 1,                                                      //
                     "batches", answer->batches,                                         //
                     "processes", answer->processes,                                     //
                     "warmup", (json_int_t)round(answer->warmup * rate),                 //
                     "steps", (json_int_t)round(answer->time * rate),                    //
                     "clock", model->clocking.is_continuous ? "continuous" : "discrete", //
                     "time", answer->time,                                               //
                     "seconds", answer->seconds,                                         //
                     "steps_per_second",
                     (answer->warmup + answer->time) * rate / fmax(answer->run.seconds, 1e-9), //
                     "interrupted", answer->interrupted);
}

static void describe(Session *session, const EventsAnswer *answer, Text *text) {
    Arena *arena = &session->arena;
    const TaicoResult *run = &answer->run;
    text_printf(
        text, "One run of %s units of time in %u batches, after %s of warm-up; seed %" PRIu64 ".\n",
        format_amount(arena, answer->time), answer->batches, format_amount(arena, answer->warmup),
        session->arguments.seed);
    if (answer->interrupted)
        return;
    text_printf(text,
                "%.3g s at %s events a second, on the events engine with %u logical process%s.\n",
                answer->seconds, format_amount(arena, (double)run->events / run->seconds),
                answer->processes, answer->processes == 1 ? "" : "es");
    text_printf(text, "Ran %s.\n", kernel_description(arena, run));
}

void run_events_answer(Study *study, Arena *scratch, const Model *model, Point *point) {
    Session *session = study->session;
    Arena *arena = &session->arena;
    const EventsRequest request = events_request(study, model);
    const EventsAnswer answer = events_answer(scratch, model, &request);
    for (uint32_t i = 0; i < answer.findings.count; i++) {
        const EventsFinding *found = &answer.findings.items[i];
        const Finding finding = {arena_printf(arena, "%s", found->name), found->estimate};
        LIST_PUSH(arena, point->findings, finding);
    }
    point_add_facts(arena, point, kernel_facts(arena, &answer.run));
    point_add_facts(arena, point, facts_of(session, model, &answer));
    point->seconds = answer.seconds;
    point->interrupted = answer.interrupted;
    describe(session, &answer, &point->summary);
}
