#include "models/markov/doubts.h"

#include <inttypes.h>

static const char *const DOUBTS[DOUBT_COUNT] = {
    [DOUBT_RARE] = "rested on very few events, so the interval is rough; try more --steps",
    [DOUBT_NO_SPREAD] = "came out the same in every replica, so the interval is only a guess",
    [DOUBT_NEVER_CHANGED] = "never changed in this run, so the interval is only a bound",
    [DOUBT_NO_CALLS] = "had no calls to average over, so the value means nothing",
    [DOUBT_TIMED] = "rose and fell in all replicas together, as under a timer, so the interval was "
                    "widened; fewer --replicas, each longer, narrow it",
    [DOUBT_DRIFTING] = "had not settled: the two halves of the run disagree, so the answer may be "
                       "far off; try more --steps, a longer --warmup or fewer --replicas",
};

static void warn_of(Doubt doubt, const Model *model, const RunResult *result,
                    const Monitor *monitor) {
    const char *first = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->measures.count; i++) {
        if (result->estimates[i].doubt == doubt && count++ == 0)
            first = model->measures.items[i].name;
    }
    if (count == 1)
        monitor_warn(monitor, "'%s' %s", first, DOUBTS[doubt]);
    else if (count > 1)
        monitor_warn(monitor, "'%s' and %u more %s", first, count - 1, DOUBTS[doubt]);
}

void warn_of_doubts(const Model *model, const RunPlan *plan, const RunResult *result,
                    const Monitor *monitor) {
    if (result->interrupted) {
        monitor_warn(monitor, "interrupted after %" PRIu64 " of %" PRIu64 " steps%s",
                     result->done.steps, plan->steps,
                     result->done.warmup < plan->warmup
                         ? ", within the warm-up, so the initial state is counted too"
                         : "");
    }
    for (int doubt = DOUBT_NONE + 1; doubt < DOUBT_COUNT; doubt++)
        warn_of((Doubt)doubt, model, result, monitor);
}
