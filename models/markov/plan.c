#include "models/markov/plan.h"

#include "models/markov/reference.h"
#include "support/bits.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>

// Replicas fill vectors and cores, but each one has to forget the initial state. So a run gets
// more of them only as each can be longer. These lengths are in the model's grains.
static const struct {
    uint32_t replicas;
    uint64_t steps_each;
} REPLICA_TIERS[] = {{64, 100}, {256, 10000}, {1024, 100000}, {16384, 1000000}};

static const double SETTLINGS_EACH = 40; // so that a warm-up of a tenth lasts four
static const double TRIALS_EACH = 8;
static const double DEFAULT_NANOSECONDS = 2e9;

enum {
    NARROW_VECTOR_LANES = 64,
    NARROW_VECTOR_COST = 500,        // in lanes of a full one, with a warm-up as long as the run
    FULL_VECTOR_STEPS = 256 * 10000, // from here on a run has replicas enough for AVX2
    LEAST_DEFAULT_STEPS = 100,
    MOST_DEFAULT_STEPS = 1000000000,
    USUAL_WARMUP = 1000,
    PILOT_WORK = 20000000,
};

// 1, 2 or 5 times a power of ten.
static uint64_t round_down(double steps) {
    uint64_t power = 1;
    while ((double)(10 * power) <= steps)
        power *= 10;
    const uint64_t digit = (uint64_t)steps / power;
    return power * (digit >= 5 ? 5 : min_u64(digit, 2));
}

// About a second's worth.
static uint64_t default_steps(const Engine *engine, double brevity) {
    double steps = 1e9 / engine->nanoseconds;
    if (engine->kind == &NATIVE_ENGINE && steps < FULL_VECTOR_STEPS)
        steps /= 4;
    return round_down(
        fmax(fmin(steps, MOST_DEFAULT_STEPS) / fmax(brevity, 1), LEAST_DEFAULT_STEPS));
}

static double longest_trial(const Model *model) {
    double longest = 0;
    for (uint32_t i = 0; i < model->measures.count; i++)
        longest = fmax(longest, model->measures.items[i].longest);
    return longest;
}

// Trials of a within or a payoff count from the first step.
static bool needs_warmup(const Model *model) {
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const MeasureKind kind = model->measures.items[i].kind;
        if (kind != MEASURE_WITHIN && kind != MEASURE_PAYOFF)
            return true;
    }
    return false;
}

double plan_least_steps(const Model *model) {
    const Clocking *clocking = &model->clocking;
    const double each = fmax(USUAL_WARMUP * clocking->grain, SETTLINGS_EACH * clocking->settling);
    return NARROW_VECTOR_LANES * each;
}

// Where the data asked for a long warm-up, or a trial is long, fewer replicas waste less. Below a
// vector's worth they would save no time, unless that lets a whole trial fit.
static uint32_t fewer_replicas(const RunPlan *plan, const Model *model, uint32_t replicas) {
    const double steps = (double)plan->steps;
    const double trial = longest_trial(model);
    const double least = fmax(plan->least_warmup, TRIALS_EACH * trial);
    while (replicas > FULL_VECTOR_LANES && steps / replicas < least)
        replicas /= 2;
    while (replicas > 1 && steps / replicas < trial && trial <= steps / TRIALS_EACH)
        replicas /= 2;
    return replicas;
}

static uint32_t default_replicas(uint64_t steps, const Clocking *clocking) {
    uint32_t replicas = 1;
    for (size_t i = 0; i < COUNT_OF(REPLICA_TIERS); i++) {
        const double least = fmax((double)REPLICA_TIERS[i].steps_each * clocking->grain,
                                  SETTLINGS_EACH * clocking->settling);
        while (replicas < REPLICA_TIERS[i].replicas && (double)steps / replicas / 2 >= least)
            replicas *= 2;
    }
    return replicas;
}

// A vector takes as long however few of its lanes are in use. If a few long replicas would take too
// long, they are cut short, and the warnings will say if that is too short.
static void shorten_default(RunPlan *plan, const Engine *engine) {
    const double affordable =
        fmax(DEFAULT_NANOSECONDS / (engine->nanoseconds * NARROW_VECTOR_COST), LEAST_DEFAULT_STEPS);
    if (engine->kind != &NATIVE_ENGINE || (double)plan->steps / plan->replicas <= affordable)
        return;
    plan->replicas = max_u32(plan->replicas, NARROW_VECTOR_LANES);
    plan->steps = min_u64(plan->steps, round_down(affordable * plan->replicas));
}

static bool check_counters(const RunPlan *plan, const Model *model, Error *error) {
    const uint64_t clocks = plan->warmup + plan->steps / plan->replicas + 1;
    for (uint32_t i = 0; i < model->counters.count; i++) {
        const Counter *counter = &model->counters.items[i];
        if (counter->largest > UINT64_MAX / clocks) {
            return error_set(error, ERROR_FAILED,
                             "the counter of '%s' could pass 64 bits after %" PRIu64
                             " steps of a replica; use fewer steps, more replicas, or variables "
                             "with narrower ranges",
                             model->measures.items[counter->measure].name,
                             UINT64_MAX / counter->largest);
        }
    }
    return true;
}

// Where some steps take no time, a short run of the reference shows how many.
static double steps_in_unit_of_time(const Engine *engine, uint64_t seed) {
    const Model *model = engine->model;
    if (model->clocking.counter == NO_ID)
        return model->clocking.rate;
    Error ignored; // the run itself will meet it again
    const uint64_t steps = PILOT_WORK / (model->exprs.pool.count + 20 * model->network.parts.count +
                                         8 * model->network.senders.count);
    Replica *replica = replica_new(model, engine->rng, seed, 0, &ignored);
    double stretch = 1;
    while (replica && replica->steps <= steps && replica_step(replica, &ignored))
        stretch = (double)replica->steps / (double)replica->counters[model->clocking.counter];
    replica_free(replica);
    return model->clocking.rate * stretch;
}

static bool steps_for_time(RunPlan *plan, const Engine *engine, Error *error) {
    const double exact = plan->time * steps_in_unit_of_time(engine, plan->seed);
    const double steps = fabs(exact - round(exact)) < 1e-3 ? round(exact) : ceil(exact);
    if (steps > (double)MAX_STEPS)
        return error_set(error, ERROR_USAGE,
                         "--time %g would take %.3g steps, more than the limit of 1e18", plan->time,
                         steps);
    plan->steps = max_u64((uint64_t)steps, 1);
    return true;
}

static uint64_t default_warmup(const RunPlan *plan, const Clocking *clocking) {
    const uint64_t each = plan->steps / plan->replicas;
    const double usual =
        fmax(USUAL_WARMUP * clocking->grain, SETTLINGS_EACH / 10 * clocking->settling);
    const double wanted =
        fmax(fmin((double)each, usual), fmin(plan->least_warmup, (double)MAX_STEPS));
    return max_u64(each / 10, (uint64_t)wanted);
}

bool plan_complete(RunPlan *plan, const Engine *engine, Error *error) {
    const Clocking *clocking = &engine->model->clocking;
    if (plan->time > 0 && !steps_for_time(plan, engine, error))
        return false;
    const bool is_default = plan->steps == 0 && plan->replicas == 0;
    if (plan->steps == 0)
        plan->steps = max_u64(default_steps(engine, plan->brevity), plan->replicas);
    if (plan->replicas == 0)
        plan->replicas =
            fewer_replicas(plan, engine->model, default_replicas(plan->steps, clocking));
    if (is_default)
        shorten_default(plan, engine);
    if (plan->steps < plan->replicas) {
        return error_set(error, ERROR_USAGE,
                         "%" PRIu64 " steps are too few for %u replicas: the steps are summed over "
                         "all of them",
                         plan->steps, plan->replicas);
    }
    assert(plan->replicas > 0);
    if (plan->warmup == PLAN_DEFAULT_WARMUP)
        plan->warmup = needs_warmup(engine->model) ? default_warmup(plan, clocking) : 0;
    return check_counters(plan, engine->model, error);
}
