#include "cli/commands.h"
#include "cli/export.h"
#include "translator/vector/write_c.h"

static const Option OPTIONS[] = {OUTPUT_OPTION};

static FileSet write_c(Session *session, const Circuit *circuit) {
    const VectorProgram program = vector_program(&session->arena, circuit);
    const FileSet files = vector_write_c(&session->arena, &program);
    if (!file_set_write(&files, session->arguments.output, session->arena.error))
        arena_escape(&session->arena);
    return files;
}

static bool run(Session *session, Error *error) {
    return export_files(session, write_c, "the model's step is in model.c", error);
}

const CliCommand C_COMMAND = {
    .name = "c",
    .summary = "Write the vector C that the native engine compiles",
    .example = "taico c examples/bus.taico -o out/c",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
