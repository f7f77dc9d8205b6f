#include "cli/commands.h"
#include "cli/program.h"
#include "models/pdes/model.h"

#include <stdio.h>
#include <string.h>

static bool describe_modules(Session *session, Error *error) {
    const Model *model = session->model;
    Arena *arena = &session->arena;
    const bool is_continuous = model->clocking.is_continuous;
    const uint32_t modules =
        model->elements.count - (strcmp(model->elements.items[0].name, "global") == 0);
    if (session->arguments.json) {
        json_t *object = json_pack("{s:i, s:i, s:i, s:s}", "modules", modules, "variables",
                                   model->variables.count, "measures", model->measures.count,
                                   "clock", is_continuous ? "continuous" : "discrete");
        return session_print_json(session, object, error);
    }
    printf("The model is valid: a %s of %s, %s and %s.\n", is_continuous ? "CTMC" : "DTMC",
           format_count(arena, modules, "module"),
           format_count(arena, model->variables.count, "variable"),
           format_count(arena, model->measures.count, "measure"));
    return true;
}

static bool check(Session *session, Error *error) {
    if (model_has_commands(session->model))
        return describe_modules(session, error);
    const Model *model = session->model->system;
    const uint32_t parts = model->network.parts.count;
    const char *clock = model->clocking.is_continuous ? "continuous" : "discrete";
    uint32_t states = 0;
    for (uint32_t i = 0; i < model->elements.count; i++)
        states += model->elements.items[i].state_count;
    if (session->arguments.json) {
        json_t *object =
            json_pack("{s:i, s:i, s:i, s:i, s:i, s:s}", "elements", model->elements.count, "states",
                      states, "variables", model->variables.count, "parts", parts, "measures",
                      model->measures.count, "clock", clock);
        return session_print_json(session, object, error);
    }
    Arena *arena = &session->arena;
    printf("The model is valid: ");
    if (model->elements.count > 0) {
        printf("%s, %s, %s, ", format_count(arena, model->elements.count, "element"),
               format_count(arena, states, "state"),
               format_count(arena, model->variables.count, "variable"));
    }
    if (parts > 0)
        printf("%s, ", format_count(arena, parts, "queueing part"));
    printf("%s, in %s time.\n", format_count(arena, model->measures.count, "measure"), clock);
    return true;
}

static bool check_hncc(Session *session, Error *error) {
    Arena *arena = &session->arena;
    const HnccCensus census = hncc_model_census(
        program_load(session, session->arguments.model.paths.items[0], pdes_model_new(arena)));
    if (session->arguments.json) {
        json_t *object = json_pack("{s:i, s:i, s:i}", "atoms", census.atoms, "sets", census.sets,
                                   "wires", census.wires);
        return session_print_json(session, object, error);
    }
    session_clear_progress(session);
    printf("The program is valid: %s in %s, with %s.\n", format_count(arena, census.atoms, "atom"),
           format_count(arena, census.sets, "set"), format_count(arena, census.wires, "wire"));
    return true;
}

const CliCommand CHECK_COMMAND = {
    .name = "check",
    .summary = "Parse and check a model",
    .example = "taico check examples/bus.taico -D N=16",
    .run = check,
    .run_hncc = check_hncc,
    .skips_simulation = true,
};
