// A barrier for threads. A short wait spins, and a long one gives the processor away.
#ifndef TAICO_MODELS_PDES_BARRIER_H
#define TAICO_MODELS_PDES_BARRIER_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t parties;
    bool is_crowded; // there are more threads than processors, so spinning only delays the rest
    atomic_uint arrived;
    atomic_uint releases;
    atomic_uint sleepers;
    atomic_uint vain_spins; // in a row
    pthread_mutex_t lock;
    pthread_cond_t released;
} Barrier;

void barrier_init(Barrier *barrier, uint32_t parties, bool is_crowded);
void barrier_destroy(Barrier *barrier);

// Counts the caller in. True for the last to come, who or whose leader must release the rest.
bool barrier_arrive(Barrier *barrier);
bool barrier_is_full(Barrier *barrier);
void barrier_release(Barrier *barrier);

// Waits until the barrier has been released so many times.
void barrier_wait(Barrier *barrier, uint32_t releases);

// For a wait that nothing can end but looking again: it spins, then yields, and then sleeps.
void pause_since(double start, bool is_crowded);

#endif
