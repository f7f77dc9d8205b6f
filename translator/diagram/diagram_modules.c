// Each module is a box with its variables, joined to the actions on which it synchronises.
#include "translator/diagram/diagram.h"

#include <inttypes.h>
#include <string.h>

static const char *title_of(Arena *arena, const Model *model, const Element *module) {
    enum { MOST_SHOWN = 8 };
    Text title = text_make(arena);
    text_add(&title, module->name);
    for (uint32_t i = 0; i < module->variable_count && i < MOST_SHOWN; i++) {
        const Variable *variable = &model->variables.items[module->first_variable + i];
        if (variable->is_boolean)
            text_printf(&title, "\n%s : bool", variable->name);
        else
            text_printf(&title, "\n%s : %" PRId64 "..%" PRId64, variable->name, variable->low,
                        variable->high);
    }
    if (module->variable_count > MOST_SHOWN)
        text_printf(&title, "\nand %u more", module->variable_count - MOST_SHOWN);
    return title.data;
}

static uint32_t number_of(Map *names, const char *name) {
    return map_add(names, name, strlen(name), names->pool.count);
}

void diagram_add_modules(Diagram *diagram, const Model *model) {
    Arena *arena = diagram->text.arena;
    const Commands *commands = model->commands.items;
    Map modules = map_make(arena);
    Map actions = map_make(arena);
    for (uint32_t i = 0; i < model->elements.count; i++) {
        const Element *module = &model->elements.items[i];
        diagram_add(diagram, arena_printf(arena, "m%u", number_of(&modules, module->name)),
                    "shape=box", title_of(arena, model, module));
    }
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        const Transition *transition = &commands->transitions.items[i];
        if (transition->bundles.count == 1)
            continue;
        const char *action = arena_printf(arena, "a%u", number_of(&actions, transition->action));
        diagram_add(diagram, action, "fillcolor=white",
                    transition->action[0] ? transition->action : "(hidden)");
        for (uint32_t j = 0; j < transition->bundles.count; j++) {
            const uint32_t module =
                number_of(&modules, transition_bundle(commands, transition, j)->module);
            const char *edge = j == 0 ? arena_printf(arena, "m%u -> %s", module, action)
                                      : arena_printf(arena, "%s -> m%u", action, module);
            diagram_add(diagram, edge, "dir=none", "");
        }
    }
}
