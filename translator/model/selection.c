#include "translator/model/selection.h"

#include "support/near.h"

#include <string.h>

static uint32_t measure_named(Model *model, const char *name) {
    Near near = near_start(name);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        if (strcmp(model->measures.items[i].name, name) == 0)
            return i;
        near_offer(&near, model->measures.items[i].name);
    }
    const char *percentile = strstr(name, ".wait_p");
    if (percentile)
        arena_fail(
            &model->arena, ERROR_USAGE,
            "--only: percentiles come with their mean, from --engine events --only %.*s.wait",
            (int)(percentile - name), name);
    arena_fail(&model->arena, ERROR_USAGE, "--only: the model has no measure '%s'%s", name,
               near_hint(&near));
}

typedef struct {
    Model *model;
    const Counter *old_counters;
    uint32_t *new_ids; // of the old counters, plus one; 0 for those not kept so far
} Sifter;

static uint32_t keep_counter(Sifter *sifter, uint32_t id, uint32_t measure) {
    Model *model = sifter->model;
    if (id != NO_ID && sifter->new_ids[id] == 0) {
        Counter counter = sifter->old_counters[id];
        counter.measure = measure;
        LIST_PUSH(&model->arena, model->counters, counter);
        sifter->new_ids[id] = model->counters.count;
    }
    return id == NO_ID ? NO_ID : sifter->new_ids[id] - 1;
}

static void keep_measures(Model *model, const bool *is_kept) {
    Sifter sifter = {model, model->counters.items,
                     NEW_ARRAY(&model->arena, uint32_t, model->counters.count)};
    uint32_t *positions = NEW_ARRAY(&model->arena, uint32_t, model->measures.count);
    uint32_t kept = 0;
    memset(&model->counters, 0, sizeof model->counters);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        Measure measure = model->measures.items[i];
        if (!is_kept[i])
            continue;
        for (uint32_t j = 0; j < measure.terms.count; j++) {
            Term *term = &measure.terms.items[j];
            term->counter = keep_counter(&sifter, term->counter, kept);
        }
        measure.divisor = keep_counter(&sifter, measure.divisor, kept);
        positions[i] = kept;
        model->measures.items[kept++] = measure;
    }
    model->measures.count = kept;
    model->clocking.counter = keep_counter(&sifter, model->clocking.counter, 0);
    for (uint32_t i = 0; i < model->watches.count; i++) {
        Watch *watch = &model->watches.items[i];
        watch->measure = positions[watch->measure];
        watch->offered = keep_counter(&sifter, watch->offered, watch->measure);
    }
}

// Whether measures were asked for, and none of them needs the long run.
static bool asks_only_of_the_start(const Model *model) {
    bool has_transient = false;
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        if (measure->is_asked && !measure_is_transient(measure))
            return false;
        has_transient |= measure->is_asked;
    }
    return has_transient;
}

void model_select_measures(Model *model, const StringList *names) {
    for (uint32_t i = 0; i < model->measures.count && names->count > 0; i++)
        model->measures.items[i].is_asked = false;
    for (uint32_t i = 0; i < names->count; i++)
        model->measures.items[measure_named(model, names->items[i])].is_asked = true;
    const bool skips_long_run = asks_only_of_the_start(model);
    if (names->count == 0 && !(skips_long_run && model->overload))
        return;
    if (names->count == 0) {
        const char *warning = "a queue is overloaded and never settles, so the measures of the "
                              "long run are left out";
        LIST_PUSH(&model->arena, model->warnings, warning);
    }
    if (skips_long_run) {
        model->overload = NULL;
        model->watches.count = 0;
        model->clocking.settling = 0;
    }
    bool *is_kept = NEW_ARRAY(&model->arena, bool, model->measures.count);
    for (uint32_t i = 0; i < model->measures.count; i++)
        is_kept[i] = model->measures.items[i].is_asked;
    // An overload would show in these.
    for (uint32_t i = 0; i < model->watches.count; i++)
        is_kept[model->watches.items[i].measure] = true;
    keep_measures(model, is_kept);
}
