#include "models/pdes/front.h"

#include "models/pdes/history.h"

enum { FIRST_QUOTA = 4096, LEAST_QUOTA = 64, QUOTA_PER_COMMIT = 16 };

void front_take(Worker *worker, Front *front) {
    const uint32_t quota = front->quota > 0 ? front->quota : FIRST_QUOTA;
    Event *event = NULL;
    front->firsts.count = front->behind.count = 0;
    for (uint32_t i = 0; i < quota && (event = agenda_take(&worker->agenda, NEVER)); i++) {
        bool *has_first = &process_at(worker, event->target)->progress.is_marked;
        entries_add(&worker->arena, *has_first ? &front->behind : &front->firsts, entry_of(event));
        *has_first = true;
    }
    for (uint32_t i = 0; i < front->firsts.count; i++)
        process_at(worker, entry_target(&front->firsts.items[i]))->progress.is_marked = false;
    front->cut = agenda_earliest(&worker->agenda);
}

void front_speculate(Worker *worker, Front *front) {
    const Entry *firsts = front->firsts.items;
    uint32_t count = 0;
    for (; count < front->firsts.count && !history_is_full(worker); count++)
        history_execute(worker, firsts[count].event, SENDS_HELD);
    for (uint32_t i = count; i < front->firsts.count; i++) {
        front->cut = instant_min(front->cut, entry_instant(&firsts[i]));
        agenda_add(&worker->agenda, firsts[i].event);
    }
    front->firsts.count = count;
}

Instant front_reach_of_pending(const Worker *worker, const Front *front) {
    const Instant behind = front->behind.count > 0 ? entry_instant(front->behind.items) : NEVER;
    return instant_after(instant_min(behind, front->cut), lookahead_of(worker->kernel->model));
}

Instant front_earliest_held(const Worker *worker) {
    Instant earliest = NEVER;
    for (uint32_t i = 0; i < worker->history.records.count; i++) {
        for (const Note *note = worker->history.records.items[i]->notes; note; note = note->older) {
            if (event_role(&note->letter) == ROLE_EVENT)
                earliest = instant_min(earliest, event_instant(&note->letter));
        }
    }
    return earliest;
}

void front_settle(Worker *worker, Front *front, Instant bound) {
    const Instant *horizons = worker->kernel->horizons;
    uint32_t committed = 0;
    for (uint32_t i = 0; i < worker->history.records.count; i++) {
        Record *record = worker->history.records.items[i];
        const Instant own = horizons ? horizons[record->event->target] : NEVER;
        if (instant_before(record->instant, instant_min(bound, own))) {
            process_at(worker, record->event->target)->progress.record = NULL;
            committed++;
        } else {
            history_undo(worker, record);
            worker->counts.rollbacks++;
        }
    }
    history_commit(worker, NEVER);
    front_end(worker, front, committed);
}

void front_end(Worker *worker, Front *front, uint32_t committed) {
    for (uint32_t i = 0; i < front->behind.count; i++)
        agenda_add(&worker->agenda, front->behind.items[i].event);
    // It shrinks by halves, so that one poor round does not starve the next.
    const uint64_t earned = (uint64_t)QUOTA_PER_COMMIT * committed + LEAST_QUOTA;
    const uint32_t quota = front->quota > 0 ? front->quota : FIRST_QUOTA;
    front->quota = (uint32_t)min_u64(max_u64(earned, quota / 2), UINT32_MAX);
}
