#include "models/pdes/barrier.h"

#include "support/monitor.h"

#include <sched.h>
#include <time.h>

static const double LONG_SPIN = 1e-3;
static const double SHORT_SPIN = 5e-6;

enum { VAIN_SPINS_BORNE = 4, SPIN_AGAIN_AFTER = 128, NAP_NANOSECONDS = 20000 };

void barrier_init(Barrier *barrier, uint32_t parties, bool is_crowded) {
    *barrier = (Barrier){parties, is_crowded, .lock = PTHREAD_MUTEX_INITIALIZER,
                         .released = PTHREAD_COND_INITIALIZER};
}

void barrier_destroy(Barrier *barrier) {
    pthread_mutex_destroy(&barrier->lock);
    pthread_cond_destroy(&barrier->released);
}

bool barrier_arrive(Barrier *barrier) {
    return ++barrier->arrived == barrier->parties;
}

bool barrier_is_full(Barrier *barrier) {
    return barrier->arrived == barrier->parties;
}

void barrier_release(Barrier *barrier) {
    barrier->arrived = 0;
    barrier->releases++;
    if (barrier->sleepers == 0)
        return;
    pthread_mutex_lock(&barrier->lock);
    pthread_cond_broadcast(&barrier->released);
    pthread_mutex_unlock(&barrier->lock);
}

// Where other programs keep the processors busy, long spins fail, and are seldom tried again.
static bool spin(Barrier *barrier, uint32_t releases) {
    const unsigned failures = atomic_load_explicit(&barrier->vain_spins, memory_order_relaxed);
    const bool is_long = failures < VAIN_SPINS_BORNE || releases % SPIN_AGAIN_AFTER == 0;
    const double deadline = seconds_now() + (is_long ? LONG_SPIN : SHORT_SPIN);
    while (barrier->releases != releases && seconds_now() < deadline)
        continue;
    const bool is_released = barrier->releases == releases;
    if (is_long && (failures > 0 || !is_released))
        barrier->vain_spins = is_released ? 0 : failures + 1;
    return is_released;
}

void barrier_wait(Barrier *barrier, uint32_t releases) {
    if (!barrier->is_crowded && spin(barrier, releases))
        return;
    pthread_mutex_lock(&barrier->lock);
    barrier->sleepers++;
    while (barrier->releases != releases)
        pthread_cond_wait(&barrier->released, &barrier->lock);
    barrier->sleepers--;
    pthread_mutex_unlock(&barrier->lock);
}

void pause_since(double start, bool is_crowded) {
    const double waited = seconds_now() - start;
    if (waited > (is_crowded ? 10 * SHORT_SPIN : LONG_SPIN))
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    else if (is_crowded)
        sched_yield();
}
