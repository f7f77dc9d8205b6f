#include "support/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

typedef struct {
    atomic_uint next;
    uint32_t count;
    void (*work)(void *, uint32_t);
    void *context;
} Queue;

static void *take_work(void *argument) {
    Queue *queue = argument;
    for (uint32_t index; (index = atomic_fetch_add(&queue->next, 1)) < queue->count;)
        queue->work(queue->context, index);
    return NULL;
}

void parallel_for(uint32_t threads, uint32_t count, void (*work)(void *, uint32_t), void *context) {
    Queue queue = {.count = count, .work = work, .context = context};
    pthread_t helpers[MAX_THREADS];
    uint32_t started = 0;
    while (started + 1 < threads && started + 1 < count && started < MAX_THREADS &&
           pthread_create(&helpers[started], NULL, take_work, &queue) == 0)
        started++;
    take_work(&queue);
    for (uint32_t i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
}

uint32_t processor_count(void) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return 1;
    return (uint32_t)CPU_COUNT(&allowed);
}
