// Sets the parts of a site up.
#include "models/pdes/queues/parts.h"

#include "models/pdes/queues/routes.h"
#include "models/pdes/queues/waits.h"

static uint32_t offset_of(const Visit *visit, uint32_t part) {
    return visit->layout->parts[part].offset;
}

static void begin_queue(const Visit *visit, uint32_t part) {
    const Queue *queue = &model_part(visit->model, part)->queue;
    QueueRecord *record = EDIT_AT(visit, QueueRecord, offset_of(visit, part));
    *record = (QueueRecord){{.length.value = queue->initial, .initial = queue->initial},
                            .part = part,
                            .capacity = queue->capacity,
                            .waits = visit->layout->parts[part].waits,
                            .is_bounded = queue->is_bounded,
                            .blocks = queue->blocks};
    if (record->waits)
        record->wait_unit = waits_unit(visit->layout, part);
    uint32_t *link = &record->first_server;
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        const Worker *server = &model_part(visit->model, queue->servers.items[i])->worker;
        record->state.free_units += server->units - server->initial;
        *link = offset_of(visit, queue->servers.items[i]);
        link = &EDIT_AT(visit, WorkerRecord, *link)->next_server;
    }
}

static void begin_worker(const Visit *visit, uint32_t part) {
    const Part *own = model_part(visit->model, part);
    const Worker *worker = &own->worker;
    Way ways[MOST_WAYS];
    const uint32_t way_count = routes_list_ways(visit->layout, part, ways);
    WorkerRecord *record =
        taico_edit(visit->self, offset_of(visit, part), sizeof *record + way_count * sizeof *ways);
    record->state = (WorkerState){.busy.value = worker->initial,
                                  .paused_since = worker->enable == EXPR_FALSE ? 0 : -1};
    record->mean = worker->timing.is_fixed ? fixed_time(visit->layout, &worker->timing)
                                           : worker->timing.mean * visit->layout->scale;
    record->phases = worker->timing.phases;
    record->part = part;
    record->units = worker->units;
    record->queue = own->kind == PART_SERVER ? offset_of(visit, worker->queue) : 0;
    record->is_fixed = worker->timing.is_fixed;
    record->has_enable = worker->enable != EXPR_TRUE;
    record->routes_early = routes_early(visit->layout, part);
    record->way_count = (uint8_t)way_count;
    for (uint32_t i = 0; i < way_count; i++)
        record->ways[i] = ways[i];
}

void part_begin(const Visit *visit, uint32_t part) {
    (model_part(visit->model, part)->kind == PART_QUEUE ? begin_queue : begin_worker)(visit, part);
}

void part_start(const Visit *visit, uint32_t part) {
    const Part *own = model_part(visit->model, part);
    if (own->kind == PART_SOURCE)
        start_timer(visit, offset_of(visit, part), own->worker.type);
    for (uint32_t i = 0; own->kind == PART_SERVER && i < own->worker.initial; i++)
        start_timer(visit, offset_of(visit, part),
                    model_part(visit->model, own->worker.queue)->queue.initial_type);
}
