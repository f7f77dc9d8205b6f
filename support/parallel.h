// Spreads independent pieces of work over threads.
#ifndef TAICO_SUPPORT_PARALLEL_H
#define TAICO_SUPPORT_PARALLEL_H

#include <stdint.h>

enum { MAX_THREADS = 1024 };

// Calls work(context, i) for each i below `count`, and returns when all are done. The calling
// thread takes part, so the work gets done even if no thread can be started.
void parallel_for(uint32_t threads, uint32_t count, void (*work)(void *, uint32_t), void *context);

// The processors that this process may use.
uint32_t processor_count(void);

#endif
