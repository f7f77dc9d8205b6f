// In continuous time this is uniformisation: the chances of a hit after each number of steps are
// weighted by the Poisson chance of that number. Once the shape of the distribution stops changing,
// the rest is a geometric series.
#include "models/markov/solve/passage.h"

#include "support/bits.h"
#include "support/parallel.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const double AIM = 1e-9;
static const double NEGLIGIBLE = 1e-280;
static const double LEFT_DEVIATIONS = 9; // below which the Poisson weights are left out
static const double SLACK = 1.02;        // so that every state may stay, and nothing is periodic

// If the end is out of reach, so much of the allowed steps go into looking for a steady shape.
static const double PATIENCE = 0.02;

enum { FIRST_CHECK = 16, EDGES_A_THREAD = 200000 };

typedef struct {
    const Approach *approach;
    Graph inflows;
    double scale; // from a rate to the probability of a step
    double *staying;
    double *now;
    double *next;
    double *earlier; // the shape at the last check
    uint32_t pieces;
    double piece_hits[MAX_THREADS];
    double hit; // so far
    double steps;
    double mean; // of the steps that the horizon holds
} Stepper;

static bool step_piece(void *context, uint32_t piece) {
    Stepper *stepper = context;
    const Graph *inflows = &stepper->inflows;
    const uint32_t first = (uint32_t)((uint64_t)inflows->count * piece / stepper->pieces);
    const uint32_t end = (uint32_t)((uint64_t)inflows->count * (piece + 1) / stepper->pieces);
    const double *now = stepper->now;
    double hits = 0;
    for (uint32_t state = first; state < end; state++) {
        double inflow = 0;
        for (uint32_t edge = inflows->starts[state]; edge < inflows->starts[state + 1]; edge++)
            inflow += now[inflows->ends[edge]] * inflows->rates[edge];
        const double share = now[state] * stepper->staying[state] + inflow * stepper->scale;
        stepper->next[state] = share > NEGLIGIBLE ? share : 0;
        hits += now[state] * stepper->approach->hitting[state];
    }
    stepper->piece_hits[piece] = hits * stepper->scale;
    return false;
}

static void step(Stepper *stepper, uint32_t threads) {
    if (stepper->pieces == 1)
        step_piece(stepper, 0);
    else
        parallel_turns(threads, stepper->pieces, step_piece, stepper);
    for (uint32_t piece = 0; piece < stepper->pieces; piece++)
        stepper->hit += stepper->piece_hits[piece];
    double *spent = stepper->now;
    stepper->now = stepper->next;
    stepper->next = spent;
    stepper->steps++;
}

static void start(Arena *arena, Stepper *stepper) {
    const Approach *approach = stepper->approach;
    const uint32_t count = approach->graph.count;
    double *totals = stepper->staying = graph_totals(arena, &approach->graph);
    double fastest = 0;
    for (uint32_t state = 0; state < count; state++)
        fastest = fmax(fastest, totals[state] += approach->leaving[state]);
    stepper->scale = approach->horizon.is_continuous ? 1 / (SLACK * fastest) : 1;
    stepper->mean = approach->horizon.steps / stepper->scale;
    for (uint32_t state = 0; state < count; state++)
        stepper->staying[state] = fmax(1 - totals[state] * stepper->scale, 0);
    stepper->inflows = graph_reverse(arena, &approach->graph);
    stepper->now = NEW_ARRAY(arena, double, count);
    stepper->next = NEW_ARRAY(arena, double, count);
    stepper->earlier = NEW_ARRAY(arena, double, count);
    stepper->now[0] = 1;
    stepper->pieces = min_u32(graph_edges(&approach->graph) / EDGES_A_THREAD + 1, MAX_THREADS);
}

typedef struct {
    double mass;
    double hitting; // these two in a step, as shares of the mass
    double leaving;
} Flows;

static Flows flows_of(const Stepper *stepper) {
    long double mass = 0;
    long double hitting = 0;
    long double leaving = 0;
    for (uint32_t state = 0; state < stepper->inflows.count; state++) {
        mass += stepper->now[state];
        hitting += stepper->now[state] * stepper->approach->hitting[state];
        leaving += stepper->now[state] * stepper->approach->leaving[state];
    }
    const long double scale = mass > 0 ? stepper->scale / mass : 0;
    return (Flows){(double)mass, (double)(hitting * scale), (double)(leaving * scale)};
}

// The largest relative change from another shape to the present one, in states that have not faded.
static double drift_from(const Stepper *stepper, const double *other, Flows flows) {
    long double mass = 0;
    for (uint32_t state = 0; state < stepper->inflows.count; state++)
        mass += other[state];
    double drift = DBL_EPSILON;
    for (uint32_t state = 0; state < stepper->inflows.count; state++) {
        const double share = stepper->now[state] / flows.mass;
        const double before = mass > 0 ? other[state] / (double)mass : 0;
        if (fmax(share, before) > AIM * AIM * flows.hitting || share > before)
            drift = fmax(drift, fabs(share - before) / fmax(share, before));
    }
    return drift;
}

// Since the last check, and since the last step, in which a periodic chain shows.
static double drift_of_shape(const Stepper *stepper, Flows flows) {
    const double drift = fmax(drift_from(stepper, stepper->earlier, flows),
                              drift_from(stepper, stepper->next, flows));
    memcpy(stepper->earlier, stepper->now, stepper->inflows.count * sizeof(double));
    return drift;
}

// Whether the rest need not be stepped through. No Poisson weight has been used yet.
static bool foresee_end(const Stepper *stepper, Bracket *probability) {
    const Flows flows = flows_of(stepper);
    const double rounding = stepper->steps * 4 * DBL_EPSILON;
    *probability = bracket_of(stepper->hit, (Accuracy){rounding, flows.mass});
    if (flows.mass <= AIM * stepper->hit)
        return true;
    const double lasting = fmin(stepper->mean, 1 / flows.leaving);
    const double error = drift_of_shape(stepper, flows) * (1 + lasting / (stepper->steps / 2));
    if (error > AIM || flows.hitting == 0)
        return false;
    const double decay = log1p(-flows.leaving);
    const double whole = stepper->approach->horizon.is_continuous ? -flows.leaving : decay;
    const double gone = -expm1(stepper->mean * whole - stepper->steps * decay);
    *probability = bracket_of(stepper->hit + flows.mass * gone * flows.hitting / flows.leaving,
                              (Accuracy){rounding + 10 * error, NEGLIGIBLE});
    return true;
}

// The weights start at 1, and are normalised by their sum.
static Bracket weigh_by_poisson(Workshop shop, Stepper *stepper, uint32_t threads) {
    double weight = 1;
    double weights = 0;
    double sum = 0;
    double tail = INFINITY;
    while (tail > AIM * sum && tail > NEGLIGIBLE * weights) {
        weights += weight;
        sum += weight * stepper->hit;
        workshop_report(shop, "solving", fmin(stepper->steps / stepper->mean, 1));
        step(stepper, threads);
        const double ratio = stepper->mean / stepper->steps;
        weight *= ratio;
        tail = ratio < 1 ? weight / (1 - ratio) : INFINITY;
    }
    return bracket_of(sum / weights,
                      (Accuracy){stepper->steps * 4 * DBL_EPSILON + AIM, tail / weights});
}

typedef struct {
    const Monitor *monitor;
    Stepper stepper;
    double most_steps;
    uint32_t threads;
    Bracket *probability;
    bool is_done;
} Job;

static void run_steps(Arena *scratch, void *context) {
    Job *job = context;
    const Workshop shop = {scratch, job->monitor};
    Stepper *stepper = &job->stepper;
    const bool is_continuous = stepper->approach->horizon.is_continuous;
    start(scratch, stepper);
    const double spread = is_continuous ? LEFT_DEVIATIONS * sqrt(stepper->mean) : 0;
    const double sure = floor(stepper->mean - spread);
    const double last = sure > job->most_steps ? PATIENCE * job->most_steps : sure;
    for (uint64_t check = FIRST_CHECK, made = 1; stepper->steps < last; made++) {
        if (made % FIRST_CHECK == 0)
            workshop_report(shop, "solving", stepper->steps / stepper->mean);
        step(stepper, job->threads);
        if (made < check)
            continue;
        check *= 2;
        if ((job->is_done = foresee_end(stepper, job->probability)))
            return;
    }
    if (!(job->is_done = stepper->steps >= sure))
        return;
    const Accuracy rounding = {stepper->steps * 4 * DBL_EPSILON, 0};
    *job->probability = is_continuous ? weigh_by_poisson(shop, stepper, job->threads)
                                      : bracket_of(stepper->hit, rounding);
}

bool passage_by_steps(Workshop shop, const Approach *approach, double most_steps, uint32_t threads,
                      Bracket *probability) {
    Job job = {shop.monitor, {.approach = approach}, most_steps, threads, probability, false};
    arena_with_scratch(shop.arena, run_steps, &job);
    return job.is_done;
}
