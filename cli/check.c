#include "cli/commands.h"

#include <stdio.h>

static bool check(Session *session, Error *error) {
    const Model *model = session->model;
    uint32_t states = 0;
    for (uint32_t i = 0; i < model->elements.count; i++)
        states += model->elements.items[i].state_count;
    if (session->arguments.json) {
        json_t *object =
            json_pack("{s:i, s:i, s:i, s:i}", "elements", model->elements.count, "states", states,
                      "variables", model->variables.count, "measures", model->measures.count);
        return session_print_json(session, object, error);
    }
    Arena *arena = &session->arena;
    printf("The model is valid: %s, %s, %s, %s.\n",
           format_count(arena, model->elements.count, "element"),
           format_count(arena, states, "state"),
           format_count(arena, model->variables.count, "variable"),
           format_count(arena, model->measures.count, "measure"));
    return true;
}

const CliCommand CHECK_COMMAND = {
    .name = "check",
    .summary = "Parse and check a model",
    .example = "taico check examples/bus.taico -D N=16",
    .run = check,
};
