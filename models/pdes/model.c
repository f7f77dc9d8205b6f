#include "models/pdes/model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TaicoModel *taico_model_new(void) {
    TaicoModel *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    model->kinds = pool_make(&model->arena, sizeof(TaicoKind),
                             offsetof(TaicoKind, holds_addresses) + sizeof(bool));
    model->kind_name_places = map_make(&model->arena);
    model->all_delay = INFINITY;
    return model;
}

void taico_model_free(TaicoModel *model) {
    if (model)
        arena_free(&model->arena);
    free(model);
}

static void release(void *model) {
    taico_model_free(model);
}

TaicoModel *pdes_model_new(Arena *arena) {
    TaicoModel *model = taico_model_new();
    arena_require(arena, model || error_out_of_memory(arena->error));
    return arena_own(arena, model, release);
}

// The arguments of any one call.
typedef struct {
    TaicoModel *model;
    const TaicoKind *kind;
    uint32_t count;
    const char *name;
    Channel link;
} Change;

static void make_change(void (*work)(void *), Change change) {
    TaicoModel *model = change.model;
    if (!model || model->error.kind != ERROR_NONE)
        return;
    model->is_sealed = false;
    arena_try(&model->arena, &model->error, work, &change);
}

// Equal names share a copy, so that equal kinds are one.
static const char *copy_of_name(TaicoModel *model, const char *name) {
    StringList *names = &model->kind_names;
    const uint32_t index = map_add(&model->kind_name_places, name, strlen(name), names->count);
    if (index == names->count)
        LIST_PUSH(&model->arena, *names, arena_copy(&model->arena, name, strlen(name)));
    return names->items[index];
}

static void add_processes(void *context) {
    const Change *change = context;
    TaicoModel *model = change->model;
    Arena *arena = &model->arena;
    if (!change->kind)
        arena_fail(arena, ERROR_FAILED, "taico_add was given no kind");
    if (change->kind->state_size > TAICO_MAX_BYTES)
        arena_fail(arena, ERROR_FAILED, "process %u has a state of more than %d bytes",
                   process_count(model), TAICO_MAX_BYTES);
    if (change->count > TAICO_MAX_PROCESSES - process_count(model))
        arena_fail(arena, ERROR_FAILED, "a model has at most %d processes", TAICO_MAX_PROCESSES);
    TaicoKind copy = *change->kind;
    copy.name = copy.name ? copy_of_name(model, copy.name) : NULL;
    const uint32_t kind = pool_intern(&model->kinds, &copy);
    if (kind >= TAICO_MAX_KINDS)
        arena_fail(arena, ERROR_FAILED, "a model has at most %d kinds of process", TAICO_MAX_KINDS);
    for (uint32_t i = 0; i < change->count; i++)
        LIST_PUSH(arena, model->kind_of, (uint16_t)kind);
}

TaicoId taico_add(TaicoModel *model, const TaicoKind *kind, uint32_t count) {
    const TaicoId first = model ? process_count(model) : 0;
    make_change(add_processes, (Change){model, kind, count, NULL, {0}});
    return first;
}

static void name_process(void *context) {
    const Change *change = context;
    TaicoModel *model = change->model;
    const TaicoId id = change->link.from;
    if (id >= process_count(model))
        arena_fail(&model->arena, ERROR_FAILED, "there is no process %u to name", id);
    while (model->names.count <= id)
        LIST_PUSH(&model->arena, model->names, NULL);
    model->names.items[id] = change->name ? arena_printf(&model->arena, "%s", change->name) : NULL;
}

void taico_name(TaicoModel *model, TaicoId process, const char *name) {
    make_change(name_process, (Change){model, .name = name, .link.from = process});
}

static void check_delay(Arena *arena, double delay) {
    if (!(delay >= 0) || isinf(delay))
        arena_fail(arena, ERROR_FAILED, "a least delay must be finite and 0 or more, not %g",
                   delay);
}

static void add_link(void *context) {
    const Change *change = context;
    TaicoModel *model = change->model;
    check_delay(&model->arena, change->link.least_delay);
    LIST_PUSH(&model->arena, model->links, change->link);
}

void taico_link(TaicoModel *model, TaicoId from, TaicoId to, double least_delay) {
    make_change(add_link, (Change){model, .link = {from, to, least_delay}});
}

static void link_all(void *context) {
    const Change *change = context;
    check_delay(&change->model->arena, change->link.least_delay);
    change->model->all_delay = fmin(change->model->all_delay, change->link.least_delay);
}

void taico_link_all(TaicoModel *model, double least_delay) {
    make_change(link_all, (Change){model, .link.least_delay = least_delay});
}

static int compare_links(const void *first, const void *second) {
    const Channel *a = first;
    const Channel *b = second;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (a->to != b->to)
        return a->to < b->to ? -1 : 1;
    return (a->least_delay > b->least_delay) - (a->least_delay < b->least_delay);
}

static void index_links(TaicoModel *model) {
    const uint32_t count = process_count(model);
    Channel *links = model->links.items;
    uint32_t kept = 0;
    if (model->links.count > 0)
        qsort(links, model->links.count, sizeof *links, compare_links);
    model->first_link = NEW_ARRAY(&model->arena, uint32_t, count + 1);
    for (uint32_t i = 0; i < model->links.count; i++) {
        const Channel link = links[i];
        if (link.from >= count || link.to >= count)
            arena_fail(&model->arena, ERROR_FAILED,
                       "there is a link from process %u to process %u, but only %u processes",
                       link.from, link.to, count);
        if (kept > 0 && links[kept - 1].from == link.from && links[kept - 1].to == link.to)
            continue;
        links[kept++] = link;
        model->first_link[link.from + 1]++;
    }
    model->links.count = kept;
    for (uint32_t i = 0; i < count; i++)
        model->first_link[i + 1] += model->first_link[i];
}

static void seal(void *context) {
    TaicoModel *model = context;
    if (process_count(model) == 0)
        arena_fail(&model->arena, ERROR_FAILED, "the model has no processes");
    index_links(model);
    model->shortest = (Channel){NO_ID, NO_ID, model->all_delay};
    for (uint32_t i = 0; i < model->links.count; i++) {
        const Channel link = model->links.items[i];
        model->has_loops |= link.from == link.to;
        if (link.from != link.to && link.least_delay < lookahead_of(model))
            model->shortest = link;
    }
    model->irreversible = NO_ID;
    for (TaicoId id = process_count(model); id-- > 0;) {
        if (kind_at(model, model->kind_of.items[id])->is_irreversible)
            model->irreversible = id;
        model->holds_addresses |= kind_at(model, model->kind_of.items[id])->holds_addresses;
    }
    model->is_sealed = true;
}

bool pdes_model_seal(TaicoModel *model, Error *error) {
    if (!model)
        return error_out_of_memory(error);
    model->failure.has_happened = false;
    if (model->error.kind != ERROR_NONE) {
        *error = model->error;
        return false;
    }
    return model->is_sealed || arena_try(&model->arena, error, seal, model);
}

const ProcessFailure *pdes_model_failure(const TaicoModel *model) {
    return model->failure.has_happened ? &model->failure : NULL;
}

ProcessName process_name(const TaicoModel *model, TaicoId id) {
    const char *own = id < model->names.count ? model->names.items[id] : NULL;
    const char *words = own ? own : kind_at(model, model->kind_of.items[id])->name;
    ProcessName name;
    snprintf(name.text, sizeof name.text, words ? "process %u (%.160s)" : "process %u", id, words);
    return name;
}
