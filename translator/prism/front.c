#include "translator/front.h"

#include "translator/model/clocking.h"
#include "translator/model/transitions.h"
#include "translator/model/trials.h"
#include "translator/prism/elaborator.h"
#include "translator/prism/parse.h"

#include <string.h>
#include <strings.h>

static const char *const MODEL_ENDINGS[] = {".pm", ".sm", ".prism", ".nm", NULL};
static const char *const PROPERTY_ENDINGS[] = {".pctl", ".csl", ".props", ".prop", NULL};
static const char *const TAICO_ENDINGS[] = {".taico", NULL};

static bool ends_in(const char *name, const char *const *endings) {
    const char *dot = strrchr(name, '.');
    while (dot && *endings && strcasecmp(dot, *endings) != 0)
        endings++;
    return dot && *endings;
}

bool is_prism_file(const char *name) {
    return ends_in(name, MODEL_ENDINGS) || ends_in(name, PROPERTY_ENDINGS);
}

static const Source *model_file(Model *model) {
    const Source *found = NULL;
    for (const Source *file = model->files.items; file < model->files.items + model->files.count;
         file++) {
        const bool is_model = ends_in(file->name, MODEL_ENDINGS);
        if (ends_in(file->name, TAICO_ENDINGS) || (is_model && found))
            arena_fail(&model->arena, ERROR_USAGE,
                       "a PRISM model is one file, with any files of properties; '%s' is neither",
                       file->name);
        found = is_model ? file : found;
    }
    if (!found)
        arena_fail(&model->arena, ERROR_USAGE,
                   "properties need a PRISM model, whose name ends in .pm, .sm or .prism");
    return found;
}

static PrismTree *parse(Model *model, const ModelRequest *request) {
    Arena *arena = &model->arena;
    PrismTree *tree = NEW(arena, PrismTree);
    const Source *main_file = model_file(model);
    for (uint32_t i = 0; i < request->definitions.count; i++)
        prism_parse_definitions(arena, tree,
                                source_of(arena, DEFINITION_SOURCE, request->definitions.items[i]));
    prism_parse_model(arena, tree, main_file);
    for (uint32_t i = 0; i < model->files.count; i++) {
        if (&model->files.items[i] != main_file)
            prism_parse_properties(arena, tree, &model->files.items[i]);
    }
    for (uint32_t i = 0; i < request->properties.count; i++)
        prism_parse_property(arena, tree,
                             source_of(arena, "<--property>", request->properties.items[i]),
                             i == 0 ? "result" : arena_printf(arena, "result%u", i + 1));
    return tree;
}

static void refuse_other_options(Arena *arena, const ModelRequest *request, const PrismTree *tree) {
    if (request->measures.count > 0)
        arena_fail(
            arena, ERROR_USAGE,
            "--measure is for Taico models; a PRISM model takes --property, as in 'S=? [ x=1 ]'");
    if (request->tick > 0 ||
        (request->clock && tree->is_continuous != (strcmp(request->clock, "continuous") == 0)))
        arena_fail(arena, ERROR_USAGE,
                   "--clock and --tick are for Taico models; this one is a '%s'", tree->type.text);
}

// A value that was given is checked, whether or not anything reads it.
static void check_definitions(Elaborator *elaborator) {
    for (uint32_t i = 0; i < elaborator->meanings.count; i++) {
        Meaning *meaning = &elaborator->meanings.items[i];
        if (meaning->given)
            value_of_meaning(elaborator, meaning, &meaning->given->place);
    }
}

void prism_load(Model *model, const ModelRequest *request) {
    Arena *arena = &model->arena;
    PrismTree *tree = parse(model, request);
    const Syntax *narrowing =
        request->initial
            ? prism_parse_condition(arena, tree, source_of(arena, "<--initial>", request->initial))
            : NULL;
    refuse_other_options(arena, request, tree);
    model->exprs = exprs_make(arena);
    model->clocking = clocking_start(tree->is_continuous);
    Elaborator elaborator = {arena,
                             model,
                             &model->exprs,
                             tree,
                             .names = map_make(arena),
                             .labels = map_make(arena),
                             .module_names = map_make(arena),
                             .actions = map_make(arena),
                             .scope = NO_ID,
                             .facts = facts_make(arena, &model->exprs)};
    declare_names(&elaborator);
    elaborate_variables(&elaborator);
    check_definitions(&elaborator);
    elaborate_start(&elaborator, narrowing, !request->skips_simulation);
    elaborate_system(&elaborator);
    if (!request->skips_simulation)
        transitions_give_draws(model);
    elaborate_properties(&elaborator, request);
    if (!request->skips_simulation)
        model_add_trials(model);
}
