#include "models/pdes/post.h"

#include "support/monitor.h"

#include <time.h>

// A worker may have a parcel open for each other, so among many the parcels are small.
enum { LARGE_PARCEL = 16 * 1024, SMALL_PARCEL = 1024, FEW_WORKERS = 32, MOST_SPARES = 64 };

static void post_close(void *context) {
    Post *post = context;
    for (uint32_t i = 0; i < 2 * post->threads; i++)
        parcels_free(pile_take(&post->depot.piles[i % 2][i / 2]));
    barrier_destroy(&post->barrier);
}

void post_open(Post *post, Arena *arena, Ranks *ranks, uint32_t threads) {
    const Team *team = ranks_team(ranks);
    const bool is_crowded = team_is_crowded(team, threads);
    *post =
        (Post){threads, threads * team_size(team), team ? team->rank * threads : 0, .ranks = ranks};
    for (int parity = 0; parity < 2; parity++) {
        post->depot.piles[parity] = lines_alloc(arena, threads, sizeof(Pile));
        post->depot.tallies[parity] = lines_alloc(arena, post->workers, sizeof(Tally));
    }
    post->depot.abroad = lines_alloc(arena, 1, sizeof(Pile));
    barrier_init(&post->barrier, threads, is_crowded);
    arena_own(arena, post, post_close);
    if (ranks)
        ranks_attach(ranks, &post->depot, threads, is_crowded);
}

void mailer_open(Mailer *mailer) {
    mailer->outgoing = NEW_ARRAY(mailer->arena, Parcel *, mailer->post->workers);
}

static size_t usual_capacity(const Post *post) {
    return post->workers <= FEW_WORKERS ? LARGE_PARCEL : SMALL_PARCEL;
}

static bool talks_to_ranks(const Mailer *mailer) {
    return mailer->post->ranks && mailer->worker == mailer->post->first;
}

static void dispatch(Mailer *mailer, uint32_t to) {
    Post *post = mailer->post;
    Parcel *parcel = mailer->outgoing[to];
    const uint32_t thread = to - post->first;
    if (!parcel)
        return;
    mailer->outgoing[to] = NULL;
    parcel->parity = mailer->meetings % 2;
    pile_add(thread < post->threads ? &post->depot.piles[parcel->parity][thread]
                                    : post->depot.abroad,
             parcel);
}

Parcel *mailer_new_parcel(Mailer *mailer, uint32_t to, size_t bytes) {
    const size_t capacity = usual_capacity(mailer->post);
    if (!mailer->outgoing[to])
        LIST_PUSH(mailer->arena, mailer->destinations, to);
    dispatch(mailer, to);
    Parcel *parcel = mailer->spares;
    if (parcel && bytes <= capacity) {
        mailer->spares = parcel->next;
        mailer->spare_count--;
    } else {
        parcel = parcel_new(max_u64(bytes, capacity));
    }
    if (!parcel) {
        error_out_of_memory(mailer->arena->error);
        arena_escape(mailer->arena);
    }
    parcel->to = to;
    parcel->size = 0;
    return mailer->outgoing[to] = parcel;
}

void mailer_next_parcel(Mailer *mailer) {
    Parcel *parcel = mailer->incoming;
    mailer->incoming = parcel->next;
    mailer->read = 0;
    if (parcel->capacity != usual_capacity(mailer->post) || mailer->spare_count == MOST_SPARES) {
        free(parcel);
        return;
    }
    parcel->next = mailer->spares;
    mailer->spares = parcel;
    mailer->spare_count++;
}

static void fetch(Mailer *mailer, uint32_t parity) {
    Post *post = mailer->post;
    Parcel **end = &mailer->incoming;
    while (*end)
        end = &(*end)->next;
    *end = pile_take(&post->depot.piles[parity][mailer->worker - post->first]);
    if (post->depot.has_lost_parcel) {
        error_out_of_memory(mailer->arena->error);
        arena_escape(mailer->arena);
    }
}

// With jitter, most parcels are held back, so that those on other routes overtake them.
static void dispatch_all(Mailer *mailer, Random *jitter) {
    uint32_t held = 0;
    for (uint32_t i = 0; i < mailer->destinations.count; i++) {
        const uint32_t to = mailer->destinations.items[i];
        if (jitter && random_below(jitter, 4) > 0)
            mailer->destinations.items[held++] = to;
        else
            dispatch(mailer, to);
    }
    mailer->destinations.count = held;
}

static void dawdle(Random *jitter) {
    if (jitter && random_below(jitter, 64) == 0)
        nanosleep(&(struct timespec){.tv_nsec = random_below(jitter, 100000)}, NULL);
}

void mailer_exchange(Mailer *mailer) {
    dawdle(mailer->jitter);
    dispatch_all(mailer, mailer->jitter);
    if (talks_to_ranks(mailer))
        ranks_pump(mailer->post->ranks);
    fetch(mailer, mailer->meetings % 2);
}

// While it waits for its own threads, it carries their parcels.
static void meet_for_rank(Post *post, uint32_t parity) {
    for (const double start = seconds_now(); !barrier_is_full(&post->barrier);) {
        ranks_pump(post->ranks);
        pause_since(start, post->barrier.is_crowded);
    }
    ranks_meet(post->ranks, parity);
    barrier_release(&post->barrier);
}

static const Tally *attend(Mailer *mailer, const Tally *tally) {
    Post *post = mailer->post;
    const uint32_t parity = mailer->meetings++ % 2;
    Tally *tallies = post->depot.tallies[parity];
    tallies[mailer->worker] = *tally;
    const bool is_last = barrier_arrive(&post->barrier);
    if (talks_to_ranks(mailer))
        meet_for_rank(post, parity);
    else if (is_last && !post->ranks)
        barrier_release(&post->barrier);
    else
        barrier_wait(&post->barrier, mailer->meetings);
    return tallies;
}

const Tally *mailer_meet(Mailer *mailer, Tally tally) {
    const uint32_t parity = mailer->meetings % 2;
    tally.letters = mailer->letters;
    mailer->letters = 0;
    dispatch_all(mailer, NULL);
    const Tally *tallies = attend(mailer, &tally);
    for (uint32_t i = 0; i < mailer->post->workers; i++)
        mailer->is_over |= tallies[i].has_failed;
    if (mailer->is_over)
        arena_escape(mailer->arena);
    dawdle(mailer->jitter);
    fetch(mailer, parity);
    return tallies;
}

void mailer_close(Mailer *mailer, bool has_failed) {
    if (!mailer->is_over)
        attend(mailer, &(Tally){.has_failed = has_failed});
    for (uint32_t i = 0; i < mailer->destinations.count; i++) {
        Parcel **parcel = &mailer->outgoing[mailer->destinations.items[i]];
        free(*parcel);
        *parcel = NULL;
    }
    parcels_free(mailer->incoming);
    parcels_free(mailer->spares);
}
