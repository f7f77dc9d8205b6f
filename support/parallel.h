// Spreads independent pieces of work over threads.
#ifndef TAICO_SUPPORT_PARALLEL_H
#define TAICO_SUPPORT_PARALLEL_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_THREADS = 1024, MAX_PIECES = 1024 };

// Calls work(context, i) for each i below `count`, and again for as long as it returns true. The
// pieces take turns, so a slow processor holds none of them back. The calling thread takes part,
// so the work gets done even if no thread can be started.
void parallel_turns(uint32_t threads, uint32_t count, bool (*work)(void *, uint32_t),
                    void *context);

// The processors that this process may use.
uint32_t processor_count(void);

#endif
