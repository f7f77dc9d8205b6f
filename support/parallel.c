#include "support/parallel.h"

#include <assert.h>
#include <pthread.h>
#include <sched.h>

// The pieces that wait for a turn, in a ring.
typedef struct {
    pthread_mutex_t lock;
    uint32_t pieces[MAX_PIECES];
    uint32_t first;
    uint32_t waiting;
    bool (*work)(void *, uint32_t);
    void *context;
} Queue;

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
        if (wants_more)
            queue->pieces[(queue->first + queue->waiting++) % MAX_PIECES] = piece;
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

void parallel_turns(uint32_t threads, uint32_t count, bool (*work)(void *, uint32_t),
                    void *context) {
    assert(count <= MAX_PIECES && threads <= MAX_THREADS);
    Queue queue = {
        .lock = PTHREAD_MUTEX_INITIALIZER, .waiting = count, .work = work, .context = context};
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
