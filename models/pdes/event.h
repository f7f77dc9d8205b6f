// Events and their order. Whatever else passes between workers has the same form.
#ifndef TAICO_MODELS_PDES_EVENT_H
#define TAICO_MODELS_PDES_EVENT_H

#include "taico/pdes.h"

#include <math.h>
#include <string.h>

// For the path of every event, where a struct that passes through memory stalls the processor.
#define ALWAYS_INLINE inline __attribute__((always_inline))

// An effect always has a later instant than its cause, even with no delay. So the events of one
// instant are independent, and the earliest instant of all is always safe.
typedef struct {
    double time;
    uint32_t depth; // the causes that it has at the same time
} Instant;

#define NEVER ((Instant){INFINITY, UINT32_MAX})

static inline bool instant_before(Instant a, Instant b) {
    return a.time < b.time || (a.time == b.time && a.depth < b.depth);
}

static inline bool instant_is_never(Instant instant) {
    return instant.depth == UINT32_MAX;
}

static inline Instant instant_min(Instant a, Instant b) {
    return instant_before(a, b) ? a : b;
}

static inline Instant instant_max(Instant a, Instant b) {
    return instant_before(a, b) ? b : a;
}

// Of an effect at that time, which is not before its cause's.
static inline Instant instant_at(Instant cause, double time) {
    if (time > cause.time)
        return (Instant){time, 0};
    return (Instant){cause.time, cause.depth + !instant_is_never(cause)};
}

// It rounds as a send does, so no later cause or longer delay has an earlier effect.
static inline Instant instant_after(Instant cause, double delay) {
    return instant_at(cause, cause.time + delay);
}

typedef enum {
    // An anti-message is 1 less than what it cancels, and so comes just before it.
    ROLE_ANTI_EVENT,
    ROLE_EVENT,
    ROLE_ANTI_OUTPUT,
    ROLE_OUTPUT,
    ROLE_ANTI_FAILURE,
    ROLE_FAILURE,
    ROLE_HORIZON, // an event may reach the target at this instant
    ROLE_PROCESS, // the target itself, on its way to another worker
    ROLE_OWNER,   // the target now belongs to the worker in `source`
    ROLE_MEMORY,  // bytes from before an edit, with their offset as the serial number
} Role;

enum { ROLE_BITS = 4 };

typedef struct {
    double time;
    uint32_t depth;
    TaicoId target;
    // The sender's serial number and the role. A rollback does not turn the numbers back, so
    // they are unique, and those that are committed keep the order of a sequential run.
    uint64_t stamp;
    TaicoId source;
    uint32_t size; // of the data, which follow
} Event;

static inline uint64_t event_stamp(uint64_t serial, Role role) {
    return serial << ROLE_BITS | role;
}

static inline Role event_role(const Event *event) {
    return (Role)(event->stamp & ((1U << ROLE_BITS) - 1));
}

static inline bool event_is_anti(const Event *event) {
    return event_role(event) <= ROLE_FAILURE && event->stamp % 2 == 0;
}

static inline Instant event_instant(const Event *event) {
    return (Instant){event->time, event->depth};
}

static inline const void *event_data(const Event *event) {
    return event + 1;
}

static inline size_t event_bytes(const Event *event) {
    return sizeof *event + ((size_t)event->size + 7) / 8 * 8;
}

// Writes an event into event_bytes of room.
static ALWAYS_INLINE void event_write(Event *room, const Event *header, const void *data) {
    *room = *header;
    if (header->size > 0)
        memcpy(room + 1, data, header->size);
}

static inline bool event_before(const Event *a, const Event *b) {
    if (a->time != b->time)
        return a->time < b->time;
    if (a->depth != b->depth)
        return a->depth < b->depth;
    if (a->target != b->target)
        return a->target < b->target;
    return a->source != b->source ? a->source < b->source : a->stamp < b->stamp;
}

static inline uint64_t digest_mix(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * UINT64_C(0x9FB21C651E98DF25);
    return digest ^ digest >> 29;
}

// A process's digest after the event.
static inline uint64_t digest_add(uint64_t digest, const Event *event) {
    const unsigned char *data = event_data(event);
    uint64_t word = 0;
    memcpy(&word, &event->time, sizeof word);
    digest = digest_mix(digest_mix(digest, word), (uint64_t)event->size << 32 | event->source);
    size_t at = 0;
    for (; at + sizeof word <= event->size; at += sizeof word) {
        memcpy(&word, data + at, sizeof word);
        digest = digest_mix(digest, word);
    }
    if (at == event->size)
        return digest;
    for (word = 0; at < event->size; at++)
        word = word << 8 | data[at];
    return digest_mix(digest, word);
}

#endif
