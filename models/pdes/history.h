// Executing events so that they can be undone.
#ifndef TAICO_MODELS_PDES_HISTORY_H
#define TAICO_MODELS_PDES_HISTORY_H

#include "models/pdes/kernel.h"

// A send that is held, an anti-message, or old memory.
typedef struct Note {
    struct Note *older;
    Event letter;
} Note;

struct Record {
    Event *event;    // NULL once it is undone
    Instant instant; // the event's
    Note *notes;
    size_t bytes; // that it takes of the budget, with all that it sent
    uint32_t state_size;
    Sending sending;
    Progress before;
    alignas(8) char state[];
};

// Executes the event, and adds its record, which owns it, to the history.
void history_execute(Worker *worker, Event *event, Sending sending);

static inline bool history_is_full(const Worker *worker) {
    return worker->history.bytes >= worker->history.budget;
}

// Undoes the last event of its process, which is pending again. What it sent is cancelled.
void history_undo(Worker *worker, Record *record);

// Undoes those of the target's events that do not come before this one, which is not before GVT.
void history_roll_back(Worker *worker, const Event *event);

// Frees the records from before the bound, and sends what they held.
void history_commit(Worker *worker, Instant bound);

// Returns the one that is older.
Note *history_free_note(Worker *worker, Note *note);

// The rest are for the handler of an uncertain event.

static inline size_t note_bytes(const Event *letter) {
    return offsetof(Note, letter) + event_bytes(letter);
}

static ALWAYS_INLINE void history_add_note(TaicoProcess *self, const Event *header,
                                           const void *data) {
    Note *note = blocks_take(&self->worker->blocks, note_bytes(header));
    event_write(&note->letter, header, data);
    note->older = self->record->notes;
    self->record->notes = note;
    self->record->bytes += note_bytes(header);
}

static ALWAYS_INLINE void history_send(TaicoProcess *self, const Event *header, const void *data) {
    if (self->sending != SENDS_LOGGED) {
        history_add_note(self, header, data);
        return;
    }
    Event anti = *header;
    anti.stamp--;
    anti.size = 0;
    history_add_note(self, &anti, data);
    self->record->bytes += event_bytes(header) + sizeof(Entry);
    worker_send(self->worker, header, data);
}

void history_save_memory(TaicoProcess *self, size_t offset, size_t size);

#endif
