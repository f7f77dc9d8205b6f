// The wires between engines: links of the tree, and the global bus.
//
// Nothing crosses one in less than its latency. So the engines can each run for that many cycles in
// turn, with the result of running in step.
#ifndef TAICO_MODELS_EOS_LINK_H
#define TAICO_MODELS_EOS_LINK_H

#include "support/arena.h"
#include "support/bits.h"

#define NO_CYCLE UINT64_MAX

typedef struct {
    uint64_t word;
    uint64_t cycle; // in which it arrives; once it is read, in which the writer hears of that
} Slot;

// One way. The writer has room for a word again when the news of its reading has come back.
typedef struct {
    Slot *slots;
    uint64_t mask;
    uint64_t written; // these three count words from the start
    uint64_t read;
    uint64_t credited;
    uint64_t capacity;
    uint64_t latency;
    uint64_t *reader_alarm; // the cycle in which that engine is next to be run
    uint64_t *writer_alarm;
    bool is_awaited; // by its writer
} Link;

Link link_make(Arena *arena, uint64_t capacity, uint64_t latency, uint64_t *writer_alarm,
               uint64_t *reader_alarm);

// For a link whose writer never waits: it grows.
void link_deliver(Arena *arena, Link *link, uint64_t word, uint64_t arrival);

static inline Slot *link_slot(const Link *link, uint64_t count) {
    return &link->slots[count & link->mask];
}

// Of the next word, or NO_CYCLE if that is yet to be written.
static inline uint64_t link_arrival(const Link *link) {
    return link->read < link->written ? link_slot(link, link->read)->cycle : NO_CYCLE;
}

static inline uint64_t link_read(Link *link, uint64_t cycle) {
    Slot *slot = link_slot(link, link->read++);
    slot->cycle = cycle + link->latency;
    if (link->is_awaited)
        *link->writer_alarm = min_u64(*link->writer_alarm, slot->cycle);
    link->is_awaited = false;
    return slot->word;
}

static inline uint64_t link_room(Link *link, uint64_t cycle) {
    while (link->credited < link->read && link_slot(link, link->credited)->cycle <= cycle)
        link->credited++;
    return link->capacity - (link->written - link->credited);
}

// The cycle from which there is room for so many words, or NO_CYCLE if that is not yet known.
static inline uint64_t link_await_room(Link *link, uint64_t words) {
    if (words > link->capacity)
        return NO_CYCLE;
    if (link->written + words <= link->credited + link->capacity)
        return 0;
    const uint64_t last_in_the_way = link->written + words - link->capacity - 1;
    link->is_awaited = last_in_the_way >= link->read;
    return link->is_awaited ? NO_CYCLE : link_slot(link, last_in_the_way)->cycle;
}

static inline void link_write(Link *link, uint64_t word, uint64_t cycle) {
    link_room(link, cycle);
    *link_slot(link, link->written++) = (Slot){word, cycle + link->latency};
    *link->reader_alarm = min_u64(*link->reader_alarm, cycle + link->latency);
}

// Each engine has a latch, which holds the last word that has reached it.
typedef struct {
    Slot *slots; // the last words, which are at least those of two latencies
    uint64_t mask;
    uint64_t written;
    uint64_t latency;
    uint64_t *alarms; // of all engines
    uint32_t engines;
} Bus;

Bus bus_make(Arena *arena, uint64_t latency, uint64_t *alarms, uint32_t engines);
void bus_write(Bus *bus, uint64_t word, uint64_t cycle);

// `seen` counts the words that have reached the latch.
uint64_t bus_read(const Bus *bus, uint64_t cycle, uint64_t *seen);

// The cycle in which the next word reaches it, or NO_CYCLE.
uint64_t bus_arrival(const Bus *bus, uint64_t seen);

#endif
