// A run that stopped as soon as its interval looked narrow would stop on lucky moments. So pilots,
// with seeds of their own, only tell how long the run must be. It is then made in full, and alone
// gives the answer. In the few cases where it falls short, it is made again, longer.
#include "models/markov/inquiry.h"
#include "support/random.h"

#include <math.h>

// A pilot tells the length once its half-intervals are within this share of the values.
static const double TELLING_SPREAD = 0.2;

static const double PILOT_GROWTH = 8;
static const double PILOT_SHARE = 0.05; // of the run, at least

// Plain simulation has so long to show an event, on one processor. A measure that is still unknown
// after so many times that is given up: sooner if it was never seen at all.
static const double PATIENT_NANOSECONDS = 2e8;
static const double SEEN_PATIENCE = 200;
static const double UNSEEN_PATIENCE = 8;

static const double SEARCH_SECONDS = 60; // for a rare event
static const double LONG_SECONDS = 600;

enum { MANY_REPLICAS = 1 << 20, MOST_REPEATS = 12 };

typedef struct {
    Inquiry *inquiry;
    double patience; // steps
    double limit;
    bool *is_dropped; // for each measure: plain simulation is not asked to meet the precision
} Aim;

static const Estimate *estimate_of(const Aim *aim, uint32_t measure) {
    return &aim->inquiry->result.pass.estimates[measure];
}

static bool is_unsettled(const Estimate *estimate) {
    return estimate->doubt >= DOUBT_CUT && estimate->doubt != DOUBT_INFINITE;
}

static bool is_telling(const Estimate *estimate) {
    return estimate_spread(estimate) <= TELLING_SPREAD && !is_unsettled(estimate);
}

static void give_up_or_hunt(const Aim *aim, uint32_t measure, double steps) {
    Inquiry *inquiry = aim->inquiry;
    const Estimate *estimate = estimate_of(aim, measure);
    const bool has_waited =
        steps >= fmin(aim->patience, aim->limit) || inquiry->request->rare == RARE_ALWAYS;
    if (has_waited && rare_is_due(inquiry, measure, TELLING_SPREAD))
        rare_hunt(inquiry, measure, inquiry->request->precision, SEARCH_SECONDS);
    const bool is_unseen = estimate->doubt == DOUBT_NEVER_CHANGED ||
                           estimate->doubt == DOUBT_NO_CALLS || estimate->doubt == DOUBT_UNDECIDED;
    const double most = aim->patience * (is_unseen ? UNSEEN_PATIENCE : SEEN_PATIENCE);
    aim->is_dropped[measure] = inquiry->rare[measure].method == METHOD_SPLITTING ||
                               (!is_telling(estimate) && steps >= most);
}

// By what factor the last pass would have to grow; infinite if it does not tell.
static double growth_needed(const Aim *aim) {
    const Inquiry *inquiry = aim->inquiry;
    const double steps = (double)inquiry->result.pass.plan.steps;
    double growth = 0;
    for (uint32_t i = 0; i < inquiry->model->measures.count && !inquiry->result.pass.interrupted;
         i++) {
        if (!aim->is_dropped[i])
            give_up_or_hunt(aim, i, steps);
        const Estimate *estimate = estimate_of(aim, i);
        if (!aim->is_dropped[i])
            growth =
                fmax(growth, is_telling(estimate)
                                 ? pow(estimate_spread(estimate) / inquiry->request->precision, 2)
                                 : INFINITY);
    }
    return growth;
}

static void make_pass(const Aim *aim, double steps, uint64_t seed, const char *activity) {
    RunPlan plan = aim->inquiry->request->plan;
    plan.steps = (uint64_t)fmax(fmin(ceil(steps), aim->limit), plan.replicas);
    plan.time = 0;
    plan.seed = seed;
    run_settled(aim->inquiry, plan, activity);
}

// For the errors of the pass's own spread and value.
static double margin_of(const Aim *aim, double growth) {
    const double samples = fmax(aim->inquiry->result.pass.plan.replicas, COURSE_POINTS);
    const double spread = sqrt(growth) * aim->inquiry->request->precision;
    return (1 + 2.5 * sqrt(2 / (samples - 1))) * (1 + spread);
}

// Returns the steps that the run needs.
static double run_pilots(const Aim *aim) {
    Inquiry *inquiry = aim->inquiry;
    const Pass *pass = &inquiry->result.pass;
    double steps = fmin(plan_least_steps(inquiry->model), aim->patience);
    for (uint64_t pilot = 1;; pilot++) {
        const uint64_t seed = seed_derive(inquiry->request->plan.seed, pilot) >> 1;
        make_pass(aim, steps, seed, "finding how long to run");
        steps = (double)pass->plan.steps;
        const double growth = growth_needed(aim);
        const bool is_last = pass->interrupted || steps >= aim->limit / PILOT_GROWTH;
        if (is_last || growth * PILOT_SHARE <= 2 || (isfinite(growth) && steps >= aim->patience))
            return isinf(growth) ? aim->limit : steps * fmax(growth * margin_of(aim, growth), 1);
        const double next = steps * (isinf(growth) ? PILOT_GROWTH : growth * PILOT_SHARE);
        steps = steps < aim->patience ? fmin(next, aim->patience) : next;
    }
}

static double limit_of(const Inquiry *inquiry) {
    RunPlan plan = inquiry->request->plan;
    if (plan.steps == 0 && plan.time == 0)
        return (double)MAX_STEPS;
    arena_require(inquiry->arena, plan_complete(&plan, inquiry->engine, inquiry->arena->error));
    return (double)plan.steps;
}

static void warn_if_long(const Aim *aim, double steps) {
    const Inquiry *inquiry = aim->inquiry;
    const double processors =
        (double)inquiry->request->plan.threads * team_size(inquiry->setting.team);
    const double seconds =
        fmin(steps, aim->limit) * inquiry->engine->nanoseconds / 1e9 / processors;
    if (seconds > LONG_SECONDS) {
        monitor_warn(
            inquiry->setting.monitor,
            "this precision needs %.2g steps, or about %.2g hours; Ctrl-C gives the answer so far",
            fmin(steps, aim->limit), seconds / 3600);
    }
}

void run_to_precision(Inquiry *inquiry) {
    Engine *engine = inquiry->engine;
    const Pass *pass = &inquiry->result.pass;
    const RunPlan *given = &inquiry->request->plan;
    const Aim aim = {inquiry, ceil(PATIENT_NANOSECONDS / engine->nanoseconds), limit_of(inquiry),
                     NEW_ARRAY(inquiry->arena, bool, inquiry->model->measures.count)};
    for (uint32_t i = 0; i < inquiry->model->measures.count; i++)
        aim.is_dropped[i] = !inquiry_aims_at(inquiry, i);
    // One kernel then serves every pass.
    const uint32_t replicas = given->replicas > 0 ? given->replicas : MANY_REPLICAS;
    arena_require(inquiry->arena,
                  !engine->kind->prepare || engine->kind->prepare(engine, replicas, given->threads,
                                                                  inquiry->arena->error));
    double steps = run_pilots(&aim);
    for (int repeat = 0; repeat < MOST_REPEATS && !pass->interrupted; repeat++) {
        warn_if_long(&aim, steps);
        make_pass(&aim, steps, given->seed, "simulating");
        const double growth = growth_needed(&aim);
        if (growth <= 1 || (double)pass->plan.steps >= aim.limit)
            return;
        steps = (double)pass->plan.steps *
                (isinf(growth) ? PILOT_GROWTH : growth * margin_of(&aim, growth));
    }
}
