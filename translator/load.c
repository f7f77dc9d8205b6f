#include "translator/front.h"

typedef struct {
    const ModelRequest *request;
    Model *model;
} Loading;

static void load(void *context) {
    const Loading *loading = context;
    const ModelRequest *request = loading->request;
    Model *model = loading->model;
    Arena *arena = &model->arena;
    for (uint32_t i = 0; i < request->texts.count; i++) {
        const NamedText *file = &request->texts.items[i];
        LIST_PUSH(arena, model->files, *source_of(arena, file->name, file->contents));
    }
    for (uint32_t i = 0; i < request->paths.count; i++)
        LIST_PUSH(arena, model->files, *source_read(arena, request->paths.items[i]));
    if (model->files.count == 0)
        LIST_PUSH(arena, model->files, *source_of(arena, "<text>", ""));
    bool is_prism = false;
    for (uint32_t i = 0; i < model->files.count; i++)
        is_prism |= is_prism_file(model->files.items[i].name);
    (is_prism ? prism_load : taico_load)(model, request);
}

Model *model_load(const ModelRequest *request, Error *error) {
    Loading loading = {request, model_new(error)};
    if (!loading.model || arena_try(&loading.model->arena, error, load, &loading))
        return loading.model;
    if (has_prefix(error->place, DEFINITION_SOURCE))
        error->kind = ERROR_USAGE;
    model_free(loading.model);
    return NULL;
}

static void release(void *model) {
    model_free(model);
}

const Model *model_own(Arena *arena, Model *model) {
    return arena_own(arena, model, release);
}

const Model *model_load_into(Arena *arena, const ModelRequest *request) {
    return model_own(arena, model_load(request, arena->error));
}

ModelRequest request_with_definitions(Arena *arena, const ModelRequest *request,
                                      const StringList *definitions) {
    ModelRequest longer = *request;
    longer.definitions = (StringList){0};
    for (uint32_t i = 0; i < request->definitions.count; i++)
        LIST_PUSH(arena, longer.definitions, request->definitions.items[i]);
    for (uint32_t i = 0; i < definitions->count; i++)
        LIST_PUSH(arena, longer.definitions, definitions->items[i]);
    return longer;
}

ModelRequest request_with_texts(Arena *arena, const Model *model, ModelRequest request) {
    request.paths = (StringList){0};
    request.texts = (FileSet){0};
    for (uint32_t i = 0; i < model->files.count; i++) {
        const Source *file = &model->files.items[i];
        LIST_PUSH(arena, request.texts, ((NamedText){file->name, file->text}));
    }
    return request;
}
