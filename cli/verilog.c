#include "cli/commands.h"
#include "cli/export.h"
#include "support/bits.h"
#include "translator/verilog/design.h"

static const Option OPTIONS[] = {
    OUTPUT_OPTION,
    COUNT_OPTION("--replicas", "N", replicas, 1, VERILOG_MAX_REPLICAS,
                 "the default of the parameter REPLICAS (default 1)"),
    SEED_OPTION,
    RNG_OPTION,
};

static FileSet write_verilog(Session *session, const Circuit *circuit) {
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    const VerilogOptions options = {session_rng(session),
                                    max_u32((uint32_t)arguments->replicas, 1)};
    FileSet files = verilog_design(arena, circuit, options).files;
    const char *seeds = verilog_seeds(arena, circuit->model, arguments->seed, options.replicas);
    LIST_PUSH(arena, files, ((NamedText){"seeds.hex", seeds}));
    return files;
}

static bool run(Session *session, Error *error) {
    static const Exporter EXPORTER = {write_verilog, verilog_remove_stale,
                                      "the top module is taico_top"};
    return export_files(session, &EXPORTER, error);
}

const CliCommand VERILOG_COMMAND = {
    .name = "verilog",
    .summary = "Write the model's circuit as self-contained Verilog-2005",
    .example = "taico verilog examples/bus.taico -o out/verilog",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
