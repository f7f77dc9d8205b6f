#include "models/pdes/bare.h"

#include "models/pdes/execute.h"
#include "models/pdes/history.h"
#include "models/pdes/output.h"
#include "models/pdes/sync/choice.h"

static void dismiss(void *worker) {
    arena_free(&((Worker *)worker)->arena);
}

Worker *bare_open(Arena *arena, TaicoModel *model, const TaicoOptions *options) {
    arena_require(arena, pdes_model_seal(model, arena->error));
    Kernel *kernel = NEW(arena, Kernel);
    *kernel = (Kernel){model, *options, .failure = &model->failure, .post.workers = 1};
    choice_fill_defaults(kernel);
    kernel->owners = NEW_ARRAY(arena, uint32_t, process_count(model));
    kernel->processes = NEW_ARRAY(arena, Process, process_count(model));
    for (TaicoId id = 0; id < process_count(model); id++) {
        Process *process = &kernel->processes[id];
        process_begin(kernel, id);
        process->state = arena_alloc(arena, kind_of(kernel, process)->state_size, 1);
    }
    Worker *worker = arena_own(arena, lines_alloc(arena, 1, sizeof *worker), dismiss);
    worker_begin(worker, kernel, 0);
    return worker;
}

static void hand_over(Worker *worker, const Record *record, Collect *collect, void *context) {
    for (Note *note = record->notes; note; note = history_free_note(worker, note)) {
        if (event_role(&note->letter) != ROLE_MEMORY)
            collect(context, &note->letter);
    }
}

void bare_start(Worker *worker, TaicoId id, Collect *collect, void *context) {
    Record record = {0};
    execute_start(worker, id, &record);
    hand_over(worker, &record, collect, context);
}

void bare_handle(Worker *worker, const Event *event, Collect *collect, void *context) {
    Record record = {0};
    execute_event(worker, event, SENDS_HELD, &record);
    hand_over(worker, &record, collect, context);
}

static void hold(void *worker, const Event *letter) {
    output_hold(worker, letter);
}

uint64_t bare_finish(Worker *worker) {
    const double last_time = execute_latest(worker).time;
    output_release(worker, NEVER);
    for (TaicoId id = 0; id < process_count(worker->kernel->model); id++) {
        Record record = {0};
        execute_finish(worker, id, last_time, &record);
        hand_over(worker, &record, hold, worker);
    }
    output_release(worker, NEVER);
    return worker->counts.digest;
}
