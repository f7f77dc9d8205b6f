// Says which routers, or which nodes, have something to do in a window of time.
#ifndef TAICO_MODELS_NSIM_CALENDAR_H
#define TAICO_MODELS_NSIM_CALENDAR_H

#include "models/nsim/runtime/call.h"
#include "support/arena.h"

typedef struct {
    Picoseconds time;
    uint32_t place;
} Alarm;

// Those due soon are marked in a set of bits, and the rest have alarms in a heap.
typedef struct {
    Arena *arena;
    Picoseconds soon; // the end of the next window
    uint64_t *marks;
    uint64_t *summary; // a bit for each word of marks
    uint32_t summary_words;
    LIST(Alarm) alarms;
    Picoseconds *last_alarms; // of each place
    uint32_t *due;
} Calendar;

Calendar calendar_make(Arena *arena, uint32_t places);

static inline void calendar_mark(Calendar *calendar, uint32_t place) {
    calendar->marks[place / 64] |= UINT64_C(1) << place % 64;
    calendar->summary[place / 4096] |= UINT64_C(1) << place / 64 % 64;
}

void calendar_set_alarm(Calendar *calendar, uint32_t place, Picoseconds time);

// A place may be woken earlier, or more often, than it asked.
static inline void calendar_wake(Calendar *calendar, uint32_t place, Picoseconds time) {
    if (time < calendar->soon)
        calendar_mark(calendar, place);
    else if (time != NET_NEVER)
        calendar_set_alarm(calendar, place, time);
}

// Moves those that may be due before `until` into `due`, in rising order. Returns their count.
uint32_t calendar_take(Calendar *calendar, Picoseconds until, Picoseconds window);

// 0 if some place is due soon, and NET_NEVER if none will be.
Picoseconds calendar_next(const Calendar *calendar);

#endif
