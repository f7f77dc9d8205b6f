#include "cli/commands.h"
#include "cli/export.h"
#include "cli/program.h"
#include "translator/vector/write_c.h"

static const Option OPTIONS[] = {OUTPUT_OPTION};

static FileSet write_c(Session *session, const Circuit *circuit) {
    const VectorProgram program = vector_program(&session->arena, circuit);
    return vector_write_c(&session->arena, &program, true);
}

static bool run(Session *session, Error *error) {
    static const Exporter EXPORTER = {write_c, NULL, "the model's step is in model.c"};
    return export_files(session, &EXPORTER, error);
}

static bool run_hncc(Session *session, Error *error) {
    const HnccProgram *program =
        program_translate(session, session->arguments.model.paths.items[0]);
    return export_set(session, &program->files, "the program is in " HNCC_GENERATED, error);
}

const CliCommand C_COMMAND = {
    .name = "c",
    .summary = "Write the C that taico compiles for a model or an HNCC program",
    .example = "taico c examples/bus.taico -o out/c",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .run_hncc = run_hncc,
};
