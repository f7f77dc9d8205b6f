#include "models/markov/estimator.h"
#include "models/markov/inquiry.h"

#include <math.h>

// The last pass may take so many times as long as the first: with a length given, and without.
static const double MOST_COST = 24;
static const double MOST_DEFAULT_COST = 4;

static const double WARMUP_MEMORIES = 8;
static const double ENOUGH_MEMORIES = 5;

static double cost_of(const RunPlan *plan) {
    const double each = (double)plan->steps / plan->replicas;
    return ((double)plan->warmup + each) * fmax(plan->replicas, FULL_VECTOR_LANES);
}

// `most` is the longest that can be afforded. A long trial is not helped by less than it needs.
static double warmup_for(const Measure *measure, const Estimate *estimate, const RunPlan *plan,
                         double most) {
    const double warmup = (double)plan->warmup;
    const double by_memory = WARMUP_MEMORIES * estimate->memory;
    if (estimate->doubt == DOUBT_DRIFTING)
        return fmin(fmax(2 * (warmup + (double)plan->steps / plan->replicas), by_memory), most);
    if (estimate->doubt == DOUBT_WARMUP)
        return fmin(fmax(4 * warmup, by_memory), most);
    // Once the start is known to linger, it is not enough that it no longer shows.
    if (plan->least_warmup > 0 && warmup < ENOUGH_MEMORIES * estimate->memory)
        return fmin(fmax(2 * warmup, by_memory), most);
    if (estimate->doubt != DOUBT_CUT || measure->kind != MEASURE_TIME_TO)
        return 0;
    const double needed = 2 * WARMUP_TRIALS * trial_length(estimate);
    return needed <= most ? needed : 0;
}

static double wanted_warmup(const Inquiry *inquiry, double most) {
    const Pass *pass = &inquiry->result.pass;
    double wanted = 0;
    for (uint32_t i = 0; i < inquiry->model->measures.count; i++)
        wanted = fmax(wanted, warmup_for(&inquiry->model->measures.items[i], &pass->estimates[i],
                                         &pass->plan, most));
    return wanted;
}

static void make_pass(Inquiry *inquiry, RunPlan plan, const char *activity) {
    Arena *arena = inquiry->arena;
    plan.least_warmup = inquiry->least_warmup;
    arena_require(arena, plan_complete(&plan, inquiry->engine, arena->error));
    inquiry->result.pass = pass_run(arena, inquiry->engine, &plan, activity, inquiry->setting);
    inquiry->result.seconds += inquiry->result.pass.seconds;
}

void run_settled(Inquiry *inquiry, RunPlan plan, const char *activity) {
    const Pass *pass = &inquiry->result.pass;
    make_pass(inquiry, plan, activity);
    const bool has_length = plan.steps > 0 || plan.time > 0;
    const double most_cost = cost_of(&pass->plan) * (has_length ? MOST_COST : MOST_DEFAULT_COST);
    const double lanes =
        plan.replicas > 0 ? fmax(plan.replicas, FULL_VECTOR_LANES) : FULL_VECTOR_LANES;
    plan.steps = pass->plan.steps;
    plan.time = 0;
    while (plan.warmup == PLAN_DEFAULT_WARMUP && !pass->interrupted) {
        const double wanted = wanted_warmup(inquiry, (most_cost - cost_of(&pass->plan)) / lanes);
        if (wanted < 2 * (double)pass->plan.warmup || wanted == 0)
            return;
        inquiry->least_warmup = wanted;
        inquiry->result.has_longer_warmup = true;
        make_pass(inquiry, plan, "simulating again, with a longer warm-up");
    }
}
