// Where a program's code runs: its library, and the stacks and heaps that its nodes take turns on.
//
// A node's stack and heap hold addresses within themselves, so a node always has the same booth.
// Between its events they are kept in its process's memory, where the kernel rolls them back.
#ifndef TAICO_MODELS_HNCC_STAGE_H
#define TAICO_MODELS_HNCC_STAGE_H

#include "support/fiber.h"
#include "support/library.h"
#include "translator/hncc/program.h"

enum { HNCC_STACK_BYTES = 1 << 20, HNCC_HEAP_BYTES = 1 << 24 };

typedef struct {
    atomic_bool is_taken;
    char *stack;  // its lowest address; the heap follows its highest
    char gap[48]; // so that threads do not share lines of the cache
} Booth;

typedef struct {
    FiberWatch *watch;
    double seconds; // that the code may compute at a stretch
    void (*run_connect)(void);
    void (*run_node)(void);
    Segment globals; // whole pages
    Booth lobby;     // for connect
    Booth *booths;
    uint32_t booth_count;
} Stage;

Stage *stage_open(Arena *arena, const HnccProgram *program, double seconds, const Monitor *monitor);

// After connect. From now on the global variables, and what connect allocated, cannot be changed.
void stage_seat(Arena *arena, Stage *stage, uint32_t nodes);

// NULL if another thread has it for far too long.
Booth *stage_take(const Stage *stage, uint32_t node);

static inline void booth_leave(Booth *booth) {
    atomic_store_explicit(&booth->is_taken, false, memory_order_release);
}

static inline char *booth_heap(const Booth *booth) {
    return booth->stack + HNCC_STACK_BYTES;
}

// Clears what is added. False, with the error set, past the limit.
bool booth_grow_heap(const Booth *booth, size_t *size, size_t wanted, Error *error);

// Why the fiber, which did not yield, cannot go on.
void stage_explain(const Stage *stage, const Booth *booth, const Fiber *fiber, Error *error);

#endif
