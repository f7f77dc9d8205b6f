// How long work reports its progress and learns that it should stop.
#ifndef TAICO_SUPPORT_MONITOR_H
#define TAICO_SUPPORT_MONITOR_H

#include "support/error.h"

#include <stdatomic.h>

#define PROGRESS_UNKNOWN (-1.0)

// Every member may be NULL. The callbacks come from the thread that started the work.
typedef struct {
    const atomic_int *stop; // turns non-zero to ask for a stop
    void (*progress)(void *context, const char *activity, double fraction);
    void (*warning)(void *context, const char *message);
    void *context;
} Monitor;

bool monitor_stopped(const Monitor *monitor);
void monitor_progress(const Monitor *monitor, const char *activity, double fraction);
void monitor_warn(const Monitor *monitor, const char *format, ...) PRINTF_LIKE(2);

// Sets ERROR_INTERRUPTED and returns false.
bool error_interrupted(Error *error);

// Seconds on a clock that never goes back.
double seconds_now(void);

#endif
