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
            if (search->parts[from].kind >= PART_BRANCH)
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
    if (queue->blocks && queue->is_bounded)
        find_origins(search, index);
    queue->blocks = false;
    for (uint32_t i = 0; i < search->origins[index].count; i++) {
        Part *origin = &search->parts[search->origins[index].items[i]];
        if (origin->kind != PART_SERVER)
            continue;
        queue->blocks = origin->worker.can_block = true;
        LIST_PUSH(&search->model->arena, search->blockers[origin->worker.queue], index);
    }
}

static void place(Search *search, uint32_t queue) {
    Network *network = &search->model->network;
    search->progress[queue] = PLACED;
    search->parts[queue].queue.turn = network->queues.count;
    LIST_PUSH(&search->model->arena, network->queues, queue);
}

// Depth first, with a path of its own, since a chain may be too long for the stack.
static void place_after_blockers(Search *search, uint32_t first) {
    IdList path = {0};
    LIST_PUSH(&search->model->arena, path, first);
    while (path.count > 0) {
        const uint32_t queue = path.items[path.count - 1];
        IdList *blockers = &search->blockers[queue];
        search->progress[queue] = ON_PATH;
        if (blockers->count == 0) {
            place(search, path.items[--path.count]);
            continue;
        }
        const uint32_t next = blockers->items[--blockers->count];
        search->model->network.has_blocking_loop |= search->progress[next] == ON_PATH;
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
                     .progress = NEW_ARRAY(arena, Progress, count)};
    for (uint32_t i = 0; i < count; i++)
        find_blocked(&search, i);
    for (uint32_t i = 0; i < count; i++) {
        if (search.parts[i].queue.blocks && search.progress[i] == UNSEEN)
            place_after_blockers(&search, i);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (search.parts[i].kind == PART_QUEUE && search.progress[i] == UNSEEN)
            place(&search, i);
    }
    return search.origins;
}
