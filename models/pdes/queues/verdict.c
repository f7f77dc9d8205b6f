#include "models/pdes/queues/verdict.h"

#include "models/markov/doubts.h"

#include <math.h>

// With fewer settling times than this, a mean length is too skewed for its interval.
static const double ENOUGH_SETTLINGS = 150;

static const double MARGIN = 1.5;
static const double LEAST_GROWTH = 2;
static const double MOST_GROWTH = 30;
static const double STEPS_FOR_RARE = 1e8; // after so many, a rare event is given up

static const char *const DOUBTS[DOUBT_COUNT] = {
    [DOUBT_RARE] = "rested on very few events, so the interval is rough; try more --time",
    [DOUBT_NEVER_CHANGED] = "never changed in this run, so the interval is only a bound",
    [DOUBT_NO_CALLS] = "had no calls to average over, so the value means nothing",
    [DOUBT_DRIFTING] = ("changed slowly beside the run's length, so the answer may be far off; try "
                        "more --time"),
};

static double settlings(const Model *model, const EventsAnswer *answer) {
    return answer->time * model->clocking.rate / model->clocking.settling;
}

// By what factor the run would have to grow. Percentiles, whose bins bound their precision, are
// not among the model's measures, and do not count.
static double growth_needed(const Model *model, const EventsRequest *request,
                            const EventsAnswer *answer, bool counts_rare) {
    double growth = 0;
    for (uint32_t i = 0, measure = 0; measure < model->measures.count; i++) {
        const EventsFinding *finding = &answer->findings.items[i];
        const Doubt doubt = finding->estimate.doubt;
        if (finding->name != model->measures.items[measure].name)
            continue;
        measure++;
        if (doubt == DOUBT_NONE || doubt == DOUBT_DRIFTING || counts_rare)
            growth = fmax(growth, pow(estimate_spread(&finding->estimate) / request->precision, 2));
    }
    return growth;
}

double verdict_next_time(const Model *model, const EventsRequest *request,
                         const EventsAnswer *answer) {
    if (answer->interrupted)
        return 0;
    const bool counts_rare = answer->time * model->clocking.rate < STEPS_FOR_RARE / MOST_GROWTH;
    const double growth = fmax(growth_needed(model, request, answer, counts_rare),
                               ENOUGH_SETTLINGS / settlings(model, answer));
    const double most = request->time > 0 ? request->time : INFINITY;
    if (growth <= 1 || answer->time > 0.99 * most)
        return 0;
    return fmin(answer->time * fmin(fmax(MARGIN * growth, LEAST_GROWTH), MOST_GROWTH), most);
}

static void warn_of(Doubt doubt, const EventsAnswer *answer, const Monitor *monitor) {
    const char *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < answer->findings.count; i++) {
        if (answer->findings.items[i].estimate.doubt == doubt && count++ == 0)
            first = answer->findings.items[i].name;
    }
    warn_of_measures(monitor, first, count, DOUBTS[doubt]);
}

void verdict_warn(const Model *model, const EventsRequest *request, const EventsAnswer *answer) {
    const Monitor *monitor = request->monitor;
    warn_of_scales(model, monitor);
    if (answer->interrupted)
        monitor_warn(monitor, "interrupted; these are the results so far");
    if (settlings(model, answer) < ENOUGH_SETTLINGS)
        monitor_warn(monitor,
                     "the run is short beside the time that the network takes to settle, so the "
                     "intervals may be too narrow; try --time %.2g",
                     1.1 * ENOUGH_SETTLINGS * model->clocking.settling / model->clocking.rate);
    if (request->precision > 0 && growth_needed(model, request, answer, true) > 1)
        monitor_warn(monitor, "not every measure reached the precision of %g", request->precision);
    for (Doubt doubt = DOUBT_NONE; doubt < DOUBT_COUNT; doubt++) {
        if (DOUBTS[doubt])
            warn_of(doubt, answer, monitor);
    }
}
