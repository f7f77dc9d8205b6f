#include "models/pdes/history.h"

#include "models/pdes/execute.h"

enum { FETCH_AHEAD = 8 };

void history_save_memory(TaicoProcess *self, size_t offset, size_t size) {
    enum { RECENT = 8 };
    const Note *note = self->record->notes;
    for (int i = 0; note && i < RECENT; i++, note = note->older) {
        if (note->letter.stamp == event_stamp(offset, ROLE_MEMORY) && note->letter.size >= size)
            return;
    }
    const Event header = {.stamp = event_stamp(offset, ROLE_MEMORY), .size = (uint32_t)size};
    history_add_note(self, &header, self->process->memory->bytes + offset);
}

void history_execute(Worker *worker, Event *event, Sending sending) {
    History *history = &worker->history;
    const Process *process = process_at(worker, event->target);
    const size_t state_size = kind_of(worker->kernel, process)->state_size;
    const size_t size = sizeof(Record) + state_size;
    Record *record = blocks_take(&worker->blocks, size);
    *record = (Record){.event = event,
                       .instant = event_instant(event),
                       .bytes = size + event_bytes(event),
                       .state_size = (uint32_t)state_size,
                       .sending = sending,
                       .before = process->progress};
    if (state_size > 0)
        memcpy(record->state, process->state, state_size);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the list does hold pointers
    LIST_PUSH(&worker->arena, history->records, record);
    execute_event(worker, event, sending, record);
    history->bytes += record->bytes;
    worker->counts.peak_memory = max_u64(worker->counts.peak_memory, history->bytes);
}

Note *history_free_note(Worker *worker, Note *note) {
    Note *older = note->older;
    blocks_give(&worker->blocks, note, note_bytes(&note->letter));
    return older;
}

void history_undo(Worker *worker, Record *record) {
    Process *process = process_at(worker, record->event->target);
    for (Note *note = record->notes; note; note = history_free_note(worker, note)) {
        const Event *letter = &note->letter;
        if (event_role(letter) == ROLE_MEMORY) {
            memcpy(process->memory->bytes + (letter->stamp >> ROLE_BITS), event_data(letter),
                   letter->size);
        } else if (record->sending == SENDS_LOGGED) {
            worker_send(worker, letter, event_data(letter));
            worker->counts.anti_messages += event_role(letter) == ROLE_ANTI_EVENT;
        }
    }
    if (record->state_size > 0)
        memcpy(process->state, record->state, record->state_size);
    process->progress = record->before;
    agenda_add(&worker->agenda, record->event);
    record->event = NULL;
    record->notes = NULL;
    worker->counts.undone++;
}

void history_roll_back(Worker *worker, const Event *event) {
    const Process *process = process_at(worker, event->target);
    const uint64_t undone = worker->counts.undone;
    while (!instant_before(last_instant(process), event_instant(event)) &&
           process->progress.record && !event_before(process->progress.record->event, event))
        history_undo(worker, process->progress.record);
    worker->counts.rollbacks += worker->counts.undone > undone;
}

static void commit(Worker *worker, Record *record) {
    for (Note *note = record->notes; note; note = history_free_note(worker, note)) {
        if (record->sending == SENDS_HELD && event_role(&note->letter) != ROLE_MEMORY)
            worker_send(worker, &note->letter, event_data(&note->letter));
    }
    if (record->event)
        event_free(&worker->blocks, record->event);
    worker->history.bytes -= record->bytes;
    blocks_give(&worker->blocks, record, sizeof *record + record->state_size);
}

void history_commit(Worker *worker, Instant bound) {
    Record **records = worker->history.records.items;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < worker->history.records.count; i++) {
        if (i + 2 * FETCH_AHEAD < worker->history.records.count) {
            __builtin_prefetch(records[i + 2 * FETCH_AHEAD], 1);
            __builtin_prefetch(records[i + FETCH_AHEAD]->event, 1);
            __builtin_prefetch(records[i + FETCH_AHEAD]->notes, 1);
        }
        if (records[i]->event && !instant_before(records[i]->instant, bound))
            records[kept++] = records[i];
        else
            commit(worker, records[i]);
    }
    worker->history.records.count = kept;
}
