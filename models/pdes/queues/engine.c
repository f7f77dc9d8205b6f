#include "models/pdes/queues/engine.h"

#include "models/pdes/model.h"
#include "models/pdes/queues/readings.h"
#include "models/pdes/queues/site.h"
#include "models/pdes/queues/verdict.h"
#include "models/pdes/queues/waits.h"
#include "support/random.h"

#include <string.h>

// In the model's steps, each of which is about an event.
static const double USUAL_STEPS = 1e7;
static const double MOST_USUAL_STEPS = 4e7;
static const double MOST_STEPS = 1e13; // beyond it, times would be too coarse
static const double USUAL_SETTLINGS = 1000;
static const double WARMUP_SETTLINGS = 6;
static const double WARMUP_SHARE = 0.125;
static const double FEW_EVENTS = 0.05; // of the usual steps

enum { MARKING_BATCHES = 4 };

typedef struct {
    const EventsRequest *request;
    Arena *arena; // for the answer
    Schedule schedule;
    TaicoModel *processes;
    Readings *readings; // the first rank's
    EventsAnswer answer;
    uint64_t seed;
    double next_time; // 0 if this run is the last
} Inquest;

static void receive(void *context, TaicoId site, const void *data, size_t size) {
    (void)size;
    readings_receive(((Inquest *)context)->readings, site, data);
}

static double end_of(const Schedule *schedule) {
    return schedule->warmup + BATCHES * schedule->batch;
}

static bool goes_on(void *context, double time) {
    const Inquest *inquest = context;
    const Monitor *monitor = inquest->request->monitor;
    monitor_progress(monitor, "simulating", time / end_of(&inquest->schedule));
    return !monitor_stopped(monitor) && inquest->readings->fault.kind == ERROR_NONE;
}

static void plan(Inquest *inquest, double time) {
    Schedule *schedule = &inquest->schedule;
    const Layout *layout = schedule->layout;
    const Clocking *clocking = &layout->model->clocking;
    const double settling = WARMUP_SETTLINGS * clocking->settling / clocking->rate;
    double warmup = inquest->request->warmup;
    if (warmup < 0)
        warmup = fmax(WARMUP_SHARE * time, fmin(settling, 2 * time));
    if ((time + warmup) * clocking->rate > MOST_STEPS)
        arena_fail(inquest->arena, ERROR_USAGE,
                   "the events engine runs for at most %g steps, which here is a time of %.3g",
                   MOST_STEPS, MOST_STEPS / clocking->rate);
    warmup = clocking->is_continuous ? warmup * layout->scale : ceil(warmup);
    const double batch =
        clocking->is_continuous ? time * layout->scale / BATCHES : ceil(time / BATCHES);
    schedule->ceiling = exp2(floor(log2(warmup + BATCHES * batch)) + 2);
    schedule->warmup = on_grid(schedule, warmup);
    schedule->batch = on_grid(schedule, batch);
    if (schedule->batch == 0)
        arena_fail(inquest->arena, ERROR_USAGE, "a time of %g is too short to be cut into batches",
                   time);
    schedule->marking = warmup < (MARKING_BATCHES - 1) * batch ? MARKING_BATCHES : 0;
}

static void add_findings(Inquest *inquest, const Measure *measure) {
    const Model *model = inquest->schedule.layout->model;
    EventsAnswer *answer = &inquest->answer;
    const uint32_t queue = answer->interrupted ? NO_ID : queue_of_wait(model, measure);
    EventsFinding finding = {measure->name, readings_estimate(inquest->readings, measure)};
    LIST_PUSH(inquest->arena, answer->findings, finding);
    for (int i = 0; queue != NO_ID && i < PERCENTILES; i++) {
        finding.name =
            arena_printf(inquest->arena, "%s_p%g", measure->name, 100 * PERCENTILE_SHARES[i]);
        finding.estimate = inquest->readings->percentiles[queue][i];
        LIST_PUSH(inquest->arena, answer->findings, finding);
    }
}

// A fast unit that is mostly idle counts for many steps, but makes few events. Returns a longer
// time for a run of open length that had too few for that reason, or 0.
static double time_for_more_events(const Inquest *inquest) {
    const EventsRequest *request = inquest->request;
    const EventsAnswer *answer = &inquest->answer;
    const double share = (double)answer->run.events * request->brevity / USUAL_STEPS;
    const double most = MOST_STEPS / 4 / inquest->schedule.layout->model->clocking.rate;
    if (request->time > 0 || answer->interrupted || share > FEW_EVENTS || answer->time > most / 2)
        return 0;
    return fmin(answer->time / share, most);
}

// On the first rank.
static void conclude(Inquest *inquest) {
    const Layout *layout = inquest->schedule.layout;
    Arena *arena = inquest->arena;
    EventsAnswer *answer = &inquest->answer;
    if (inquest->readings->fault.kind != ERROR_NONE) {
        *arena->error = inquest->readings->fault;
        arena_escape(arena);
    }
    answer->interrupted = answer->run.error[0] && monitor_stopped(inquest->request->monitor);
    if (answer->run.error[0] && !answer->interrupted)
        arena_fail(arena, ERROR_FAILED, "%s", answer->run.error);
    const uint32_t batches = readings_batches(inquest->readings);
    // A shorter run before this one may still have an answer.
    if (batches < LEAST_BATCHES) {
        arena_require(arena, answer->findings.count > 0 || error_interrupted(arena->error));
        return;
    }
    readings_check_growth(arena, inquest->readings);
    answer->batches = batches;
    answer->time = batches * inquest->schedule.batch / layout->scale;
    answer->warmup = inquest->request->warmup == 0 ? 0 : inquest->schedule.warmup / layout->scale;
    answer->findings.count = 0;
    for (uint32_t i = 0; i < layout->model->measures.count; i++)
        add_findings(inquest, &layout->model->measures.items[i]);
    inquest->next_time = inquest->request->precision > 0
                             ? verdict_next_time(layout->model, inquest->request, answer)
                             : time_for_more_events(inquest);
}

static void run_once(Arena *scratch, void *context) {
    Inquest *inquest = context;
    Team *team = inquest->request->team;
    TaicoOptions options = inquest->request->options;
    options.seed = inquest->seed;
    options.end = nextafter(end_of(&inquest->schedule), INFINITY);
    options.time_scale = inquest->schedule.layout->scale;
    options.output = receive;
    options.progress = goes_on;
    options.context = inquest;
    if (team_leads(team))
        inquest->readings = readings_make(scratch, &inquest->schedule);
    team_any(team, inquest->arena, false); // none has failed so far
    taico_run(inquest->processes, &options, &inquest->answer.run);
    inquest->answer.seconds += inquest->answer.run.seconds;
    inquest->next_time = 0;
    if (team_leads(team))
        conclude(inquest);
}

// As the first rank has decided. Times that are not negative have the order of their bits.
static double agreed_time(const Inquest *inquest) {
    uint64_t bits = 0;
    double time = 0;
    memcpy(&bits, &inquest->next_time, sizeof bits);
    bits = team_largest(inquest->request->team, inquest->arena, bits);
    memcpy(&time, &bits, sizeof time);
    return time;
}

static double first_time(const Model *model, const EventsRequest *request) {
    const double wanted = fmax(USUAL_STEPS, USUAL_SETTLINGS * model->clocking.settling);
    const double time = fmin(wanted, MOST_USUAL_STEPS) / request->brevity / model->clocking.rate;
    if (request->precision > 0)
        return request->time > 0 ? fmin(time / 4, request->time) : time / 4;
    return request->time > 0 ? request->time : time;
}

static void check_model(Arena *arena, const Model *model) {
    if (model_has_commands(model))
        arena_fail(arena, ERROR_USAGE, "the events engine runs Taico models, not PRISM's");
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        if (measure_is_transient(measure))
            fail_at(arena, *measure->place,
                    "the events engine makes one long run, so it cannot answer '%s'; use another "
                    "engine, or --only for the other measures",
                    measure->name);
    }
}

EventsAnswer events_answer(Arena *arena, const Model *model, const EventsRequest *request) {
    check_model(arena, model);
    Inquest inquest = {request,
                       arena,
                       {.layout = layout_make(arena, model)},
                       .seed = request->options.seed,
                       .next_time = first_time(model, request)};
    inquest.processes = pdes_model_new(arena);
    sites_add(&inquest.schedule, inquest.processes);
    // Each run has a seed of its own, so that a lucky start does not decide the length.
    while (inquest.next_time > 0) {
        plan(&inquest, inquest.next_time);
        arena_with_scratch(arena, run_once, &inquest);
        inquest.seed = seed_derive(inquest.seed, 1);
        inquest.next_time = agreed_time(&inquest);
    }
    inquest.answer.processes = inquest.schedule.layout->sites.count;
    if (layout_may_miss_ties(inquest.schedule.layout))
        monitor_warn(request->monitor,
                     "the fixed times have no common unit, so some that should coincide may not");
    if (team_leads(request->team))
        verdict_warn(model, request, &inquest.answer);
    return inquest.answer;
}
