#include "models/eos/link.h"

static uint64_t mask_for(uint64_t count) {
    return bits_mask(bits_for(count - 1));
}

Link link_make(Arena *arena, uint64_t capacity, uint64_t latency, uint64_t *writer_alarm,
               uint64_t *reader_alarm) {
    const uint64_t mask = mask_for(capacity);
    return (Link){NEW_ARRAY(arena, Slot, mask + 1),
                  mask,
                  .capacity = capacity,
                  .latency = latency,
                  .reader_alarm = reader_alarm,
                  .writer_alarm = writer_alarm};
}

void link_deliver(Arena *arena, Link *link, uint64_t word, uint64_t arrival) {
    if (link->written - link->read > link->mask) {
        const Link old = *link;
        link->mask = 2 * old.mask + 1;
        link->slots = NEW_ARRAY(arena, Slot, link->mask + 1);
        for (uint64_t count = old.read; count < old.written; count++)
            *link_slot(link, count) = *link_slot(&old, count);
    }
    *link_slot(link, link->written++) = (Slot){word, arrival};
}

Bus bus_make(Arena *arena, uint64_t latency, uint64_t *alarms, uint32_t engines) {
    const uint64_t mask = mask_for(2 * latency + 2);
    return (Bus){NEW_ARRAY(arena, Slot, mask + 1), mask, 0, latency, alarms, engines};
}

void bus_write(Bus *bus, uint64_t word, uint64_t cycle) {
    bus->slots[bus->written++ & bus->mask] = (Slot){word, cycle + bus->latency};
    for (uint32_t i = 0; i < bus->engines; i++)
        bus->alarms[i] = min_u64(bus->alarms[i], cycle + bus->latency);
}

uint64_t bus_read(const Bus *bus, uint64_t cycle, uint64_t *seen) {
    uint64_t count = bus->written;
    while (count > 0 && bus->slots[(count - 1) & bus->mask].cycle > cycle)
        count--;
    *seen = count;
    return count > 0 ? bus->slots[(count - 1) & bus->mask].word : 0;
}

uint64_t bus_arrival(const Bus *bus, uint64_t seen) {
    if (seen == bus->written)
        return NO_CYCLE;
    return bus->written - seen > bus->mask ? 0 : bus->slots[seen & bus->mask].cycle;
}
