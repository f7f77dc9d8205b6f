#include "cli/commands.h"
#include "cli/eos_report.h"
#include "cli/workload.h"

#include <stdio.h>

static const Option OPTIONS[] = {
    OTHER_OPTION("--tree", "4x4", OPTION_TEXT, tree,
                 "the fan-out of each level, from the root down (default 4x4)", false),
    SEED_OPTION,
    WORKLOAD_OPTIONS,
    OTHER_OPTION("--hold-tokens", NULL, OPTION_FLAG, design.holds_tokens,
                 "remedy: stop anticipating before a token leaves its processor", false),
    OTHER_OPTION("--caution", NULL, OPTION_FLAG, design.is_cautious,
                 "remedy: do not anticipate a node whose events are often undone", false),
    COUNT_OPTION("--save-every", "K", design.save_every, 1, 1000000,
                 "remedy: save a node's state before every Kth event only (default 1)"),
    COUNT_OPTION("--ahead", "N", design.ahead, 0, 1000000000,
                 "the most events that a processor runs ahead of GVT (default 256)"),
    OTHER_OPTION("--one-engine", NULL, OPTION_FLAG, design.has_one_engine,
                 "one engine both manages and runs the nodes", false),
    COUNT_OPTION("--event-cycles", "N", design.event_cycles, 0, 1000000000,
                 "that the node engine takes for an event, beside its --work (default 300)"),
    COUNT_OPTION("--latency", "N", design.latency, 1, 10000,
                 "cycles, of a link and of the global bus (default 8)"),
    COUNT_OPTION("--buffer", "N", design.buffer, 8, 65536, "words, of a link (default 64)"),
    COUNT_OPTION("--memory-words", "N", design.memory_words, 256, 1 << 28,
                 "of each engine (default 4194304)"),
    MICROCODE_OPTION,
    OTHER_OPTION("--profile", NULL, OPTION_FLAG, shows_profile, "give the cycles of each routine",
                 false),
    OTHER_OPTION("--trace", "FILE", OPTION_TEXT, trace,
                 "write the micro-instructions as CSV, even if the run fails", false),
    COUNT_OPTION("--trace-from", "CYCLE", trace_from, 0, INT64_MAX, "its first cycle (default 0)"),
    COUNT_OPTION("--trace-rows", "N", trace_rows, 1, 10000000, "its most rows (default 10000)"),
};

static EosTrace *prepare_trace(Session *session) {
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    if (!arguments->trace && (arguments->trace_from > 0 || arguments->trace_rows > 0))
        arena_fail(arena, ERROR_USAGE, "--trace-from and --trace-rows need --trace");
    if (!arguments->trace)
        return NULL;
    if (is_hncc_path(arguments->trace) || has_suffix(arguments->trace, ".mic"))
        arena_fail(arena, ERROR_USAGE, "the trace is CSV, so '%s' is no name for it",
                   arguments->trace);
    session_check_output(session, arguments->trace);
    EosTrace *trace = NEW(arena, EosTrace);
    *trace = (EosTrace){text_make(arena), arguments->trace_from,
                        arguments->trace_rows > 0 ? arguments->trace_rows : USUAL_TRACE_ROWS};
    return trace;
}

static bool eos(Session *session, Error *error) {
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    EosJob job = {arguments->design, tree_parse(arena, arguments->tree ? arguments->tree : "4x4"),
                  .microcode = microcode_load(arena, arguments->microcode),
                  .trace = prepare_trace(session)};
    Simulation *simulation = simulation_load(session, &EOS_COMMAND);
    job.model = simulation->model;
    job.nesting = simulation->program ? hncc_model_nesting(arena, simulation->program) : NULL;
    simulation_equip(simulation, &job.options);
    EosResult result;
    Error cause;
    const bool is_done = eos_run(arena, &job, &result, &cause);
    if (job.trace &&
        !file_write(arguments->trace, job.trace->csv.data, job.trace->csv.length, error))
        return false;
    simulation_conclude(simulation, is_done ? NULL : &cause);
    if (arguments->json) {
        json_t *facts = eos_facts(arena, &job, &result, arguments->shows_profile);
        return session_print_json(session, simulation_add_facts(simulation, facts), error);
    }
    simulation_begin_report(simulation);
    eos_print(arena, &result);
    simulation_print_waits(simulation);
    if (arguments->shows_profile)
        eos_print_profile(arena, &result);
    return true;
}

const CliCommand EOS_COMMAND = {
    .name = "eos",
    .takes = TAKES_WORKLOAD,
    .summary = "Run a workload or an HNCC program on the modelled EOS machine",
    .example = "taico eos torus --lps 256 --tree 4x4 --profile",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = eos,
    .watches_for_stop = true,
};
