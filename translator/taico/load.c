#include "translator/taico/load.h"

#include "translator/taico/elaborate.h"
#include "translator/taico/parse_model.h"
#include "translator/taico/resolve.h"

#include <string.h>

static const char DEFINITION_SOURCE[] = "<-D>";

typedef struct {
    const ModelRequest *request;
    Model *model;
} Loading;

static const Source *source_of(Arena *arena, const char *name, const char *text) {
    return source_decode(arena, name, text, strlen(text));
}

static void parse_files(Arena *arena, const ModelRequest *request, AstModel *tree) {
    const Source *source = source_of(arena, "<text>", request->text ? request->text : "");
    parse_file(arena, tree, source);
    for (uint32_t i = 0; i < request->paths.count; i++) {
        source = source_read(arena, request->paths.items[i]);
        parse_file(arena, tree, source);
    }
    if (tree->families.count == 0)
        fail_at(arena, (Place){source, 0}, "the model has no element");
}

static void load(void *context) {
    const Loading *loading = context;
    const ModelRequest *request = loading->request;
    Arena *arena = &loading->model->arena;
    AstModel *tree = NEW(arena, AstModel);
    for (uint32_t i = 0; i < request->definitions.count; i++) {
        const char *text = request->definitions.items[i];
        parse_definitions(arena, tree, source_of(arena, DEFINITION_SOURCE, text));
    }
    parse_files(arena, request, tree);
    tree->measures_every_state = tree->measures.count == 0;
    for (uint32_t i = 0; i < request->measures.count; i++) {
        const char *text = request->measures.items[i];
        parse_added_measure(arena, tree, source_of(arena, "<--measure>", text));
    }
    resolve_names(arena, tree);
    elaborate(loading->model, tree);
}

Model *model_load(const ModelRequest *request, Error *error) {
    Loading loading = {request, model_new(error)};
    if (!loading.model || arena_try(&loading.model->arena, error, load, &loading))
        return loading.model;
    if (strncmp(error->place, DEFINITION_SOURCE, strlen(DEFINITION_SOURCE)) == 0)
        error->kind = ERROR_USAGE;
    model_free(loading.model);
    return NULL;
}
