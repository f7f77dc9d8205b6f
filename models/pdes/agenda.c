#include "models/pdes/agenda.h"

#include <assert.h>

enum { SAMPLES = 16, SAMPLES_TAKEN = 5, SAMPLES_WANTED = 2, FEW = 48 };

Agenda agenda_make(Arena *arena) {
    return (Agenda){arena, .boundary = -INFINITY, .least = NEVER};
}

static void find_least(Agenda *agenda) {
    Instant least = NEVER;
    for (uint32_t i = 0; i < agenda->unsorted.count; i++) {
        if (agenda->unsorted.items[i].time <= least.time)
            least = instant_min(least, entry_instant(&agenda->unsorted.items[i]));
    }
    agenda->least = least;
}

static void unsort_all(Agenda *agenda) {
    agenda->least = agenda_earliest(agenda);
    for (uint32_t i = agenda->next; i < agenda->sorted.count; i++)
        entries_add(agenda->arena, &agenda->unsorted, agenda->sorted.items[i]);
    for (uint32_t i = 0; i < agenda->heap.count; i++)
        entries_add(agenda->arena, &agenda->unsorted, agenda->heap.items[i]);
    agenda->sorted.count = agenda->next = agenda->heap.count = 0;
    agenda->boundary = -INFINITY;
}

void agenda_add_early(Agenda *agenda, Event *event) {
    const Entry entry = entry_of(event);
    entries_add(agenda->arena, &agenda->heap, entry);
    Entry *heap = agenda->heap.items;
    uint32_t place = agenda->heap.count - 1;
    for (; place > 0 && entry_before(&entry, &heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = entry;
    // The boundary has proved too far ahead.
    if (agenda->heap.count > FEW + agenda_count(agenda) / 3)
        unsort_all(agenda);
}

void agenda_pop_heap(Agenda *agenda) {
    Entry *heap = agenda->heap.items;
    const uint32_t count = --agenda->heap.count;
    const Entry last = heap[count];
    uint32_t place = 0;
    for (uint32_t child = 1; child < count; child = 2 * place + 1) {
        child += child + 1 < count && entry_before(&heap[child + 1], &heap[child]);
        if (!entry_before(&heap[child], &last))
            break;
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = last;
}

// A time with about a third of them before it. If a fair share is wanted, it takes just those, so
// that workers which share a window also share the sorting evenly.
static double choose_boundary(const Entries *entries, double wanted) {
    const uint32_t samples = entries->count < FEW ? entries->count : SAMPLES;
    double times[FEW] = {0};
    for (uint32_t i = 0; i < samples; i++) {
        const double time = entries->items[(uint64_t)i * entries->count / samples].time;
        uint32_t place = i;
        for (; place > 0 && time < times[place - 1]; place--)
            times[place] = times[place - 1];
        times[place] = time;
    }
    if (samples == SAMPLES && wanted > times[SAMPLES_WANTED - 1] && isfinite(wanted))
        return wanted;
    return times[(entries->count < FEW ? samples : SAMPLES_TAKEN) - 1];
}

void agenda_sort_more(Agenda *agenda, double wanted) {
    const double boundary = choose_boundary(&agenda->unsorted, wanted);
    const uint32_t count = agenda->unsorted.count;
    entries_reserve(agenda->arena, &agenda->sorted, count);
    Entry *restrict const early = agenda->sorted.items;
    Entry *restrict const late = agenda->unsorted.items;
    size_t late_count = 0;
    // Writing to both lists spares a branch that no processor could predict.
    for (size_t i = 0; i < count; i++) {
        const bool is_late = late[i].time > boundary;
        early[i - late_count] = late[i];
        late[late_count] = late[i];
        late_count += is_late;
    }
    agenda->unsorted.count = (uint32_t)late_count;
    agenda->sorted.count = count - agenda->unsorted.count;
    agenda->next = 0;
    agenda->boundary = boundary;
    find_least(agenda);
    entries_sort(agenda->arena, &agenda->sorted, &agenda->room);
}

static bool cancels(const Event *anti, const Event *event) {
    return event_is_anti(anti) && event->source == anti->source && event->stamp == anti->stamp + 1;
}

size_t agenda_annihilate(Agenda *agenda, Blocks *blocks, Event *anti) {
    Event *twin = agenda_take(agenda, NEVER);
    assert(twin && cancels(anti, twin));
    const size_t bytes = event_bytes(twin) + event_bytes(anti);
    event_free(blocks, twin);
    event_free(blocks, anti);
    return bytes;
}

void agenda_purge(Agenda *agenda, Blocks *blocks) {
    unsort_all(agenda);
    entries_sort(agenda->arena, &agenda->unsorted, &agenda->room);
    Entry *entries = agenda->unsorted.items;
    const uint32_t count = agenda->unsorted.count;
    agenda->unsorted.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i + 1 < count && cancels(entries[i].event, entries[i + 1].event)) {
            event_free(blocks, entries[i++].event);
            event_free(blocks, entries[i].event);
        } else {
            entries[agenda->unsorted.count++] = entries[i];
        }
    }
    find_least(agenda);
}

void agenda_sift(Agenda *agenda, bool (*takes)(void *, const Entry *), void *context) {
    unsort_all(agenda);
    Entry *entries = agenda->unsorted.items;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < agenda->unsorted.count; i++) {
        if (!takes(context, &entries[i]))
            entries[kept++] = entries[i];
    }
    agenda->unsorted.count = kept;
    find_least(agenda);
}
