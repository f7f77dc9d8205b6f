#include "models/markov/doubts.h"
#include "models/markov/inquiry.h"
#include "models/markov/thresholds.h"

#include <inttypes.h>

static void warn_of_interruption(const Pass *pass, const Monitor *monitor) {
    if (pass->done.steps == pass->plan.steps) {
        monitor_warn(monitor, "interrupted while simulating a rare event");
        return;
    }
    monitor_warn(monitor, "interrupted after %" PRIu64 " of %" PRIu64 " steps%s", pass->done.steps,
                 pass->plan.steps,
                 pass->done.warmup < pass->plan.warmup
                     ? ", within the warm-up, so the initial state is counted too"
                     : "");
}

static void warn_of_imprecision(const Inquiry *inquiry) {
    const double precision = inquiry->request->precision;
    const char *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < inquiry->model->measures.count; i++) {
        const bool falls_short = estimate_spread(&inquiry->result.pass.estimates[i]) > precision;
        if (inquiry_aims_at(inquiry, i) && falls_short && count++ == 0)
            first = inquiry->model->measures.items[i].name;
    }
    const RunPlan *given = &inquiry->request->plan;
    const char *reason = given->steps > 0 || given->time > 0
                             ? " within the length given"
                             : ": the value is zero, or too hard to tell from it or to reach";
    warn_of_measures(
        inquiry->setting.monitor, first, count,
        arena_printf(inquiry->arena, "did not reach --precision %g%s", precision, reason));
}

RunResult run_answer(Arena *arena, Engine *engine, const RunRequest *request, Setting setting) {
    const Model *model = engine->model;
    Inquiry inquiry = {arena,
                       engine,
                       model,
                       request,
                       setting,
                       .was_hunted = NEW_ARRAY(arena, bool, model->measures.count),
                       .rare = NEW_ARRAY(arena, Estimate, model->measures.count)};
    const Pass *pass = &inquiry.result.pass;
    for (uint32_t i = 0; i < model->measures.count; i++)
        inquiry.has_asked |= model->measures.items[i].is_asked;
    if (request->precision > 0)
        run_to_precision(&inquiry);
    else
        run_settled(&inquiry, request->plan, "simulating");
    rare_finish(&inquiry);
    thresholds_judge(arena, model, pass->estimates);
    if (pass->warning)
        monitor_warn(setting.monitor, "%s", pass->warning);
    if (pass->interrupted)
        warn_of_interruption(pass, setting.monitor);
    else if (request->precision > 0)
        warn_of_imprecision(&inquiry);
    warn_of_doubts(model, pass->estimates, setting.monitor);
    return inquiry.result;
}
