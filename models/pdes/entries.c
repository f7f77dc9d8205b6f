// Sorting deals the entries into as many buckets as there are entries. That leaves each close to
// its place, and an insertion sort does the rest.
#include "models/pdes/entries.h"

#include <stdlib.h>

enum { FEW = 16, MOST_DEALS = 6, MOST_ENTRIES = 1 << 30 };

void entries_reserve(Arena *arena, Entries *entries, size_t count) {
    if (count <= entries->capacity)
        return;
    if (count > MOST_ENTRIES)
        arena_fail(arena, ERROR_FAILED, "a worker has more than %d pending events", MOST_ENTRIES);
    const size_t capacity = count + count / 2 + FEW;
    entries->items = arena_grow(arena, entries->items, entries->capacity * sizeof(Entry),
                                capacity * sizeof(Entry));
    entries->capacity = (uint32_t)capacity;
}

// Maps the time to a bucket; or, where all times are the same, the tie.
typedef struct {
    bool by_tie;
    double least;
    double scale;
} Ruler;

static inline double measure(const Entry *entry, bool by_tie) {
    return by_tie ? (double)(int64_t)entry->tie : entry->time;
}

static inline uint32_t bucket_of(const Ruler *ruler, const Entry *entry) {
    return (uint32_t)((measure(entry, ruler->by_tie) - ruler->least) * ruler->scale);
}

static inline Ruler ruler_for(const Entry *entries, uint32_t count, bool by_tie) {
    double least = INFINITY;
    double most = 0;
    for (uint32_t i = 0; i < count; i++) {
        const double value = measure(&entries[i], by_tie);
        least = value < least ? value : least;
        most = value > most ? value : most;
    }
    return (Ruler){by_tie, least, most == least ? 0 : (count - 1) / (most - least)};
}

static int compare(const void *a, const void *b) {
    return entry_before(b, a) - entry_before(a, b);
}

// Returns the size of the largest bucket.
static uint32_t deal(const Ruler *ruler, const Entry *from, Entry *to, uint32_t count,
                     uint32_t *ends) {
    uint32_t largest = 0;
    memset(ends, 0, count * sizeof *ends);
    for (uint32_t i = 0; i < count; i++)
        ends[bucket_of(ruler, &from[i])]++;
    for (uint32_t i = 0, start = 0; i < count; i++) {
        const uint32_t size = ends[i];
        largest = size > largest ? size : largest;
        ends[i] = start;
        start += size;
    }
    for (uint32_t i = 0; i < count; i++)
        to[ends[bucket_of(ruler, &from[i])]++] = from[i];
    return largest;
}

// Copies the entries so that none is more than a few places from its own. It spoils `from`.
static void sort_roughly(Entry *from, Entry *to, uint32_t count, uint32_t *ends, uint32_t deals) {
    Ruler ruler = ruler_for(from, count, false);
    if (ruler.scale == 0)
        ruler = ruler_for(from, count, true);
    if (deals == MOST_DEALS || ruler.scale == 0 || isinf(ruler.scale)) {
        qsort(memcpy(to, from, count * sizeof *to), count, sizeof *to, compare);
        return;
    }
    if (deal(&ruler, from, to, count, ends) <= FEW)
        return;
    // Going backwards, a bucket needs only that part of `ends` which is no longer read.
    for (uint32_t bucket = count; bucket-- > 0;) {
        const uint32_t start = bucket > 0 ? ends[bucket - 1] : 0;
        const uint32_t size = ends[bucket] - start;
        if (size > FEW) {
            memcpy(from, to + start, size * sizeof *to);
            sort_roughly(from, to + start, size, ends + bucket, deals + 1);
        }
    }
}

static void sort_by_insertion(Entry *entries, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        const Entry entry = entries[i];
        uint32_t place = i;
        for (; place > 0 && entry_before(&entry, &entries[place - 1]); place--)
            entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

void entries_sort(Arena *arena, Entries *entries, SortRoom *room) {
    const uint32_t count = entries->count;
    if (count > FEW) {
        // Each deal within a deal may reach further.
        while (room->ends.capacity < MOST_DEALS * (size_t)count) {
            room->ends.items = list_make_room(arena, room->ends.items, room->ends.capacity,
                                              &room->ends.capacity, sizeof(uint32_t));
        }
        entries_reserve(arena, &room->spare, count);
        const Entries unsorted = *entries;
        *entries = room->spare;
        entries->count = count;
        room->spare = unsorted;
        sort_roughly(unsorted.items, entries->items, count, room->ends.items, 0);
    }
    sort_by_insertion(entries->items, count);
}
