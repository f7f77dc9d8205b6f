#include "models/markov/solve/solve.h"
#include "cli/commands.h"
#include "cli/study.h"

static const Option OPTIONS[] = {
    SWEEP_OPTION,
    REPORT_OPTION,
    CSV_OPTION,
    COUNT_OPTION("--max-states", "N", max_states, 2, MAX_MAX_STATES,
                 "refuse a larger chain (default 4e6)"),
    THREADS_OPTION,
};

static void answer(Study *study, Arena *scratch, const Model *model, Point *point) {
    Session *session = study->session;
    Arena *arena = &session->arena;
    const uint64_t most = session->arguments.max_states;
    const SolveOptions options = {most > 0 ? (uint32_t)most : DEFAULT_MAX_STATES,
                                  session_threads(session)};
    const Clocking *clocking = &model->clocking;
    const Solution solution = solve_model(scratch, model, options, &session->monitor);
    json_t *tick = clocking->has_tick ? json_real(1 / clocking->rate) : NULL;
    point_add_findings(arena, point, model, solution.estimates);
    point_add_facts(arena, point,
                    json_pack("{s:i, s:i, s:s, s:o*, s:o*, s:f}", "states", solution.states, //
                              "transitions", solution.transitions,                           //
                              "clock", clocking->is_continuous ? "continuous" : "discrete",  //
                              "tick", tick,                                                  //
                              "tick_error", tick ? json_real(clocking->tick_error) : NULL,   //
                              "seconds", solution.seconds));
    point->seconds = solution.seconds;
    text_printf(&point->summary, "Solved numerically: %s and %s in %.3g s.\n",
                format_count(arena, solution.states, "state"),
                format_count(arena, solution.transitions, "transition"), solution.seconds);
    if (clocking->has_tick) {
        monitor_warn(
            &session->monitor,
            "fixed times are counted in ticks of %.6g, which can move a value by about %.2g%% "
            "beyond its bounds; --tick sets a finer one",
            1 / clocking->rate, 100 * clocking->tick_error);
    }
}

static bool solve(Session *session, Error *error) {
    (void)error;
    study_carry_out(&(Study){session, &SOLVE_COMMAND, answer, .is_solved = true});
    return true;
}

const CliCommand SOLVE_COMMAND = {
    .name = "solve",
    .summary = "Compute a finite model's measures numerically, to six digits",
    .example = "taico solve examples/bus.taico -D N=6",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = solve,
    .skips_simulation = true,
    .watches_for_stop = true,
    .needs_long_run = true,
};
