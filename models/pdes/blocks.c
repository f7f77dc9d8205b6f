#include "models/pdes/blocks.h"

enum { LEAST_CHUNK = 16 * 1024, MOST_CHUNK = 16 * 1024 * 1024 };

void *lines_alloc(Arena *arena, size_t count, size_t size) {
    char *memory = arena_alloc(arena, count * size / CACHE_LINE + 2, CACHE_LINE);
    return memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE) % CACHE_LINE;
}

void *blocks_cut(Blocks *blocks, size_t size) {
    size = size <= 1 << BLOCK_SMALL_BITS ? block_class(size) * BLOCK_STEP
                                         : (size_t)1 << bits_for(size - 1);
    if (size > blocks->unused_size) {
        const size_t chunk = min_u64(max_u64(blocks->taken, LEAST_CHUNK), MOST_CHUNK);
        blocks->unused_size = max_u64(chunk, size);
        blocks->unused = lines_alloc(blocks->arena, blocks->unused_size, 1);
        blocks->taken += blocks->unused_size;
    }
    void *block = blocks->unused;
    blocks->unused += size;
    blocks->unused_size -= size;
    return block;
}
