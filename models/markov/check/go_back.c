// Steps backwards from the end of the time. In continuous time this is uniformisation: the values
// after each number of steps are weighted by the Poisson chance of that number.
#include "models/markov/check/squaring.h"
#include "support/bits.h"
#include "support/parallel.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const double AIM = 1e-10;
static const double NEGLIGIBLE = 1e-270; // a Poisson weight, beside the largest
static const double SLACK = 1.02;        // so that every state may stay, and nothing is periodic

// Where the end is out of reach, the values get so many operations to stop changing.
static const double MOST_OPERATIONS = 1e12;
static const double PATIENT_OPERATIONS = 3e9;

static const double CHEAP_OPERATIONS = 1e7; // of steps, which keep more of the smallest values
static const double SQUARING_ERROR = 2e-9;

enum { STEPS_A_CHECK = 16, EDGES_A_THREAD = 200000 };

typedef struct {
    const Chain *chain;
    const bool *is_free;
    const double *gains;
    const double *stops;
    double time;
    Field field;
    IdList live; // the free states whose value is not zero in the end
    double *staying;
    double scale; // from a rate to the chance in a step
    double *now;
    double *next;
    uint32_t pieces;
    double steps; // made so far
    double mean;  // of the steps that the time holds
    double work;  // of a step
    double fastest;
    bool is_steady;
    Accuracy accuracy;
} Stepper;

static bool step_piece(void *context, uint32_t piece) {
    const Stepper *stepper = context;
    const Graph *graph = stepper->chain->graph;
    const uint32_t first = (uint32_t)((uint64_t)stepper->live.count * piece / stepper->pieces);
    const uint32_t end = (uint32_t)((uint64_t)stepper->live.count * (piece + 1) / stepper->pieces);
    const double *now = stepper->now;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t state = stepper->live.items[i];
        double flow = stepper->gains ? stepper->gains[state] : 0;
        for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++)
            flow += graph->rates[edge] * now[graph->ends[edge]];
        const double value = now[state] * stepper->staying[state] + flow * stepper->scale;
        stepper->next[state] = value > LEAST_VALUE || value == 0 ? value : LEAST_VALUE;
    }
    return false;
}

// Once the values stop changing, all that further steps could add is lost in their rounding.
static void check_progress(Stepper *stepper) {
    const Workshop shop = stepper->chain->shop;
    workshop_report(shop, "solving", fmin(stepper->steps / stepper->mean, 1));
    stepper->is_steady = !stepper->gains;
    for (uint32_t i = 0; stepper->is_steady && i < stepper->live.count; i++) {
        const uint32_t state = stepper->live.items[i];
        stepper->is_steady = fabs(stepper->now[state] - stepper->next[state]) <=
                             2 * DBL_EPSILON * stepper->now[state];
    }
    if (!stepper->is_steady && stepper->mean * stepper->work > MOST_OPERATIONS &&
        stepper->steps * stepper->work > PATIENT_OPERATIONS)
        arena_fail(shop.arena, ERROR_FAILED,
                   "the time is too long to solve: it holds %.2g steps of the chain, each of %.2g "
                   "operations, and the limit is %.0g; ask about a shorter time, or the long run",
                   stepper->mean, stepper->work, MOST_OPERATIONS);
}

static void stop_states(const Stepper *stepper, double *values) {
    for (uint32_t state = 0; stepper->stops && state < stepper->chain->graph->count; state++)
        values[state] = stepper->is_free[state] ? values[state] : stepper->stops[state];
}

static void step(Stepper *stepper) {
    if (stepper->pieces == 1)
        step_piece(stepper, 0);
    else
        parallel_turns(stepper->chain->threads, stepper->pieces, step_piece, stepper);
    double *spent = stepper->now;
    stepper->now = stepper->next;
    stepper->next = spent;
    if (stepper->steps++ == 0)
        stop_states(stepper, spent);
    if (fmod(stepper->steps, STEPS_A_CHECK) == 0)
        check_progress(stepper);
}

static void find_live_states(Arena *arena, Stepper *stepper) {
    const Chain *chain = stepper->chain;
    bool *is_live = NEW_ARRAY(arena, bool, chain->graph->count);
    for (uint32_t state = 0; state < chain->graph->count; state++)
        is_live[state] = stepper->now[state] > 0 || stepper->next[state] > 0 ||
                         (stepper->gains && stepper->gains[state] > 0);
    graph_spread(arena, chain->reversed, stepper->is_free, is_live);
    for (uint32_t state = 0; state < chain->graph->count; state++) {
        if (is_live[state] && (!stepper->is_free || stepper->is_free[state]))
            LIST_PUSH(arena, stepper->live, state);
    }
}

static void start(Arena *arena, Stepper *stepper) {
    const Chain *chain = stepper->chain;
    const size_t bytes = chain->graph->count * sizeof(double);
    if (chain->is_continuous)
        stop_states(stepper, stepper->field.values);
    stepper->now = memcpy(arena_alloc(arena, 1, bytes), stepper->field.values, bytes);
    stepper->next = memcpy(arena_alloc(arena, 1, bytes), stepper->field.values, bytes);
    stop_states(stepper, stepper->next);
    find_live_states(arena, stepper);
    double *totals = stepper->staying = graph_totals(arena, chain->graph);
    double fastest = 1 / stepper->time; // a state that nothing leaves still needs steps to gain in
    for (uint32_t i = 0; i < stepper->live.count; i++)
        fastest = fmax(fastest, totals[stepper->live.items[i]]);
    stepper->scale = chain->is_continuous ? 1 / (SLACK * fastest) : 1;
    stepper->mean = stepper->time / stepper->scale;
    stepper->fastest = fastest;
    for (uint32_t state = 0; state < chain->graph->count; state++)
        stepper->staying[state] =
            chain->is_continuous ? 1 - totals[state] * stepper->scale : chain->loops[state];
    const size_t edges = graph_edges_from(chain->graph, &stepper->live);
    stepper->work = (double)edges + 4.0 * stepper->live.count + 20;
    stepper->pieces = (uint32_t)min_u64(edges / EDGES_A_THREAD + 1, MAX_THREADS);
}

// The first number of steps that has any weight, and that weight beside the largest.
static double first_weighted(double mean, double *weight) {
    uint64_t steps = (uint64_t)mean;
    for (*weight = 1; steps > 0 && *weight > NEGLIGIBLE; steps--)
        *weight *= (double)steps / mean;
    return (double)steps;
}

static bool is_tail_harmless(const Stepper *stepper, const double *sums, double tail) {
    double least = INFINITY;
    double most = 0;
    for (uint32_t i = 0; i < stepper->live.count; i++)
        least = fmin(least, sums[stepper->live.items[i]]);
    for (uint32_t state = 0; state < stepper->chain->graph->count; state++)
        most = fmax(most, stepper->now[state]);
    return tail * most * stepper->steps <= AIM * least;
}

// Leaves the weighted mean in the present values.
static void weigh_by_poisson(Arena *arena, Stepper *stepper) {
    double *sums = NEW_ARRAY(arena, double, stepper->chain->graph->count);
    double weights = 0;
    double weight = 1;
    const double first = first_weighted(stepper->mean, &weight);
    while (stepper->steps < first && !stepper->is_steady)
        step(stepper);
    if (stepper->steps < first)
        return;
    for (double tail = INFINITY;
         tail > NEGLIGIBLE && (tail > AIM || !is_tail_harmless(stepper, sums, tail));) {
        weights += weight;
        for (uint32_t i = 0; i < stepper->live.count; i++)
            sums[stepper->live.items[i]] += weight * stepper->now[stepper->live.items[i]];
        step(stepper);
        const double ratio = stepper->mean / stepper->steps;
        weight *= ratio;
        tail = ratio < 1 ? weight / (1 - ratio) : INFINITY;
    }
    for (uint32_t i = 0; i < stepper->live.count; i++)
        stepper->now[stepper->live.items[i]] =
            fmax(sums[stepper->live.items[i]] / weights, LEAST_VALUE);
}

// A value is a mean of those that it started from, so it is no further off than the worst of them.
static void store(const Stepper *stepper) {
    const Field field = stepper->field;
    double worst = 0;
    for (uint32_t state = 0; state < stepper->chain->graph->count; state++) {
        worst = fmax(worst, field.errors[state]);
        field.errors[state] = 0;
        field.values[state] = stepper->now[state];
    }
    for (uint32_t i = 0; i < stepper->live.count; i++) {
        const uint32_t state = stepper->live.items[i];
        field.errors[state] = worst + stepper->accuracy.relative +
                              stepper->accuracy.absolute / fmax(field.values[state], LEAST_VALUE);
    }
}

static void go_by_steps(Arena *arena, Stepper *stepper) {
    const bool is_continuous = stepper->chain->is_continuous;
    // So far off, finding the first Poisson weight would itself take long.
    const bool is_weighted = is_continuous && stepper->mean * stepper->work <= MOST_OPERATIONS;
    if (is_weighted)
        weigh_by_poisson(arena, stepper);
    while (!is_weighted && stepper->steps < stepper->mean && !stepper->is_steady)
        step(stepper);
    const double steps = fmax(stepper->steps, stepper->mean);
    stepper->accuracy =
        (Accuracy){4 * DBL_EPSILON * steps + (is_continuous ? AIM : 0), NEGLIGIBLE * steps};
}

// In discrete time the first step is made alone, since the states that are not free change in it.
static void go_by_squaring(Arena *arena, Stepper *stepper, Squaring squaring) {
    if (!stepper->chain->is_continuous) {
        step(stepper);
        squaring.time--;
    }
    squaring_go_back(arena, &squaring, stepper->now);
    stepper->accuracy = (Accuracy){SQUARING_ERROR, LEAST_ENTRY * ldexp(stepper->mean, 64)};
}

static void go_back(Arena *scratch, void *context) {
    Stepper *stepper = context;
    start(scratch, stepper);
    const Squaring squaring = {stepper->chain, &stepper->live, stepper->gains, stepper->time,
                               stepper->fastest};
    if (stepper->mean * stepper->work > fmax(squaring_operations(&squaring), CHEAP_OPERATIONS))
        go_by_squaring(scratch, stepper, squaring);
    else
        go_by_steps(scratch, stepper);
    store(stepper);
}

void field_go_back(const Chain *chain, const bool *is_free, const double *gains,
                   const double *stops, double time, Field field) {
    Stepper stepper = {chain, is_free, gains, stops, time, .field = field};
    if (time > 0)
        arena_with_scratch(chain->shop.arena, go_back, &stepper);
}
