#include "models/markov/solve/solve.h"

#include "models/markov/check/checker.h"
#include "models/markov/doubts.h"
#include "models/markov/solve/averages.h"
#include "models/markov/solve/long_run.h"
#include "models/markov/solve/passage.h"
#include "translator/model/referee.h"

#include <math.h>

static const double SIX_DIGITS = 1e-6;

// A value that is zero but for rounding has no digits to lose.
static const double AS_GOOD_AS_ZERO = 1e-250;

typedef struct {
    const Model *model;
    SolveOptions options;
    const Monitor *monitor;
    Solution solution;
    uint32_t goal; // the transient measure at hand, or NO_ID
} Solver;

static Space explore(Workshop shop, Solver *solver) {
    const Space space =
        space_explore(shop, solver->model, solver->goal, solver->options.max_states);
    if (space.graph.count > solver->solution.states) {
        solver->solution.states = space.graph.count;
        solver->solution.transitions = graph_edges(&space.graph);
    }
    return space;
}

static Estimate estimate_of(Bracket bracket, const Measure *measure) {
    const double half = (bracket.high - bracket.low) / 2;
    const bool may_cancel = measure->low < 0 && half < SIX_DIGITS * SIX_DIGITS * measure->span;
    const bool is_rough = half > SIX_DIGITS * fabs(bracket.value) + AS_GOOD_AS_ZERO && !may_cancel;
    const Doubt doubt = isinf(bracket.value) ? DOUBT_INFINITE : DOUBT_NONE;
    return (Estimate){bracket.value, bracket.low, bracket.high, .method = METHOD_SOLVED,
                      .doubt = is_rough ? DOUBT_FEW_DIGITS : doubt};
}

static void solve_long_run(Arena *scratch, void *context) {
    Solver *solver = context;
    const Model *model = solver->model;
    const Workshop shop = {scratch, solver->monitor};
    const Space space = explore(shop, solver);
    double *shares = NEW_ARRAY(scratch, double, space.graph.count);
    const Accuracy accuracy = long_run_shares(shop, &space.graph, shares);
    const Average *averages = averages_find(shop, model, &space, shares);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        Estimate *estimate = &solver->solution.estimates[i];
        Bracket value;
        if (measure_is_transient(measure))
            continue;
        if (averages_measure(averages, model, measure, accuracy, &value))
            *estimate = estimate_of(value, measure);
        else
            *estimate = (Estimate){.method = METHOD_SOLVED, .doubt = DOUBT_NO_CALLS};
    }
}

static bool holds_at_first(Arena *arena, const Solver *solver) {
    ExprId condition = solver->model->measures.items[solver->goal].value;
    Walker *walker = walker_new(arena, solver->model, &(IdList){&condition, 1, 1}, NULL);
    walker_evaluate(walker);
    return walker_value(walker, solver->goal, condition) != 0;
}

static Bracket find_transient(Workshop shop, Solver *solver, const Measure *measure) {
    const Clocking *clocking = &solver->model->clocking;
    const Space space = explore(shop, solver);
    if (measure->kind == MEASURE_TIME_TO) {
        const Bracket steps = mean_time_to(shop, &space.graph);
        const double factor = measure->factor;
        return (Bracket){factor * steps.value, factor * steps.low, factor * steps.high};
    }
    Horizon horizon = {measure->horizon * clocking->rate, true};
    if (!clocking->is_continuous || clocking->has_tick)
        horizon = (Horizon){horizon_steps(clocking, measure->horizon), false};
    return passage_probability(shop, &space.graph, TARGET_STATE, horizon, solver->options.threads);
}

static void solve_transient(Arena *scratch, void *context) {
    Solver *solver = context;
    const Measure *measure = &solver->model->measures.items[solver->goal];
    const double at_once = measure->kind == MEASURE_WITHIN;
    const Bracket value =
        holds_at_first(scratch, solver)
            ? (Bracket){at_once, at_once, at_once}
            : find_transient((Workshop){scratch, solver->monitor}, solver, measure);
    solver->solution.estimates[solver->goal] = estimate_of(value, measure);
}

static void solve_properties(Arena *scratch, void *context) {
    Solver *solver = context;
    const Model *model = solver->model;
    const Workshop shop = {scratch, solver->monitor};
    const Space space = explore(shop, solver);
    Checker *checker = checker_new(shop, model, &space, solver->options.threads);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const PropertyAnswer answer = checker_answer(checker, i);
        Estimate *estimate = &solver->solution.estimates[i];
        *estimate = estimate_of(answer.number, &model->measures.items[i]);
        estimate->doubt = answer.is_range ? DOUBT_RANGE : estimate->doubt;
        estimate->truth = answer.truth;
        estimate->is_truth_alone = answer.is_truth_alone;
        if (answer.is_truth_alone)
            estimate->doubt = DOUBT_NONE;
    }
}

static void solve_measures(Arena *arena, Solver *solver) {
    const Model *model = solver->model;
    bool has_long_run = false;
    for (uint32_t i = 0; i < model->measures.count; i++)
        has_long_run |= !measure_is_transient(&model->measures.items[i]);
    if (has_long_run)
        arena_with_scratch(arena, solve_long_run, solver);
    for (solver->goal = 0; solver->goal < model->measures.count; solver->goal++) {
        if (measure_is_transient(&model->measures.items[solver->goal]))
            arena_with_scratch(arena, solve_transient, solver);
    }
}

Solution solve_model(Arena *arena, const Model *model, SolveOptions options,
                     const Monitor *monitor) {
    const double started = seconds_now();
    const uint32_t count = model->measures.count;
    Solver solver = {
        model->system, options, monitor, {.estimates = NEW_ARRAY(arena, Estimate, count)}, NO_ID};
    if (model_has_commands(model))
        arena_with_scratch(arena, solve_properties, &solver);
    else
        solve_measures(arena, &solver);
    warn_of_doubts(model, solver.solution.estimates, monitor);
    solver.solution.seconds = seconds_now() - started;
    return solver.solution;
}
