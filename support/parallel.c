#include "support/parallel.h"

#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum { LARGEST_LEAD = 3 }; // in turns

// The pieces that wait for a turn, in a ring.
typedef struct {
    pthread_mutex_t lock;
    atomic_uint turns_ended;
    uint32_t pieces[MAX_PIECES];
    uint32_t first;
    uint32_t waiting;
    uint32_t count;
    uint32_t turns[MAX_PIECES]; // that each has had; UINT32_MAX once it is done
    bool (*work)(void *, uint32_t);
    void *context;
} Queue;

static bool is_far_ahead(const Queue *queue, uint32_t piece) {
    for (uint32_t i = 0; i < queue->count; i++) {
        if (queue->turns[piece] > (uint64_t)queue->turns[i] + LARGEST_LEAD)
            return true;
    }
    return false;
}

// With a thread for each piece, each would get its own back for ever, and a slow processor would
// hold its piece back. So a thread that is far ahead leaves its piece to the next to end a turn.
static void hand_in(Queue *queue, uint32_t piece, bool wants_more) {
    queue->turns[piece] = wants_more ? queue->turns[piece] + 1 : UINT32_MAX;
    if (wants_more)
        queue->pieces[(queue->first + queue->waiting++) % MAX_PIECES] = piece;
    const unsigned ended = ++queue->turns_ended;
    if (!wants_more || queue->waiting > 1 || !is_far_ahead(queue, piece))
        return;
    // It does not sleep, or the system would find one processor enough for both threads.
    pthread_mutex_unlock(&queue->lock);
    while (queue->turns_ended == ended)
        sched_yield();
    pthread_mutex_lock(&queue->lock);
}

static void *take_turns(void *argument) {
    Queue *queue = argument;
    pthread_mutex_lock(&queue->lock);
    while (queue->waiting > 0) {
        const uint32_t piece = queue->pieces[queue->first];
        queue->first = (queue->first + 1) % MAX_PIECES;
        queue->waiting--;
        pthread_mutex_unlock(&queue->lock);
        const bool wants_more = queue->work(queue->context, piece);
        pthread_mutex_lock(&queue->lock);
        hand_in(queue, piece, wants_more);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

void parallel_turns(uint32_t threads, uint32_t count, bool (*work)(void *, uint32_t),
                    void *context) {
    assert(count <= MAX_PIECES && threads <= MAX_THREADS);
    Queue queue = {.lock = PTHREAD_MUTEX_INITIALIZER,
                   .waiting = count,
                   .count = count,
                   .work = work,
                   .context = context};
    for (uint32_t i = 0; i < count; i++)
        queue.pieces[i] = i;

    pthread_t helpers[MAX_THREADS];
    uint32_t started = 0;
    while (started + 1 < threads && started + 1 < count &&
           pthread_create(&helpers[started], NULL, take_turns, &queue) == 0)
        started++;
    take_turns(&queue);
    for (uint32_t i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
    pthread_mutex_destroy(&queue.lock);
}

uint32_t processor_count(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return 1;
    return (uint32_t)CPU_COUNT(&allowed);
}
