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
void agenda_sort_more(Agenda *agenda);
void agenda_pop_heap(Agenda *agenda);

static ALWAYS_INLINE void agenda_add(Agenda *agenda, Event *event) {
    if (event->time > agenda->boundary)
        entries_add(agenda->arena, &agenda->unsorted, entry_of(event));
    else
        agenda_add_early(agenda, event);
}

// NULL if there is none. Valid until the agenda changes.
static ALWAYS_INLINE const Entry *agenda_first(Agenda *agenda) {
    if (agenda->next == agenda->sorted.count) {
        if (agenda->heap.count > 0)
            return agenda->heap.items;
        if (agenda->unsorted.count == 0)
            return NULL;
        agenda_sort_more(agenda);
    }
    const Entry *sorted = &agenda->sorted.items[agenda->next];
    const bool heap_leads = agenda->heap.count > 0 && entry_before(agenda->heap.items, sorted);
    return heap_leads ? agenda->heap.items : sorted;
}

static inline Instant agenda_earliest(Agenda *agenda) {
    const Entry *first = agenda_first(agenda);
    return first ? entry_instant(first) : NEVER;
}

// Takes out the first event if it is before the bound, or returns NULL.
static ALWAYS_INLINE Event *agenda_take(Agenda *agenda, Instant bound) {
    const Entry *first = agenda_first(agenda);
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

// Frees an anti-message that was just taken, and its twin, which is next.
void agenda_annihilate(Agenda *agenda, Blocks *blocks, Event *anti);

// Does that for all anti-messages whose twins are pending.
void agenda_purge(Agenda *agenda, Blocks *blocks);

// Takes out each event for which `takes` returns true.
void agenda_sift(Agenda *agenda, bool (*takes)(void *, const Entry *), void *context);

#endif
