#include "translator/model/trials.h"

#include "translator/model/copy.h"
#include "translator/model/limits.h"
#include "translator/model/measures.h"
#include "translator/model/path_trials.h"
#include "translator/model/referee.h"

#include <string.h>

// A transient measure's copy of the system.
typedef struct {
    uint32_t measure;
    uint32_t number;     // among the copies
    const ExprId *exprs; // its own for each of the system's; NULL if it is the original
} Copy;

typedef LIST(Copy) Copies;

static ExprId as_copied(Copy copy, ExprId id) {
    return copy.exprs ? copy.exprs[id] : id;
}

static void count_ratio(MeasureBuilder *builder, Measure *measure, ExprId counted, ExprId divisor) {
    measure_add_term(builder, measure, COUNTER_SUM, (Piece){counted, 1});
    measure->divisor = measure_counter(builder, COUNTER_SUM, divisor);
}

static ExprId count_paths(MeasureBuilder *builder, Measure *measure, Copy copy) {
    Query query = *measure_query(builder->model, measure);
    measure->copy = copy.number;
    query.keep = as_copied(copy, query.keep);
    query.goal = as_copied(copy, query.goal);
    query.value = as_copied(copy, query.value);
    return path_trials_add(builder, measure, &builder->model->commands.items[copy.number], query);
}

// Returns when the copy starts again.
static ExprId count_trials(MeasureBuilder *builder, Copy copy) {
    Model *model = builder->model;
    Measure *measure = &model->measures.items[copy.measure];
    const ExprId condition = as_copied(copy, measure->value);
    if (measure->property)
        return count_paths(builder, measure, copy);
    if (measure->kind == MEASURE_TIME_TO) {
        const ExprId waits = expr_unary(&model->exprs, OP_NOT, condition, measure->place);
        count_ratio(builder, measure, waits, condition);
        return condition;
    }
    const Verdict verdict = referee_add(model, measure, condition);
    measure->longest = verdict.longest;
    count_ratio(builder, measure, verdict.hits, verdict.ends);
    return verdict.restarts;
}

static void check_size(Model *model, const Model *system, const Measure *measure) {
    if (model->restarts.count <= MAX_TRANSIENT_MEASURES &&
        model->exprs.pool.count + system->exprs.pool.count <= MAX_EXPRESSIONS &&
        model->elements.count + system->elements.count <= 2 * MAX_ELEMENTS &&
        model->network.senders.count + system->network.senders.count <= 2 * MAX_SENDERS)
        return;
    fail_at(&model->arena, *measure->place,
            "each measure of paths takes a copy of the model, and this is one too many: the "
            "limit is %d, and fewer for a very large model; try --sweep",
            MAX_TRANSIENT_MEASURES);
}

// If no measure needs the long run, the first trials have the original.
static Copies add_copies(Model *model, const Model *system) {
    Copies copies = {0};
    for (uint32_t i = 0; i < model->measures.count && model->restarts.count == 0; i++) {
        if (!measure_is_transient(&model->measures.items[i]))
            LIST_PUSH(&model->arena, model->restarts, EXPR_FALSE);
    }
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        Copy copy = {i, model->restarts.count, NULL};
        if (!measure_is_transient(measure))
            continue;
        if (copy.number > 0) {
            check_size(model, system, measure);
            const char *suffix = arena_printf(&model->arena, " for %s", measure->name);
            copy.exprs = model_add_copy(model, system, suffix);
        }
        LIST_PUSH(&model->arena, model->restarts, EXPR_FALSE);
        LIST_PUSH(&model->arena, copies, copy);
    }
    return copies;
}

// The system is the start of each of the model's lists, which may have moved as they grew.
static void follow_lists(Model *system, const Model *model) {
    system->exprs.pool.items = model->exprs.pool.items;
    system->elements.items = model->elements.items;
    system->variables.items = model->variables.items;
    system->draws.items = model->draws.items;
    system->stream_keys.items = model->stream_keys.items;
    system->counters.items = model->counters.items;
    system->network.parts.items = model->network.parts.items;
    system->network.senders.items = model->network.senders.items;
    system->network.junctions.items = model->network.junctions.items;
    system->network.blocking_queues.items = model->network.blocking_queues.items;
    system->network.queues.items = model->network.queues.items;
}

static Model *set_system_aside(Model *model) {
    Model *system = NEW(&model->arena, Model);
    *system = *model;
    system->arena = (Arena){0};
    system->system = system;
    system->measures.items = NEW_ARRAY(&model->arena, Measure, model->measures.count);
    memcpy(system->measures.items, model->measures.items, model->measures.count * sizeof(Measure));
    if (model_has_commands(model)) {
        system->commands.items = NEW(&model->arena, Commands);
        *system->commands.items = *model->commands.items;
    }
    return system;
}

static bool has_transient_measure(const Model *model) {
    for (uint32_t i = 0; i < model->measures.count; i++) {
        if (measure_is_transient(&model->measures.items[i]))
            return true;
    }
    return false;
}

void model_add_trials(Model *model) {
    if (!has_transient_measure(model))
        return;
    Model *system = set_system_aside(model);
    const Copies copies = add_copies(model, system);
    MeasureBuilder builder = measure_builder(model);
    for (uint32_t i = 0; i < copies.count; i++) {
        const Copy copy = copies.items[i];
        const uint32_t known = model->counters.count;
        model->restarts.items[copy.number] = count_trials(&builder, copy);
        for (uint32_t counter = known; counter < model->counters.count; counter++)
            model->counters.items[counter].measure = copy.measure;
    }
    if (model_has_timeless_steps(model) && model->clocking.counter == NO_ID) {
        model->clocking.counter = measure_counter(&builder, COUNTER_SUM, EXPR_TRUE);
        model->counters.items[model->clocking.counter].measure = 0;
    }
    follow_lists(system, model);
    model->system = system;
}
