// Carries letters between workers, in parcels, and holds the workers' meetings.
//
// Letters from one worker to another arrive in order. Those sent before a meeting have arrived
// when it ends, so nothing is in transit then.
#ifndef TAICO_MODELS_PDES_POST_H
#define TAICO_MODELS_PDES_POST_H

#include "models/pdes/barrier.h"
#include "models/pdes/ranks.h"
#include "support/random.h"

// What the workers of one rank share.
typedef struct {
    uint32_t threads;
    uint32_t workers; // of all ranks, numbered rank by rank
    uint32_t first;   // of this rank
    Ranks *ranks;     // NULL if there is one
    Depot depot;
    Barrier barrier;
} Post;

void post_open(Post *post, Arena *arena, Ranks *ranks, uint32_t threads);

// One worker's end of the post.
typedef struct {
    Post *post;
    Arena *arena;
    uint32_t worker;
    uint32_t meetings;
    uint64_t letters;    // sent since the last meeting
    bool is_over;        // a meeting has learnt of a failure, and was the last
    Parcel **outgoing;   // for each worker, or NULL
    IdList destinations; // that may have one
    Parcel *incoming;    // in order
    size_t read;         // bytes of the first
    Parcel *spares;
    uint32_t spare_count;
    Random *jitter; // or NULL
} Mailer;

// Its first three members must be set.
void mailer_open(Mailer *mailer);

// Leaves the worker's last meeting, at which the others learn whether it has failed.
void mailer_close(Mailer *mailer, bool has_failed);

Parcel *mailer_new_parcel(Mailer *mailer, uint32_t to, size_t bytes);

// The letter's room, for the caller to fill in.
static ALWAYS_INLINE Event *mailer_reserve(Mailer *mailer, uint32_t to, size_t bytes) {
    Parcel *parcel = mailer->outgoing[to];
    if (!parcel || parcel->size + bytes > parcel->capacity)
        parcel = mailer_new_parcel(mailer, to, bytes);
    Event *room = (Event *)(parcel->bytes + parcel->size);
    parcel->size += (uint32_t)bytes;
    mailer->letters++;
    return room;
}

static ALWAYS_INLINE void mailer_send(Mailer *mailer, uint32_t to, const Event *header,
                                      const void *data) {
    event_write(mailer_reserve(mailer, to, event_bytes(header)), header, data);
}

// Between meetings: sends what waits, and fetches what has come.
void mailer_exchange(Mailer *mailer);

// Waits for all workers, and fetches what they sent. Returns their tallies, which last until the
// next meeting. Fails, with an empty error, if one of them has failed.
const Tally *mailer_meet(Mailer *mailer, Tally tally);

// Lets go of the first parcel, which has been read.
void mailer_next_parcel(Mailer *mailer);

// The next letter that was fetched, valid until the next call, or NULL.
static inline const Event *mailer_read(Mailer *mailer) {
    if (mailer->incoming && mailer->read == mailer->incoming->size)
        mailer_next_parcel(mailer);
    if (!mailer->incoming)
        return NULL;
    const Event *letter = (const Event *)(mailer->incoming->bytes + mailer->read);
    mailer->read += event_bytes(letter);
    return letter;
}

#endif
