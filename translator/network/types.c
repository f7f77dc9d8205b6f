// Follows the call types through the network: forwards, to see which can come where, and
// backwards, to see where their difference still matters.
#include "translator/model/limits.h"
#include "translator/network/analysis.h"

#include <string.h>

enum { TYPE_COUNT = MAX_CALL_TYPES + 1 };

// The parts that have something new to pass on.
typedef struct {
    Model *model;
    Part *parts;
    IdList pending;
    bool *is_pending;
} Tracer;

static void mark(Tracer *tracer, uint32_t part) {
    if (!tracer->is_pending[part])
        LIST_PUSH(&tracer->model->arena, tracer->pending, part);
    tracer->is_pending[part] = true;
}

static uint32_t next_marked(Tracer *tracer) {
    if (tracer->pending.count == 0)
        return NO_ID;
    const uint32_t part = tracer->pending.items[--tracer->pending.count];
    tracer->is_pending[part] = false;
    return part;
}

static void add_types(Tracer *tracer, uint32_t part, TypeSet types) {
    if (part == NO_ID || (types & ~tracer->parts[part].types) == 0)
        return;
    tracer->parts[part].types |= types;
    mark(tracer, part);
}

static void spread_types(Tracer *tracer) {
    for (uint32_t i = 0; i < tracer->model->network.parts.count; i++) {
        const Part *part = &tracer->parts[i];
        if (part->kind == PART_SOURCE)
            add_types(tracer, i, (TypeSet)1 << part->worker.type);
        if (part->queue.initial > 0)
            add_types(tracer, i, (TypeSet)1 << part->queue.initial_type);
    }
    for (uint32_t at = 0; (at = next_marked(tracer)) != NO_ID;) {
        const Part *part = &tracer->parts[at];
        for (uint32_t i = 0; i < part->outlets.count; i++)
            add_types(tracer, part->outlets.items[i].reader,
                      part->types & part->outlets.items[i].takes);
        for (uint32_t i = 0; i < part->queue.servers.count; i++)
            add_types(tracer, part->queue.servers.items[i], part->types);
    }
}

static void check_branch(Model *model, const Part *branch) {
    TypeSet untaken = branch->types;
    for (uint32_t i = 0; i < branch->outlets.count; i++)
        untaken &= ~branch->outlets.items[i].takes;
    if (untaken == 0)
        return;
    if (lowest_type(untaken) == NO_TYPE) {
        fail_at(&model->arena, *branch->place,
                "calls with no type can reach branch '%s', which goes by type; give a Call_type to "
                "each source, and to each queue with Initial calls",
                branch->name);
    }
    fail_at(&model->arena, *branch->place,
            "calls of type '%s' can reach branch '%s', but none of its outputs takes them",
            model->network.type_names.items[lowest_type(untaken)], branch->name);
}

// Splits the part's classes wherever `other` tells two types apart. A class is known by its lowest
// type.
static void refine(Tracer *tracer, uint32_t index, const uint8_t *other) {
    Part *part = &tracer->parts[index];
    if (!part->classes) {
        part->classes = NEW_ARRAY(&tracer->model->arena, uint8_t, TYPE_COUNT);
        mark(tracer, index);
    }
    uint8_t refined[TYPE_COUNT] = {0};
    for (uint32_t type = 0; type < tracer->model->network.type_names.count; type++) {
        uint8_t first = 0;
        while (part->classes[first] != part->classes[type] || other[first] != other[type])
            first++;
        refined[type] = first;
    }
    if (memcmp(part->classes, refined, sizeof refined) != 0)
        mark(tracer, index);
    memcpy(part->classes, refined, sizeof refined);
}

// The types that take one outlet are a class.
static void classify_by_outlet(Tracer *tracer, uint32_t index) {
    const Part *branch = &tracer->parts[index];
    uint8_t classes[TYPE_COUNT] = {0};
    for (uint32_t type = 0; type < TYPE_COUNT; type++) {
        const uint32_t outlet = outlet_for_type(branch, type);
        if (outlet != NO_ID)
            classes[type] = (uint8_t)lowest_type(branch->outlets.items[outlet].takes);
    }
    refine(tracer, index, classes);
}

static void spread_classes(Tracer *tracer) {
    for (uint32_t i = 0; i < tracer->model->network.parts.count; i++) {
        if (!tracer->parts[i].fork.is_by_type)
            continue;
        check_branch(tracer->model, &tracer->parts[i]);
        classify_by_outlet(tracer, i);
    }
    for (uint32_t at = 0; (at = next_marked(tracer)) != NO_ID;) {
        const Part *part = &tracer->parts[at];
        for (uint32_t i = 0; i < part->feeds.count; i++)
            refine(tracer, part->feeds.items[i].part, part->classes);
    }
}

static bool has_several_classes(const Part *part) {
    for (uint32_t type = 0; part->classes && type < TYPE_COUNT; type++) {
        if (part->types >> type & 1 &&
            part->classes[type] != part->classes[lowest_type(part->types)])
            return true;
    }
    return false;
}

void network_trace_types(Model *model) {
    const uint32_t count = model->network.parts.count;
    Tracer tracer = {.model = model,
                     .parts = model->network.parts.items,
                     .is_pending = NEW_ARRAY(&model->arena, bool, count)};
    spread_types(&tracer);
    spread_classes(&tracer);
    for (uint32_t i = 0; i < count; i++) {
        Part *part = &tracer.parts[i];
        part->queue.keeps_order = part->kind == PART_QUEUE && has_several_classes(part);
    }
}
