#include "support/monitor.h"

#include <stdio.h>
#include <time.h>

bool monitor_stopped(const Monitor *monitor) {
    return monitor->stop && atomic_load(monitor->stop) != 0;
}

void monitor_progress(const Monitor *monitor, const char *activity, double fraction) {
    if (monitor->progress)
        monitor->progress(monitor->context, activity, fraction);
}

void monitor_warn(const Monitor *monitor, const char *format, ...) {
    if (!monitor->warning)
        return;
    char message[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    monitor->warning(monitor->context, message);
}

bool error_interrupted(Error *error) {
    return error_set(error, ERROR_INTERRUPTED, "interrupted");
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
