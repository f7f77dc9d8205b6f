// Pending events, taken in order.
//
// Most wait unsorted. When the sorted ones run out, the earliest share of the rest is sorted. An
// event that then comes for a time within that share goes to a heap. So an event usually costs a
// constant time, and at worst that of a heap, and the next ones are known early enough to be
// fetched into the cache.
#ifndef TAICO_MODELS_PDES_AGENDA_H
#define TAICO_MODELS_PDES_AGENDA_H

#include "models/pdes/blocks.h"
#include "models/pdes/entries.h"

typedef struct {
    Arena *arena;
    double boundary; // the unsorted events are those after this time
    Entries unsorted;
    Instant least; // of those
    Entries sorted;
    uint32_t next; // of the sorted
    Entries heap;
    SortRoom room;
} Agenda;

Agenda agenda_make(Arena *arena);

static inline uint32_t agenda_count(const Agenda *agenda) {
    return agenda->unsorted.count + agenda->sorted.count - agenda->next + agenda->heap.count;
}

void agenda_add_early(Agenda *agenda, Event *event);
// The caller will take those before the time `wanted`, which may be infinite.
void agenda_sort_more(Agenda *agenda, double wanted);
void agenda_pop_heap(Agenda *agenda);

static ALWAYS_INLINE void agenda_add(Agenda *agenda, Event *event) {
    if (event->time <= agenda->boundary) {
        agenda_add_early(agenda, event);
        return;
    }
    entries_add(agenda->arena, &agenda->unsorted, entry_of(event));
    if (instant_before(event_instant(event), agenda->least))
        agenda->least = event_instant(event);
}

// The first of those that are not unsorted, or NULL. Valid until the agenda changes.
static ALWAYS_INLINE const Entry *agenda_first_ordered(const Agenda *agenda) {
    const Entry *heap = agenda->heap.count > 0 ? agenda->heap.items : NULL;
    if (agenda->next == agenda->sorted.count)
        return heap;
    const Entry *sorted = &agenda->sorted.items[agenda->next];
    return heap && entry_before(heap, sorted) ? heap : sorted;
}

static inline Instant agenda_earliest(const Agenda *agenda) {
    const Entry *first = agenda_first_ordered(agenda);
    return first ? entry_instant(first) : agenda->least;
}

// Takes out the first event if it is before the bound, or returns NULL.
static ALWAYS_INLINE Event *agenda_take(Agenda *agenda, Instant bound) {
    const Entry *first = agenda_first_ordered(agenda);
    if (!first && instant_before(agenda->least, bound)) {
        agenda_sort_more(agenda, bound.time);
        first = agenda->sorted.items;
    }
    if (!first || !instant_before(entry_instant(first), bound))
        return NULL;
    Event *event = first->event;
    if (first == agenda->heap.items)
        agenda_pop_heap(agenda);
    else
        agenda->next++;
    return event;
}

// One that will be taken after about so many others, or NULL.
static inline const Entry *agenda_coming(const Agenda *agenda, uint32_t distance) {
    const uint32_t place = agenda->next + distance;
    return place < agenda->sorted.count ? &agenda->sorted.items[place] : NULL;
}

// Frees an anti-message that was just taken, and its twin, which is next. Returns their bytes.
size_t agenda_annihilate(Agenda *agenda, Blocks *blocks, Event *anti);

// Does that for all anti-messages whose twins are pending.
void agenda_purge(Agenda *agenda, Blocks *blocks);

// Takes out each event for which `takes` returns true.
void agenda_sift(Agenda *agenda, bool (*takes)(void *, const Entry *), void *context);

#endif
