// Lists of events, each with the start of its key, so that sorting seldom reads the event.
#ifndef TAICO_MODELS_PDES_ENTRIES_H
#define TAICO_MODELS_PDES_ENTRIES_H

#include "models/pdes/event.h"
#include "support/arena.h"

typedef struct {
    double time;
    uint64_t tie; // the depth and the target
    Event *event;
} Entry;

typedef LIST(Entry) Entries;

static inline Entry entry_of(Event *event) {
    return (Entry){event->time, (uint64_t)event->depth << 32 | event->target, event};
}

static inline Instant entry_instant(const Entry *entry) {
    return (Instant){entry->time, (uint32_t)(entry->tie >> 32)};
}

static inline TaicoId entry_target(const Entry *entry) {
    return (TaicoId)entry->tie;
}

static inline bool entry_before(const Entry *a, const Entry *b) {
    if (a->time != b->time)
        return a->time < b->time;
    return a->tie != b->tie ? a->tie < b->tie : event_before(a->event, b->event);
}

// Makes room for so many in all.
void entries_reserve(Arena *arena, Entries *entries, size_t count);

static ALWAYS_INLINE void entries_add(Arena *arena, Entries *entries, Entry entry) {
    if (entries->count == entries->capacity)
        entries_reserve(arena, entries, (size_t)entries->count + 1);
    entries->items[entries->count++] = entry;
}

// Room that one sort leaves to the next.
typedef struct {
    Entries spare;
    IdList ends;
} SortRoom;

// Takes time in proportion to the count, unless the times are spread very unevenly.
void entries_sort(Arena *arena, Entries *entries, SortRoom *room);

#endif
