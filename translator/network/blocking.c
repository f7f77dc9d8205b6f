// A queue that accepts a held call frees a unit, which makes room in the queue before it. So that
// such a chain runs within one step, the queues decide from the end of the network to its start.
#include "translator/model/limits.h"
#include "translator/network/analysis.h"

typedef enum { UNSEEN, ON_PATH, PLACED } Progress;

typedef struct {
    Model *model;
    Part *parts;
    IdList *origins;
    IdList *blockers;  // of each queue: those that can block its servers
    uint32_t *seen_by; // of each part: 1 + the last queue whose search reached it
    uint64_t work;
    Progress *progress;
    bool *is_late;
} Search;

static void find_origins(Search *search, uint32_t queue) {
    Arena *arena = &search->model->arena;
    IdList pending = {0};
    LIST_PUSH(arena, pending, queue);
    while (pending.count > 0) {
        const Part *part = &search->parts[pending.items[--pending.count]];
        search->work += part->feeds.count;
        for (uint32_t i = 0; i < part->feeds.count; i++) {
            const uint32_t from = part->feeds.items[i].part;
            if (search->seen_by[from] == queue + 1)
                continue;
            search->seen_by[from] = queue + 1;
            if (part_is_junction(&search->parts[from]))
                LIST_PUSH(arena, pending, from);
            else
                LIST_PUSH(arena, search->origins[queue], from);
        }
    }
    if (search->work > MAX_WORK) {
        fail_at(arena, *search->parts[queue].place,
                "finding what each queue can block takes more than the limit of %d operations",
                MAX_WORK);
    }
}

static void find_blocked(Search *search, uint32_t index) {
    Queue *queue = &search->parts[index].queue;
    if (queue->asks_to_block && queue->is_bounded)
        find_origins(search, index);
    for (uint32_t i = 0; i < search->origins[index].count; i++) {
        Part *origin = &search->parts[search->origins[index].items[i]];
        if (origin->kind != PART_SERVER)
            continue;
        queue->blocks = origin->worker.can_block = true;
        LIST_PUSH(&search->model->arena, search->blockers[origin->worker.queue], index);
    }
}

// Depth first, with a path of its own, since a chain may be too long for the stack.
static void place_after_blockers(Search *search, uint32_t first) {
    Network *network = &search->model->network;
    IdList path = {0};
    LIST_PUSH(&search->model->arena, path, first);
    while (path.count > 0) {
        const uint32_t queue = path.items[path.count - 1];
        IdList *blockers = &search->blockers[queue];
        search->progress[queue] = ON_PATH;
        if (blockers->count == 0) {
            search->progress[queue] = PLACED;
            LIST_PUSH(&search->model->arena, network->blocking_queues, path.items[--path.count]);
            network->late_queues += search->is_late[queue];
            continue;
        }
        const uint32_t next = blockers->items[--blockers->count];
        search->is_late[queue] |= search->progress[next] == ON_PATH;
        if (search->progress[next] == UNSEEN)
            LIST_PUSH(&search->model->arena, path, next);
    }
}

const IdList *network_find_blocking(Model *model) {
    Arena *arena = &model->arena;
    const uint32_t count = model->network.parts.count;
    Search search = {.model = model,
                     .parts = model->network.parts.items,
                     .origins = NEW_ARRAY(arena, IdList, count),
                     .blockers = NEW_ARRAY(arena, IdList, count),
                     .seen_by = NEW_ARRAY(arena, uint32_t, count),
                     .progress = NEW_ARRAY(arena, Progress, count),
                     .is_late = NEW_ARRAY(arena, bool, count)};
    for (uint32_t i = 0; i < count; i++)
        find_blocked(&search, i);
    for (uint32_t i = 0; i < count; i++) {
        if (search.parts[i].queue.blocks && search.progress[i] == UNSEEN)
            place_after_blockers(&search, i);
    }
    return search.origins;
}

static void give_turn(Model *model, uint32_t queue) {
    model->network.parts.items[queue].queue.turn = model->network.queues.count;
    LIST_PUSH(&model->arena, model->network.queues, queue);
}

// In continuous time a call that comes by chance is the step's only cause. It has come before the
// chain that it sets off can make room. Any other call may find room that an unrelated one left.
static bool decides_first(const Model *model, const Part *queue, bool is_continuous) {
    if (!is_continuous || queue->tracks.count != 1 || queue->tracks.items[0] != 0)
        return false;
    return !model_part(model, model->network.senders.items[0].part)->worker.timing.is_fixed;
}

static void give_turns_to_others(Model *model, bool is_continuous, bool those_first) {
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        if (part->kind == PART_QUEUE && !part->queue.blocks &&
            decides_first(model, part, is_continuous) == those_first)
            give_turn(model, i);
    }
}

void network_order_queues(Model *model, bool is_continuous) {
    give_turns_to_others(model, is_continuous, true);
    for (uint32_t i = 0; i < model->network.blocking_queues.count; i++)
        give_turn(model, model->network.blocking_queues.items[i]);
    give_turns_to_others(model, is_continuous, false);
}
