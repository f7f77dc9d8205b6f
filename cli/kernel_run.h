// What the commands that use the event kernel share: its options, and what is said of a run.
#ifndef TAICO_CLI_KERNEL_RUN_H
#define TAICO_CLI_KERNEL_RUN_H

#include "cli/session.h"

// All but the end and the callbacks.
TaicoOptions kernel_options(const Session *session);

// NULL for a lack of memory.
json_t *kernel_facts(Arena *arena, const TaicoResult *result);

// "time-warp on 2 threads", and why, if it was left to choose.
const char *kernel_description(Arena *arena, const TaicoResult *result);

#endif
