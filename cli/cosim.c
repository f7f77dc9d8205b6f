#include "cli/commands.h"
#include "cosim/engines.h"
#include "cosim/lockstep.h"
#include "support/bits.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const Option OPTIONS[] = {
    OTHER_OPTION("--sim", "verilator|icarus", OPTION_CHOICE, simulator,
                 "the Verilog simulator (default verilator)", false),
    COUNT_OPTION("--steps", "N", steps, 1, MAX_STEPS,
                 "clocks to compare (default: up to 100000, by the model's size)"),
    OTHER_OPTION("--vcd", "FILE", OPTION_TEXT, vcd, "write the waveform", false),
    OTHER_OPTION("--verilog", "DIR", OPTION_TEXT, verilog,
                 "check these files, such as an edited copy from 'taico verilog'", false),
    COUNT_OPTION("--replicas", "N", replicas, 1, VERILOG_MAX_REPLICAS,
                 "replicas in the circuit (default 1)"),
    SEED_OPTION,
    RNG_OPTION,
};

// A power of ten that takes a few seconds at most.
static uint64_t default_clocks(const Model *model, Simulator simulator, uint32_t replicas) {
    const double affordable = 1e9 / simulator_nanoseconds(simulator, model) / replicas;
    uint64_t clocks = 100000;
    while (clocks > 100 && (double)clocks > affordable)
        clocks /= 10;
    return clocks;
}

static json_t *result_json(const char *simulator, const LockstepResult *result) {
    const Mismatch *mismatch = &result->mismatch;
    json_t *first = NULL;
    if (result->has_mismatch) {
        first =
            json_pack("{s:I, s:i, s:o, s:o, s:o}", "clock", (json_int_t)mismatch->clock, "replica",
                      mismatch->replica, "subject", json_text(mismatch->subject), "circuit",
                      json_text(mismatch->circuit), "reference", json_text(mismatch->reference));
    }
    return json_pack("{s:s, s:I, s:i, s:o*}", "simulator", simulator, "cycles",
                     (json_int_t)result->clocks, "mismatches", result->has_mismatch, "mismatch",
                     first);
}

static bool report(Session *session, const char *simulator, const LockstepResult *result,
                   Error *error) {
    const Mismatch *mismatch = &result->mismatch;
    if (session->arguments.json &&
        !session_print_json(session, result_json(simulator, result), error))
        return false;
    if (result->has_mismatch) {
        return error_set(error, ERROR_FAILED,
                         "mismatch at clock %" PRIu64
                         ", replica %u: %s is %s in the circuit, but %s in the reference",
                         mismatch->clock, mismatch->replica, mismatch->subject, mismatch->circuit,
                         mismatch->reference);
    }
    session_clear_progress(session);
    if (!session->arguments.json) {
        printf("The circuit in %s and the reference agree on every state, variable, draw and\n"
               "counter in each of %s: 0 mismatches.\n",
               simulator, format_count(&session->arena, result->clocks, "clock"));
    }
    return true;
}

static bool run(Session *session, Error *error) {
    const Arguments *arguments = &session->arguments;
    session_check_output(session, arguments->vcd);
    const bool is_icarus = arguments->simulator && strcmp(arguments->simulator, "icarus") == 0;
    const Simulator simulator = is_icarus ? SIMULATOR_ICARUS : SIMULATOR_VERILATOR;
    const uint32_t replicas = max_u32((uint32_t)arguments->replicas, 1);
    const LockstepOptions options = {
        .simulator = simulator,
        .verilog = {session_rng(session), replicas},
        .own_verilog = arguments->verilog,
        .vcd = arguments->vcd,
        .seed = arguments->seed,
        .clocks = arguments->steps ? arguments->steps
                                   : default_clocks(session->model, simulator, replicas),
    };
    LockstepResult result;
    return lockstep_compare(session->model, &options, &session->monitor, &result, error) &&
           report(session, is_icarus ? "icarus" : "verilator", &result, error);
}

const CliCommand COSIM_COMMAND = {
    .name = "cosim",
    .summary = "Compare the circuit with the reference simulator at every clock",
    .example = "taico cosim examples/bus.taico --sim icarus --steps 1e4 --vcd bus.vcd",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .watches_for_stop = true,
};
