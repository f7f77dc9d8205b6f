#include "models/hncc/stage.h"

#include "support/bits.h"
#include "translator/c/crash.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>

enum {
    GUARD_BYTES = 1 << 16,
    BOOTH_BYTES = GUARD_BYTES + HNCC_STACK_BYTES + HNCC_HEAP_BYTES,
    MOST_BOOTHS = 256,
};

static void unmap_booth(void *context) {
    munmap(((Booth *)context)->stack - GUARD_BYTES, BOOTH_BYTES);
}

static void map_booth(Arena *arena, Booth *booth) {
    char *start = mmap(NULL, BOOTH_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        arena_fail(arena, ERROR_FAILED, "cannot make the nodes' stacks: %s", strerror(errno));
    booth->stack = start + GUARD_BYTES;
    arena_own(arena, booth, unmap_booth);
    mprotect(start, GUARD_BYTES, PROT_NONE);
}

Stage *stage_open(Arena *arena, const HnccProgram *program, double seconds,
                  const Monitor *monitor) {
    void *library = hncc_compile(arena, program, monitor);
    void *const run_connect = library_symbol(arena, library, "hncc_run_connect");
    void *const run_node = library_symbol(arena, library, "hncc_run_node");
    void (*const yield)(void *) = fiber_yield;
    Stage *stage = NEW(arena, Stage);
    memcpy(&stage->run_connect, &run_connect, sizeof run_connect);
    memcpy(&stage->run_node, &run_node, sizeof run_node);
    void *variable = memcpy(library_symbol(arena, library, "hncc_yield"), &yield, sizeof yield);
    stage->globals = segment_pages(library_globals(variable));
    stage->watch = fiber_watch(arena, seconds, monitor ? monitor->stop : NULL);
    stage->seconds = seconds;
    map_booth(arena, &stage->lobby);
    return stage;
}

// Unloading the library writes to them.
static void unlock_globals(void *context) {
    const Stage *stage = context;
    mprotect(stage->globals.start, stage->globals.size, PROT_READ | PROT_WRITE);
}

void stage_seat(Arena *arena, Stage *stage, uint32_t nodes) {
    stage->booth_count = min_u32(nodes, MOST_BOOTHS);
    stage->booths = NEW_ARRAY(arena, Booth, stage->booth_count);
    for (uint32_t i = 0; i < stage->booth_count; i++)
        map_booth(arena, &stage->booths[i]);
    arena_own(arena, stage, unlock_globals);
    mprotect(stage->globals.start, stage->globals.size, PROT_READ);
    mprotect(stage->lobby.stack, HNCC_STACK_BYTES + HNCC_HEAP_BYTES, PROT_READ);
}

// A thread that ran out of memory never leaves its booth.
Booth *stage_take(const Stage *stage, uint32_t node) {
    enum { PATIENCE = 20 };
    Booth *booth = &stage->booths[node % stage->booth_count];
    double since = 0;
    while (atomic_exchange_explicit(&booth->is_taken, true, memory_order_acquire)) {
        since = since > 0 ? since : seconds_now();
        if (seconds_now() - since > PATIENCE * (stage->seconds + 1))
            return NULL;
        sched_yield();
    }
    return booth;
}

bool booth_grow_heap(const Booth *booth, size_t *size, size_t wanted, Error *error) {
    if (wanted > HNCC_HEAP_BYTES)
        return error_set(error, ERROR_FAILED, "malloc has passed the limit of %d MiB",
                         HNCC_HEAP_BYTES >> 20);
    if (wanted > *size)
        memset(booth_heap(booth) + *size, 0, wanted - *size);
    *size = max_u64(*size, wanted);
    return true;
}

static void explain_crash(const Stage *stage, const Booth *booth, const Fiber *fiber,
                          Error *error) {
    Dl_info found = {0};
    if (crash_is_within(fiber, booth->stack - GUARD_BYTES, GUARD_BYTES)) {
        error_set(error, ERROR_FAILED, "its stack has passed the limit of %d MiB",
                  HNCC_STACK_BYTES >> 20);
    } else if (crash_is_within(fiber, stage->globals.start, stage->globals.size) ||
               crash_is_within(fiber, stage->lobby.stack, HNCC_STACK_BYTES + HNCC_HEAP_BYTES)) {
        dladdr(fiber->message, &found);
        error_set(error, ERROR_FAILED, "it changed a global or static variable");
        if (found.dli_sname)
            error_append(error, ", '%s'", found.dli_sname);
        error_append(error, "; nodes share nothing, so keep it in a local one");
    } else {
        crash_explain(fiber, error);
    }
}

void stage_explain(const Stage *stage, const Booth *booth, const Fiber *fiber, Error *error) {
    if (fiber->outcome == FIBER_CRASHED)
        explain_crash(stage, booth, fiber, error);
    else if (fiber->outcome == FIBER_STOPPED)
        error_interrupted(error);
    else
        error_set(error, ERROR_FAILED,
                  "it has computed for %g seconds without waiting; if that is no endless loop, "
                  "raise --timeout",
                  stage->seconds);
}
