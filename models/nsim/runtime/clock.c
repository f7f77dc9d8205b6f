// A rank's time, which is also what the C library's clocks show.
#include "rank.h"

#include <sys/time.h>
#include <time.h>

enum { FREE_READINGS = 1000, NANOSECOND = 1000, MICROSECOND = 1000000 };

time_t read_time(time_t *result) WRAPPED(time);
clock_t read_processor_time(void) WRAPPED(clock);
int read_time_of_day(struct timeval *result, void *zone) WRAPPED(gettimeofday);
int read_some_clock(clockid_t which, struct timespec *result) WRAPPED(clock_gettime);
int read_time_base(struct timespec *result, int base) WRAPPED(timespec_get);
unsigned sleep_seconds(unsigned count) WRAPPED(sleep);
int sleep_microseconds(unsigned count) WRAPPED(usleep);
int sleep_for(const struct timespec *span, struct timespec *left) WRAPPED(nanosleep);

static Picoseconds last_reading;
static unsigned same_readings;

void mgen_spend(Picoseconds time) {
    if (time > NET_LAST_TIME - mgen_call->clock)
        mgen_fail("its clock has passed the limit of %g seconds",
                  (double)NET_LAST_TIME / (double)NET_SECOND);
    mgen_call->clock += time;
}

Picoseconds mgen_time_of(double seconds) {
    const double most = (double)NET_LAST_TIME / (double)NET_SECOND;
    if (!(seconds >= 0 && seconds <= most))
        mgen_fail("a time must be from 0 to %g seconds, not %g", most, seconds);
    return (Picoseconds)(seconds * (double)NET_SECOND + 0.5);
}

// Reading is free, but a loop that waits for the clock must come to an end.
Picoseconds mgen_read_clock(void) {
    same_readings = mgen_call->clock == last_reading ? same_readings + 1 : 0;
    if (same_readings > FREE_READINGS)
        mgen_spend(mgen_call->setup->overhead + NANOSECOND);
    last_reading = mgen_call->clock;
    return last_reading;
}

void MGEN_Compute(double seconds) {
    mgen_call->function = __func__;
    mgen_spend(mgen_time_of(seconds));
    mgen_ask(CALL_CATCH_UP);
}

double MPI_Wtime(void) {
    return (double)mgen_read_clock() / (double)NET_SECOND;
}

double MPI_Wtick(void) {
    return 1 / (double)NET_SECOND;
}

time_t read_time(time_t *result) {
    const time_t seconds = (time_t)(mgen_read_clock() / NET_SECOND);
    if (result)
        *result = seconds;
    return seconds;
}

clock_t read_processor_time(void) {
    return (clock_t)(mgen_read_clock() / (NET_SECOND / CLOCKS_PER_SEC));
}

int read_time_of_day(struct timeval *result, void *zone __attribute__((unused))) {
    const Picoseconds now = mgen_read_clock();
    *result = (struct timeval){(time_t)(now / NET_SECOND), (long)(now % NET_SECOND / MICROSECOND)};
    return 0;
}

int read_some_clock(clockid_t which __attribute__((unused)), struct timespec *result) {
    const Picoseconds now = mgen_read_clock();
    *result = (struct timespec){(time_t)(now / NET_SECOND), (long)(now % NET_SECOND / NANOSECOND)};
    return 0;
}

int read_time_base(struct timespec *result, int base) {
    read_some_clock(CLOCK_REALTIME, result);
    return base;
}

int sleep_for(const struct timespec *span, struct timespec *left __attribute__((unused))) {
    mgen_call->function = "sleep";
    mgen_called_at(NULL, 0);
    mgen_spend(mgen_time_of((double)span->tv_sec) + mgen_time_of((double)span->tv_nsec * 1e-9));
    mgen_ask(CALL_CATCH_UP);
    return 0;
}

unsigned sleep_seconds(unsigned count) {
    return (unsigned)sleep_for(&(struct timespec){.tv_sec = count}, NULL);
}

int sleep_microseconds(unsigned count) {
    return sleep_for(&(struct timespec){.tv_nsec = 1000L * count}, NULL);
}
