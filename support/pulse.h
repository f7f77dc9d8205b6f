// Tells a tool that hangs from one that only works in silence, by whether it uses the processor.
#ifndef TAICO_SUPPORT_PULSE_H
#define TAICO_SUPPORT_PULSE_H

#include "support/error.h"

#include <stdint.h>
#include <sys/types.h>

// Start from a zeroed one.
typedef struct {
    double next_check;
    uint64_t ticks;       // of processor time, at the last check
    uint32_t idle_checks; // in a row; they are a second apart
} Pulse;

// Call it now and then. Fails with ERROR_STALLED once no process of the group has run for
// $TAICO_PATIENCE seconds, or by default for two minutes.
bool pulse_check(Pulse *pulse, pid_t group, const char *program, Error *error);

#endif
