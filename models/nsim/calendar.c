#include "models/nsim/calendar.h"

Calendar calendar_make(Arena *arena, uint32_t places) {
    const uint32_t summary_words = places / 4096 + 1;
    return (Calendar){.arena = arena,
                      .marks = NEW_ARRAY(arena, uint64_t, (size_t)summary_words * 64),
                      .summary = NEW_ARRAY(arena, uint64_t, summary_words),
                      .summary_words = summary_words,
                      .last_alarms = NEW_ARRAY(arena, Picoseconds, places),
                      .due = NEW_ARRAY(arena, uint32_t, places)};
}

void calendar_set_alarm(Calendar *calendar, uint32_t place, Picoseconds time) {
    const Alarm alarm = {time, place};
    if (calendar->last_alarms[place] == time)
        return;
    calendar->last_alarms[place] = time;
    LIST_PUSH(calendar->arena, calendar->alarms, alarm);
    Alarm *heap = calendar->alarms.items;
    uint32_t at = calendar->alarms.count - 1;
    for (; at > 0 && time < heap[(at - 1) / 2].time; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = alarm;
}

static void drop_first_alarm(Calendar *calendar) {
    Alarm *heap = calendar->alarms.items;
    const uint32_t count = --calendar->alarms.count;
    const Alarm last = heap[count];
    uint32_t at = 0;
    for (uint32_t child = 1; child < count; child = 2 * at + 1) {
        child += child + 1 < count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= last.time)
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
}

static uint32_t take_lowest_bit(uint64_t *bits) {
    const uint32_t bit = (uint32_t)__builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return bit;
}

uint32_t calendar_take(Calendar *calendar, Picoseconds until, Picoseconds window) {
    uint32_t count = 0;
    for (; calendar->alarms.count > 0 && calendar->alarms.items->time < until;
         drop_first_alarm(calendar))
        calendar_mark(calendar, calendar->alarms.items->place);
    for (uint32_t i = 0; i < calendar->summary_words; i++) {
        while (calendar->summary[i] != 0) {
            const uint32_t word = 64 * i + take_lowest_bit(&calendar->summary[i]);
            while (calendar->marks[word] != 0)
                calendar->due[count++] = 64 * word + take_lowest_bit(&calendar->marks[word]);
        }
    }
    calendar->soon = until + window;
    return count;
}

Picoseconds calendar_next(const Calendar *calendar) {
    for (uint32_t i = 0; i < calendar->summary_words; i++) {
        if (calendar->summary[i] != 0)
            return 0;
    }
    return calendar->alarms.count > 0 ? calendar->alarms.items->time : NET_NEVER;
}
