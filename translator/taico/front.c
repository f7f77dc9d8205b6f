#include "translator/front.h"

#include "translator/model/clocking.h"
#include "translator/model/selection.h"
#include "translator/model/trials.h"
#include "translator/taico/elaborate.h"
#include "translator/taico/parse_model.h"
#include "translator/taico/resolve.h"

#include <string.h>

static void parse_files(Model *model, AstModel *tree) {
    for (uint32_t i = 0; i < model->files.count; i++)
        parse_file(&model->arena, tree, &model->files.items[i]);
    if (tree->families.count == 0)
        fail_at(&model->arena, (Place){&model->files.items[model->files.count - 1], 0},
                "the model has no element and no queueing part");
}

// Elements alone are in discrete time, and parts alone in continuous time, unless told otherwise.
static void settle_time(Arena *arena, AstModel *tree, const char *clock) {
    const AstFamily *element = NULL;
    const AstFamily *part = NULL;
    for (uint32_t i = tree->families.count; i-- > 0;)
        *(tree->families.items[i].part ? &part : &element) = &tree->families.items[i];
    if (!tree->time.text && element && part) {
        fail_at(arena, (element > part ? element : part)->name.place,
                "a model with both elements and queueing parts must say 'time discrete;' (weights "
                "are probabilities) or 'time continuous;' (weights are rates)");
    }
    if (!tree->time.text)
        tree->is_continuous = !element;
    if (!clock || tree->is_continuous == (strcmp(clock, "continuous") == 0))
        return;
    if (element) {
        arena_fail(arena, ERROR_USAGE,
                   "--clock %s is for models of queueing parts alone: the weights of element '%s' "
                   "are %s",
                   clock, element->name.text, tree->is_continuous ? "rates" : "probabilities");
    }
    tree->is_continuous = !tree->is_continuous;
}

void taico_load(Model *model, const ModelRequest *request) {
    Arena *arena = &model->arena;
    if (request->properties.count > 0 || request->initial)
        arena_fail(arena, ERROR_USAGE,
                   "--property and --initial are for PRISM models, whose names end in .pm, .sm or "
                   ".prism; a Taico model takes --measure");
    AstModel *tree = NEW(arena, AstModel);
    for (uint32_t i = 0; i < request->definitions.count; i++) {
        const char *text = request->definitions.items[i];
        parse_definitions(arena, tree, source_of(arena, DEFINITION_SOURCE, text));
    }
    parse_files(model, tree);
    tree->measures_every_state = tree->measures.count == 0;
    for (uint32_t i = 0; i < request->measures.count; i++) {
        const char *text = request->measures.items[i];
        parse_added_measure(arena, tree, source_of(arena, "<--measure>", text));
    }
    resolve_names(arena, tree);
    settle_time(arena, tree, request->clock);
    elaborate(model, tree, request->has_exact_times ? NO_TICK : request->tick);
    model_select_measures(model, &request->only);
    model_add_trials(model);
}
