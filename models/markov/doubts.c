#include "models/markov/doubts.h"

#include <math.h>

// A variance adds up squares, which must stay well within the range of a double.
static const double WIDEST_SPAN = 1e130;

static const char *const DOUBTS[DOUBT_COUNT] = {
    [DOUBT_RARE] = "rested on very few events, so the interval is rough; try more --steps",
    [DOUBT_NO_SPREAD] = "came out the same in every replica, so the interval is only a guess",
    [DOUBT_NEVER_CHANGED] = "never changed in this run, so the interval is only a bound",
    [DOUBT_NO_CALLS] = "had no calls to average over, so the value means nothing",
    [DOUBT_NEVER_HIT] = "had no trial that ended in the measured steps, and the condition may "
                        "never hold, so the value is only a lower bound",
    [DOUBT_CUT] = "had trials about as long as a replica, so the run is too short to trust; try "
                  "more --steps or fewer --replicas",
    [DOUBT_UNDECIDED] =
        "had paths that were cut, still undecided, at the end of the run; the interval "
        "allows for any outcome of them. They may never end; if they do, try more --steps or fewer "
        "--replicas",
    [DOUBT_RANGE] = "differed from state to state, so the bounds are the least and the greatest, "
                    "and the value is the mean; filter() or --initial picks among the states",
    [DOUBT_WARMUP] = "had not settled by the end of the warm-up, so the answer may be off; try a "
                     "longer --warmup or more --steps",
    [DOUBT_SPLIT_ROUGH] =
        "rested on a few paths of splitting, so the interval is rough; try --precision",
    [DOUBT_SPLIT_UNSETTLED] = "needed longer paths than splitting could afford, so the value may "
                              "be far off; try --precision",
    [DOUBT_FEW_DIGITS] = "could not be computed to six digits; see the bounds",
    [DOUBT_INFINITE] = "came out infinite, since the condition may never come to hold",
    [DOUBT_TIMED] = "rose and fell in all replicas together, as under a timer, so the interval was "
                    "widened; fewer --replicas, each longer, narrow it",
    [DOUBT_DRIFTING] = "had not settled: the two halves of the run disagree, so the answer may be "
                       "far off; try more --steps, a longer --warmup or fewer --replicas",
};

void warn_of_measures(const Monitor *monitor, const char *first, uint32_t count,
                      const char *words) {
    if (count == 1)
        monitor_warn(monitor, "'%s' %s", first, words);
    else if (count > 1)
        monitor_warn(monitor, "'%s' and %u more %s", first, count - 1, words);
}

static void warn_of(Doubt doubt, const Model *model, const Estimate *estimates,
                    const Monitor *monitor) {
    const char *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->measures.count; i++) {
        if (estimates[i].doubt == doubt && count++ == 0)
            first = model->measures.items[i].name;
    }
    warn_of_measures(monitor, first, count, DOUBTS[doubt]);
}

void warn_of_scales(const Model *model, const Monitor *monitor) {
    const char *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        const double span = measure->span * measure->factor;
        const bool is_extreme = span > WIDEST_SPAN || span < 1 / WIDEST_SPAN;
        if (is_extreme && span > 0 && isfinite(measure->span) && count++ == 0)
            first = measure->name;
    }
    warn_of_measures(monitor, first, count,
                     "may be too large or too small for the statistics, so neither the value nor "
                     "the interval can be trusted; scale it to between 1e-130 and 1e130");
}

void warn_of_doubts(const Model *model, const Estimate *estimates, const Monitor *monitor) {
    warn_of_scales(model, monitor);
    for (int doubt = DOUBT_NONE + 1; doubt < DOUBT_COUNT; doubt++)
        warn_of((Doubt)doubt, model, estimates, monitor);
}
