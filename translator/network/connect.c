// Joins the parts, and refuses a network whose shape makes no sense.
#include "support/text.h"
#include "translator/network/analysis.h"

enum { MAX_LOOP_SHOWN = 12 };

// Walks back from a part that is in a loop or after one, by feeds that are not `is_placed`.
static _Noreturn void refuse_loop(Model *model, const bool *is_placed, uint32_t start) {
    Arena *arena = &model->arena;
    const Feed **arrived_by = NEW_ARRAY(arena, const Feed *, model->network.parts.count);
    uint32_t at = start;
    while (!arrived_by[at]) {
        const Feed *feed = model_part(model, at)->feeds.items;
        while (is_placed[feed->part])
            feed++;
        arrived_by[at] = feed;
        at = feed->part;
    }
    IdList loop = {0};
    for (uint32_t part = at; loop.count == 0 || part != at; part = arrived_by[part]->part)
        LIST_PUSH(arena, loop, part);
    Text text = text_make(arena);
    for (uint32_t i = 0; i < loop.count && i < MAX_LOOP_SHOWN; i++)
        text_printf(&text, "%s -> ",
                    model_part(model, loop.items[(loop.count - i) % loop.count])->name);
    fail_at(arena, *arrived_by[at]->place, "calls can go round a loop that has no queue: %s%s%s",
            text.data, loop.count > MAX_LOOP_SHOWN ? "... -> " : "", model_part(model, at)->name);
}

static IdList *readers_of_each(Model *model) {
    IdList *readers = NEW_ARRAY(&model->arena, IdList, model->network.parts.count);
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        for (uint32_t j = 0; j < part->feeds.count && part->kind != PART_QUEUE; j++)
            LIST_PUSH(&model->arena, readers[part->feeds.items[j].part], i);
    }
    return readers;
}

// Sorts the parts as if the queues had no feeds.
static void order_junctions(Model *model) {
    Network *network = &model->network;
    const uint32_t count = network->parts.count;
    const IdList *readers = readers_of_each(model);
    uint32_t *unplaced_feeds = NEW_ARRAY(&model->arena, uint32_t, count);
    bool *is_placed = NEW_ARRAY(&model->arena, bool, count);
    IdList order = {0};
    for (uint32_t i = 0; i < count; i++) {
        const Part *part = model_part(model, i);
        unplaced_feeds[i] = part->kind == PART_QUEUE ? 0 : part->feeds.count;
        if (unplaced_feeds[i] == 0)
            LIST_PUSH(&model->arena, order, i);
    }
    for (uint32_t at = 0; at < order.count; at++) {
        const uint32_t part = order.items[at];
        is_placed[part] = true;
        if (part_is_junction(model_part(model, part)))
            LIST_PUSH(&model->arena, network->junctions, part);
        for (uint32_t i = 0; i < readers[part].count; i++) {
            if (--unplaced_feeds[readers[part].items[i]] == 0)
                LIST_PUSH(&model->arena, order, readers[part].items[i]);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!is_placed[i])
            refuse_loop(model, is_placed, i);
    }
}

static void join_server(Model *model, uint32_t index) {
    Part *server = &model->network.parts.items[index];
    const Feed *feed = server->feeds.items;
    Part *from = &model->network.parts.items[feed->part];
    if (from->kind != PART_QUEUE) {
        fail_at(&model->arena, *feed->place,
                "server '%s' must take its calls from a queue, but '%s' is a %s; put a queue "
                "between them, with Max_length 0 if calls are not to wait",
                server->name, from->name, PART_KIND_NAMES[from->kind]);
    }
    if (server->feeds.count > 1) {
        fail_at(&model->arena, *feed[1].place,
                "server '%s' can take calls from one queue only; give that queue several sources "
                "instead",
                server->name);
    }
    server->worker.queue = feed->part;
    LIST_PUSH(&model->arena, from->queue.servers, index);
}

static void join_feed(Model *model, uint32_t index, const Feed *feed) {
    const Part *reader = model_part(model, index);
    const Part *from = model_part(model, feed->part);
    if (from->kind == PART_QUEUE) {
        fail_at(&model->arena, *feed->place,
                "only a server can take calls from queue '%s', but '%s' is a %s", from->name,
                reader->name, PART_KIND_NAMES[reader->kind]);
    }
    Outlet *outlet = &from->outlets.items[feed->outlet];
    const char *dot = outlet->name ? "." : "";
    const char *name = outlet->name ? outlet->name : "";
    if (outlet->reader == index) {
        fail_at(&model->arena, *feed->place, "'%s' names '%s%s%s' twice", reader->name, from->name,
                dot, name);
    }
    if (outlet->reader != NO_ID) {
        fail_at(&model->arena, *feed->place,
                "'%s%s%s' has two readers, '%s' and '%s', but only a queue may have several; split "
                "its calls with a branch",
                from->name, dot, name, model_part(model, outlet->reader)->name, reader->name);
    }
    outlet->reader = index;
}

void network_connect(Model *model) {
    order_junctions(model);
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        if (part->kind == PART_SERVER)
            join_server(model, i);
        for (uint32_t j = 0; j < part->feeds.count && part->kind != PART_SERVER; j++)
            join_feed(model, i, &part->feeds.items[j]);
    }
}
