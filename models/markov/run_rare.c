#include "models/markov/inquiry.h"
#include "models/markov/rare/rare.h"
#include "support/random.h"

#include <math.h>

static const double WORST_SPREAD = 0.3;

// Splitting gets time in proportion to the run, up to a few seconds, and then more slowly.
static const double SECONDS_A_STEP = 2e-7;
static const double USUAL_SECONDS = 4;
static const double MORE_SECONDS_A_STEP = 1e-9;
static const double LEAST_SECONDS = 0.02;
static const double ASIDE_SHARE = 0.4; // for a measure beside those that were asked for

enum { MOST_HUNTS = 8, MOST_PRECISE_HUNTS = 32 };

// Of a share of time near 1, it is the rest that is rare.
static double spread_of(const Measure *measure, const Estimate *estimate) {
    if (measure->kind != MEASURE_STAY || estimate->value <= 0.5)
        return estimate_spread(estimate);
    return estimate_spread(
        &(Estimate){1 - estimate->value, 1 - estimate->high, .high = 1 - estimate->low});
}

// A wide interval alone may just mean a short run, which splitting would not mend.
static bool was_seldom_seen(const Measure *measure, const Estimate *estimate) {
    const double RARE_SHARE = 1e-3;
    if (estimate->doubt == DOUBT_RARE || estimate->doubt == DOUBT_NEVER_CHANGED ||
        measure->kind == MEASURE_TIME_TO)
        return true;
    const double value = measure->kind == MEASURE_STAY ? fmin(estimate->value, 1 - estimate->value)
                                                       : estimate->value;
    return value < RARE_SHARE * measure->factor * measure->span;
}

bool rare_is_due(const Inquiry *inquiry, uint32_t index, double worst_spread) {
    const Measure *measure = &inquiry->model->measures.items[index];
    const Estimate *plain = &inquiry->result.pass.estimates[index];
    const RarePolicy policy = inquiry->request->rare;
    if (policy == RARE_NEVER || inquiry->was_hunted[index] ||
        inquiry->hunts >= MOST_PRECISE_HUNTS || !rare_can_help(inquiry->model, measure, plain))
        return false;
    if (policy == RARE_ALWAYS && inquiry_aims_at(inquiry, index))
        return true;
    return spread_of(measure, plain) > worst_spread && was_seldom_seen(measure, plain);
}

void rare_hunt(Inquiry *inquiry, uint32_t measure, double precision, double seconds) {
    Pass *pass = &inquiry->result.pass;
    const RareRequest request = {measure,
                                 seed_derive(~inquiry->request->plan.seed, measure),
                                 inquiry->request->plan.threads,
                                 precision,
                                 seconds,
                                 (double)pass->done.steps};
    const RareResult found = rare_estimate(inquiry->arena, inquiry->model, &request,
                                           &pass->estimates[measure], inquiry->setting);
    inquiry->was_hunted[measure] = true;
    inquiry->hunts++;
    inquiry->result.seconds += found.seconds;
    inquiry->result.rare_events += found.events;
    pass->interrupted |= found.was_stopped;
    if (found.is_found)
        inquiry->rare[measure] = found.estimate;
}

static double seconds_for_hunts(const Inquiry *inquiry) {
    const RunRequest *request = inquiry->request;
    const double steps = (double)inquiry->result.pass.plan.steps;
    if (request->plan.steps == 0 && request->plan.time == 0)
        return USUAL_SECONDS / fmax(request->plan.brevity, 1);
    return fmin(SECONDS_A_STEP * steps, USUAL_SECONDS) + MORE_SECONDS_A_STEP * steps;
}

// A queue's loss is the one measure that is wanted without being asked for.
static bool is_wanted(const Inquiry *inquiry, uint32_t index) {
    const Expr *value =
        expr_at(&inquiry->model->exprs, inquiry->model->measures.items[index].value);
    return inquiry_aims_at(inquiry, index) ||
           (value->op == OP_QUANTITY && value->operands[1] == QUANTITY_DROPPED);
}

// Those that were asked for come first.
static IdList due_measures(const Inquiry *inquiry) {
    IdList due = {0};
    for (int is_asked = 1; is_asked >= 0; is_asked--) {
        for (uint32_t i = 0; i < inquiry->model->measures.count && due.count < MOST_HUNTS; i++) {
            if (inquiry->model->measures.items[i].is_asked == is_asked && is_wanted(inquiry, i) &&
                rare_is_due(inquiry, i, WORST_SPREAD))
                LIST_PUSH(inquiry->arena, due, i);
        }
    }
    return due;
}

// What plain simulation did see is a check on splitting.
static void adopt(const Inquiry *inquiry, uint32_t index) {
    const Measure *measure = &inquiry->model->measures.items[index];
    Estimate *plain = &inquiry->result.pass.estimates[index];
    Estimate rare = inquiry->rare[index];
    if (inquiry->request->rare != RARE_ALWAYS &&
        spread_of(measure, &rare) >= spread_of(measure, plain))
        return;
    const double slack = rare.high - rare.low;
    const bool was_seen = plain->doubt == DOUBT_NONE;
    if (was_seen && (rare.high + slack < plain->low / 2 || rare.low - slack > 2 * plain->high))
        rare.doubt = DOUBT_SPLIT_UNSETTLED;
    if (rare.doubt == DOUBT_SPLIT_UNSETTLED) {
        rare.low = fmin(rare.low, plain->low);
        rare.high = fmax(rare.high, plain->high);
    }
    *plain = rare;
}

void rare_finish(Inquiry *inquiry) {
    const IdList due = due_measures(inquiry);
    const double seconds = seconds_for_hunts(inquiry) / fmax(due.count, 1);
    for (uint32_t i = 0; i < due.count && !inquiry->result.pass.interrupted; i++) {
        const double own = inquiry_aims_at(inquiry, due.items[i]) ? seconds : seconds * ASIDE_SHARE;
        if (own >= LEAST_SECONDS)
            rare_hunt(inquiry, due.items[i], 0, own);
    }
    for (uint32_t i = 0; i < inquiry->model->measures.count; i++) {
        if (inquiry->rare[i].method == METHOD_SPLITTING)
            adopt(inquiry, i);
    }
}
