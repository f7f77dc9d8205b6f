#include "translator/network/reach.h"

typedef struct {
    const Model *model;
    Arena *arena;
    bool *is_reached;
    IdList pending;
} Spread;

static void visit(Spread *spread, uint32_t part) {
    if (part == NO_ID || spread->is_reached[part])
        return;
    spread->is_reached[part] = true;
    LIST_PUSH(spread->arena, spread->pending, part);
}

static void visit_downstream(Spread *spread, const Part *part) {
    for (uint32_t i = 0; i < part->outlets.count; i++)
        visit(spread, part->outlets.items[i].reader);
    for (uint32_t i = 0; i < part->queue.servers.count; i++)
        visit(spread, part->queue.servers.items[i]);
}

static void visit_upstream(Spread *spread, const Part *part) {
    if (part->kind == PART_SERVER)
        visit(spread, part->worker.queue);
    for (uint32_t i = 0; i < part->queue.senders.count; i++) {
        const Sender *sender = &spread->model->network.senders.items[part->queue.senders.items[i]];
        if (model_part(spread->model, sender->part)->kind == PART_SERVER)
            visit(spread, sender->part);
    }
}

const bool *parts_reached(Arena *arena, const Model *model,
                          bool (*is_start)(const Model *, const Part *), Reach reach) {
    Spread spread = {model, arena, NEW_ARRAY(arena, bool, model->network.parts.count), {0}};
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        if (is_start(model, model_part(model, i)))
            visit(&spread, i);
    }
    while (spread.pending.count > 0) {
        const Part *part = model_part(model, spread.pending.items[--spread.pending.count]);
        visit_downstream(&spread, part);
        if (reach == BY_INFLUENCE)
            visit_upstream(&spread, part);
    }
    return spread.is_reached;
}
