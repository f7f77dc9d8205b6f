// Small pieces of an arena that can be given back and used again.
#ifndef TAICO_MODELS_PDES_BLOCKS_H
#define TAICO_MODELS_PDES_BLOCKS_H

#include "models/pdes/event.h"
#include "support/arena.h"
#include "support/bits.h"

// Sizes are rounded up: small ones to a step, and the rest to a power of two.
enum {
    BLOCK_STEP = 16,
    BLOCK_SMALL_BITS = 10,
    BLOCK_SMALL_CLASSES = (1 << BLOCK_SMALL_BITS) / BLOCK_STEP,
};

typedef struct FreeBlock {
    struct FreeBlock *next;
} FreeBlock;

typedef struct {
    Arena *arena;
    FreeBlock *free[BLOCK_SMALL_CLASSES + 64];
    char *unused;
    size_t unused_size;
    size_t taken; // from the arena
} Blocks;

void *blocks_cut(Blocks *blocks, size_t size) __attribute__((returns_nonnull));

static inline size_t block_class(size_t size) {
    if (size <= 1 << BLOCK_SMALL_BITS)
        return (size + BLOCK_STEP - 1) / BLOCK_STEP;
    return BLOCK_SMALL_CLASSES + bits_for(size - 1) - BLOCK_SMALL_BITS;
}

static ALWAYS_INLINE void *blocks_take(Blocks *blocks, size_t size) {
    FreeBlock **list = &blocks->free[block_class(size)];
    FreeBlock *block = *list;
    if (!block)
        return blocks_cut(blocks, size);
    *list = block->next;
    __builtin_prefetch(block->next, 1);
    return block;
}

static inline void blocks_give(Blocks *blocks, void *memory, size_t size) {
    FreeBlock **list = &blocks->free[block_class(size)];
    FreeBlock *block = memory;
    block->next = *list;
    *list = block;
}

static ALWAYS_INLINE Event *event_new(Blocks *blocks, const Event *header, const void *data) {
    Event *event = blocks_take(blocks, event_bytes(header));
    event_write(event, header, data);
    return event;
}

static inline void event_free(Blocks *blocks, Event *event) {
    blocks_give(blocks, event, event_bytes(event));
}

enum { CACHE_LINE = 64 };

// Zeroed room that shares no line of the cache with anything else.
void *lines_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
