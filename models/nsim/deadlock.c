#include "models/nsim/deadlock.h"

#include "models/nsim/quantity.h"

#include <inttypes.h>

enum { MOST_LISTED = 16 };

// The rank that this one waits for, if that waits too; otherwise this one.
static uint32_t next_in_chain(const Waiter **waiters, uint32_t rank) {
    const int other = waiters[rank]->other;
    return other != NET_ANY && waiters[other] ? (uint32_t)other : rank;
}

// Those that wait only because of it are of less interest, and may be very many.
static uint32_t root_of(Arena *arena, const Waiter **waiters, uint32_t ranks) {
    bool *is_seen = NEW_ARRAY(arena, bool, ranks);
    uint32_t rank = 0;
    while (!waiters[rank])
        rank++;
    for (; !is_seen[rank]; rank = next_in_chain(waiters, rank))
        is_seen[rank] = true;
    return rank;
}

static void list_rank(Text *text, const Waiter **waiters, uint32_t rank) {
    const int other = waiters[rank]->other;
    text_printf(text, "\n  rank %u %s", rank, waiters[rank]->text);
    if (other != NET_ANY && !waiters[other])
        text_printf(text, "; rank %d has ended", other);
}

void deadlock_report(Arena *arena, const NetJob *job, const Waiter **waiters,
                     const NetTotals *totals) {
    const uint64_t unreceived = totals->unreceived;
    const uint32_t ranks = job->placement.ranks;
    bool *is_listed = NEW_ARRAY(arena, bool, ranks);
    Text list = text_make(arena);
    uint32_t count = 0;
    for (uint32_t rank = root_of(arena, waiters, ranks); !is_listed[rank] && count < MOST_LISTED;
         rank = next_in_chain(waiters, rank), count++) {
        is_listed[rank] = true;
        list_rank(&list, waiters, rank);
    }
    for (uint32_t rank = 0; rank < ranks; rank++) {
        if (waiters[rank] && !is_listed[rank] && count++ < MOST_LISTED)
            list_rank(&list, waiters, rank);
    }
    if (count > MOST_LISTED)
        text_printf(&list, "\n  and %u more", count - MOST_LISTED);
    if (unreceived > 0)
        text_printf(&list, "\n  no receive took %" PRIu64 " message%s", unreceived,
                    unreceived > 1 ? "s" : "");
    if (totals->is_cut_short)
        arena_fail(arena, ERROR_FAILED, "%u of the %u ranks had not ended by the --until of %s:%s",
                   count, ranks, quantity_text(arena, UNIT_TIME, (double)job->until, 6), list.data);
    arena_fail(arena, ERROR_FAILED, "deadlock: %u of the %u ranks can never go on:%s", count, ranks,
               list.data);
}
