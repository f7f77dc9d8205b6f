#include "cli/program.h"

static const double USUAL_TIMEOUT = 10;

bool program_is_named(Session *session, const CliCommand *command) {
    const ModelRequest *request = &session->arguments.model;
    bool is_named = false;
    for (uint32_t i = 0; i < request->paths.count; i++)
        is_named |= is_hncc_path(request->paths.items[i]);
    if (is_named && !command->run_hncc)
        arena_fail(&session->arena, ERROR_USAGE,
                   "'%s' takes no HNCC program; 'taico pdes' and 'taico eos' run one",
                   command->name);
    const uint32_t lists =
        request->measures.count + request->properties.count + request->only.count;
    const bool has_more = request->paths.count > 1 || lists > 0 || request->initial ||
                          request->clock || request->tick > 0;
    if (is_named && has_more)
        arena_fail(&session->arena, ERROR_USAGE,
                   "an HNCC program is one file, and of a model's options it takes only -D");
    return is_named;
}

const HnccProgram *program_translate(Session *session, const char *path) {
    return hncc_translate(&session->arena, path, &session->arguments.model.definitions,
                          &session->monitor);
}

HnccModel *program_load(Session *session, const char *path, TaicoModel *processes) {
    const Arguments *arguments = &session->arguments;
    FILE *output = arguments->json ? stderr : stdout;
    const HnccSetting setting = {arguments->seed,
                                 arguments->timeout > 0 ? arguments->timeout : USUAL_TIMEOUT,
                                 team_leads(session->team) ? output : NULL, &session->monitor};
    return hncc_model_make(&session->arena, program_translate(session, path), &setting, processes);
}
