// The part of a kernel that is the same for every model. For each batch of steps it makes the
// draws, runs the logic, and adds up the counters.
#ifndef TAICO_DRIVER_H
#define TAICO_DRIVER_H

#include "fifo.h"
#include "ranking.h"

#include <stddef.h>

// The file that includes this one defines these two. `low` is `high` for a draw of one word.
static void tap_draw(const KernelPlan *plan, const KernelDraw *draw, const plane *high,
                     const plane *low, plane *restrict taps);
static void step(const KernelPlan *plan, const plane *restrict now, const plane *restrict taps,
                 plane *restrict wires, plane *restrict next, plane *restrict tallies);

// As word_at_least, for a limit that the compiler does not know, so with no branch on its bits.
ALWAYS_INLINE plane word_at_least_any(const plane *word, uint32_t limit, plane at_least) {
    static const uint64_t IS_LOW[] = {UINT64_MAX, 0};
#pragma GCC unroll 32
    for (int bit = 0; bit < WORD_PLANES; bit++)
        at_least = (at_least & word[bit]) | ((at_least | word[bit]) & IS_LOW[limit >> bit & 1]);
    return at_least;
}

// The taps of a draw whose form is not compiled in.
static inline void tap_by_plan(const KernelPlan *plan, const KernelDraw *draw, const plane *high,
                               const plane *low, plane *restrict taps) {
    if (draw->ranked_count > 0)
        tap_by_rank(plan, draw, high, low, taps);
    for (uint32_t i = draw->ranked_count; i < draw->tap_count; i++) {
        const KernelTap tap = plan->taps[draw->first_tap + i];
        if (tap.is_bit) {
            taps[i] = tap.value < WORD_PLANES ? low[tap.value] : high[tap.value - WORD_PLANES];
            continue;
        }
        plane at_least = word_at_least_any(low, (uint32_t)tap.value, ~ZERO);
        if (draw->stream_count == 2)
            at_least = word_at_least_any(high, (uint32_t)(tap.value >> 32), at_least);
        taps[i] = ~at_least;
    }
}

// The M-sequence. Nothing is shifted: the words take turns, by the number of the step.
typedef struct {
    plane words[3][WORD_PLANES]; // oldest, middle and newest, before the first step
    plane mixed[2][WORD_PLANES];
} Stream;

// The new word, (newest << 6 | middle >> 26) ^ (middle << 25 | oldest >> 7), replaces the oldest.
ALWAYS_INLINE plane feedback(const plane *newest, const plane *middle, const plane *oldest,
                             int bit) {
    const plane back_38 = bit < 6 ? middle[bit + 26] : newest[bit - 6];
    const plane back_89 = bit < 25 ? oldest[bit + 7] : middle[bit - 25];
    return back_38 ^ back_89;
}

NEVER_INLINE void advance_raw(const plane *restrict newest, const plane *restrict middle,
                              plane *restrict oldest) {
#pragma GCC unroll 32
    for (int bit = 0; bit < WORD_PLANES; bit++)
        oldest[bit] = feedback(newest, middle, oldest, bit);
}

// The same, and mixed = rotl(mixed, 13) + newest.
NEVER_INLINE void advance_mixed(const plane *restrict newest, const plane *restrict middle,
                                plane *restrict oldest, const plane *restrict mixed,
                                plane *restrict next_mixed) {
    plane carry = ZERO;
#pragma GCC unroll 32
    for (int bit = 0; bit < WORD_PLANES; bit++) {
        carry = add_bits(&next_mixed[bit], mixed[(bit + 19) % WORD_PLANES], newest[bit], carry);
        oldest[bit] = feedback(newest, middle, oldest, bit);
    }
}

static void make_draws(const KernelPlan *plan, const KernelDraw *draw, const KernelGroup *group,
                       uint32_t steps) {
    Stream *const high = (Stream *)group->streams + draw->first_stream;
    Stream *const low = high + draw->stream_count - 1;
    plane *taps = (plane *)group->taps + draw->first_tap;
    unsigned oldest = (unsigned)(group->steps % 3);
    unsigned middle = (oldest + 1) % 3;
    unsigned newest = (oldest + 2) % 3;
    unsigned turn = (unsigned)(group->steps % 2);
    for (uint32_t i = 0; i < steps; i++, taps += plan->tap_count, turn ^= 1) {
        if (group->raw_words) {
            tap_draw(plan, draw, high->words[newest], low->words[newest], taps);
            for (Stream *s = high; s <= low; s++)
                advance_raw(s->words[newest], s->words[middle], s->words[oldest]);
        } else {
            tap_draw(plan, draw, high->mixed[turn], low->mixed[turn], taps);
            for (Stream *s = high; s <= low; s++) {
                advance_mixed(s->words[newest], s->words[middle], s->words[oldest], s->mixed[turn],
                              s->mixed[turn ^ 1]);
            }
        }
        const unsigned replaced = oldest;
        oldest = middle;
        middle = newest;
        newest = replaced;
    }
}

static void run_logic(const KernelPlan *plan, const KernelGroup *group, uint32_t steps) {
    plane *now = (plane *)group->state + group->steps % 2 * plan->state_planes;
    plane *next = (plane *)group->state + (group->steps + 1) % 2 * plan->state_planes;
    const plane *taps = group->taps;
    plane *tallies = group->tallies;
    for (uint32_t i = 0; i < steps; i++) {
        step(plan, now, taps, group->wires, next, tallies + i * tally_row(plan));
        access_fifos(plan, group, next);
        plane *const spent = now;
        now = next;
        next = spent;
        taps += plan->tap_count;
    }
    for (size_t step = steps; step < KERNEL_BATCH; step++) {
        for (size_t i = 0; i < plan->tally_count; i++)
            tallies[step * tally_row(plan) + i] = ZERO;
    }
}

// Adds a batch of tallies to a counter. Full adders fold them in pairs, each level into one bit of
// the counter, which costs one adder a tally. The one carry left over soon dies out.
static void add_tallies(plane *counter, const plane *end, const plane *tallies, size_t stride) {
    plane carries[KERNEL_BATCH / 2];
#pragma GCC unroll 5
    for (size_t count = KERNEL_BATCH / 2; count > 0; count /= 2) {
        plane sum = *counter;
#pragma GCC unroll 16
        for (size_t i = 0; i < count; i++)
            carries[i] =
                add_bits(&sum, tallies[2 * i * stride], tallies[(2 * i + 1) * stride], sum);
        *counter++ = sum;
        tallies = carries;
        stride = 1;
    }
    for (plane carry = carries[0]; counter < end && any_lane(carry); counter++) {
        const plane old = *counter;
        *counter = old ^ carry;
        carry &= old;
    }
}

ALWAYS_INLINE plane *counter_of(const KernelGroup *group, KernelTally tally) {
    return (plane *)group->counters + (size_t)tally.counter * COUNTER_PLANES;
}

// A large model's counters are not in the cache, and lie too far apart for the processor to guess.
ALWAYS_INLINE void prefetch_counter(const KernelGroup *group, KernelTally tally) {
    enum { BUSY_PLANES = 12, CACHE_LINE = 64 };
    for (size_t byte = 0; tally.bit == 0 && byte < BUSY_PLANES * sizeof(plane); byte += CACHE_LINE)
        __builtin_prefetch((const char *)counter_of(group, tally) + byte, 1);
}

static void count_batch(const KernelPlan *plan, const KernelGroup *group) {
    enum { AHEAD = 16 };
    for (uint32_t i = FAULT_TALLY + 1; i < plan->tally_count; i++) {
        if (i + AHEAD < plan->tally_count)
            prefetch_counter(group, plan->tallies[i + AHEAD]);
        plane *counter = counter_of(group, plan->tallies[i]);
        add_tallies(counter + plan->tallies[i].bit, counter + COUNTER_PLANES,
                    (plane *)group->tallies + i, tally_row(plan));
    }
}

static uint32_t first_lane(plane lanes) {
    const PlaneWords split = {lanes};
    uint32_t lane = 0;
    while (!(split.words[lane / 64] >> lane % 64 & 1))
        lane++;
    return lane;
}

static uint32_t steps_before_fault(const KernelPlan *plan, KernelGroup *group, uint32_t steps) {
    const plane *faults = (const plane *)group->tallies + FAULT_TALLY;
    const plane in_use = *(const plane *)group->in_use;
    plane ever = ZERO;
    for (size_t i = 0; i < steps; i++)
        ever |= faults[i * tally_row(plan)];
    if (!any_lane(ever & in_use))
        return steps;
    uint32_t good = 0;
    for (; !any_lane(*faults & in_use); faults += tally_row(plan))
        good++;
    group->fault_lane = first_lane(*faults & in_use);
    return good;
}

KernelAdvance taico_kernel_advance;

// NOLINTNEXTLINE(misc-definitions-in-headers): each kernel is one translation unit
uint64_t taico_kernel_advance(const KernelPlan *plan, KernelGroup *group, uint64_t steps) {
    for (uint64_t done = 0; done < steps;) {
        const uint32_t batch =
            steps - done < KERNEL_BATCH ? (uint32_t)(steps - done) : KERNEL_BATCH;
        for (uint32_t i = 0; i < plan->draw_count; i++)
            make_draws(plan, &plan->draws[i], group, batch);
        run_logic(plan, group, batch);
        count_batch(plan, group);
        const uint32_t good = steps_before_fault(plan, group, batch);
        group->steps += batch;
        if (good < batch)
            return done + good;
        done += batch;
    }
    return steps;
}

#endif
