#include "support/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

// An allocation of LARGE bytes or more has a block to itself, so that it can grow in place.
enum { CHUNK = 32 * 1024, LARGE = 4 * 1024, ALIGNMENT = alignof(uint64_t) };

struct ArenaBlock {
    ArenaBlock *previous;
    ArenaBlock *next;
};

bool arena_try(Arena *arena, Error *error, void (*work)(void *), void *context) {
    jmp_buf *const outer_escape = arena->escape;
    Error *const outer_error = arena->error;
    jmp_buf escape;
    volatile bool done = false;
    arena->escape = &escape;
    arena->error = error;
    if (setjmp(escape) == 0) {
        work(context);
        done = true;
    }
    arena->escape = outer_escape;
    arena->error = outer_error;
    return done;
}

typedef struct {
    Arena scratch;
    void (*work)(Arena *, void *);
    void *context;
    Arena *owner;
} Borrowing;

static void work_with_scratch(void *context) {
    Borrowing *borrowing = context;
    borrowing->scratch.escape = borrowing->owner->escape;
    borrowing->scratch.error = borrowing->owner->error;
    borrowing->work(&borrowing->scratch, borrowing->context);
}

void arena_with_scratch(Arena *arena, void (*work)(Arena *, void *), void *context) {
    Borrowing borrowing = {.work = work, .context = context, .owner = arena};
    const bool done = arena_try(arena, arena->error, work_with_scratch, &borrowing);
    arena_free(&borrowing.scratch);
    if (!done)
        arena_escape(arena);
}

void arena_escape(Arena *arena) {
    longjmp(*arena->escape, 1);
}

void arena_fail(Arena *arena, ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_set_list(arena->error, kind, format, arguments);
    va_end(arguments);
    arena_escape(arena);
}

static _Noreturn void out_of_memory(Arena *arena) {
    error_out_of_memory(arena->error);
    arena_escape(arena);
}

void prefer_huge_pages(void *memory, size_t size) {
    enum { PAGE = 4096, HUGE_PAGE = 2 * 1024 * 1024 };
    const size_t offset = (uintptr_t)memory % PAGE;
    if (size >= HUGE_PAGE)
        madvise((char *)memory - offset, size + offset, MADV_HUGEPAGE);
}

static void *new_block(Arena *arena, size_t size) {
    ArenaBlock *block = calloc(1, sizeof *block + size);
    if (!block)
        out_of_memory(arena);
    prefer_huge_pages(block, sizeof *block + size);
    block->next = arena->blocks;
    if (block->next)
        block->next->previous = block;
    arena->blocks = block;
    return block + 1;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        out_of_memory(arena);
    if (bytes >= LARGE)
        return new_block(arena, bytes);
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->next || bytes > arena->left) {
        arena->next = new_block(arena, CHUNK);
        arena->left = CHUNK;
    }
    void *memory = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return memory;
}

static void *grow_block(Arena *arena, ArenaBlock *old, size_t size) {
    ArenaBlock *block = realloc(old, sizeof *block + size);
    if (!block)
        out_of_memory(arena);
    prefer_huge_pages(block, sizeof *block + size);
    if (block->previous)
        block->previous->next = block;
    else
        arena->blocks = block;
    if (block->next)
        block->next->previous = block;
    return block + 1;
}

void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size) {
    if (old_size >= LARGE)
        return grow_block(arena, (ArenaBlock *)old - 1, new_size);
    void *memory = arena_alloc(arena, new_size, 1);
    if (old_size > 0)
        memcpy(memory, old, old_size);
    return memory;
}

void *list_enlarge(Arena *arena, void *items, uint32_t *capacity, size_t size) {
    const uint32_t count = *capacity;
    if (count > UINT32_MAX / 4)
        out_of_memory(arena);
    *capacity = count == 0 ? 1 : 2 * count;
    return arena_grow(arena, items, count * size, *capacity * size);
}

char *arena_copy(Arena *arena, const char *text, size_t length) {
    char *copy = arena_alloc(arena, length + 1, 1);
    memcpy(copy, text, length);
    return copy;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_alloc(arena, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

struct ArenaCleanup {
    ArenaCleanup *next;
    void *thing;
    void (*release)(void *);
};

void *arena_own(Arena *arena, void *thing, void (*release)(void *)) {
    arena_require(arena, thing != NULL);
    ArenaCleanup *cleanup = malloc(sizeof *cleanup);
    if (!cleanup) {
        release(thing);
        out_of_memory(arena);
    }
    *cleanup = (ArenaCleanup){arena->cleanups, thing, release};
    arena->cleanups = cleanup;
    return thing;
}

void arena_free(Arena *arena) {
    while (arena->cleanups) {
        ArenaCleanup *cleanup = arena->cleanups;
        arena->cleanups = cleanup->next;
        cleanup->release(cleanup->thing);
        free(cleanup);
    }
    for (ArenaBlock *block = arena->blocks; block;) {
        ArenaBlock *next = block->next;
        free(block);
        block = next;
    }
    *arena = (Arena){0};
}

uint32_t ids_find(const IdList *ids, uint32_t id) {
    uint32_t low = 0;
    for (uint32_t high = ids->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (ids->items[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < ids->count && ids->items[low] == id ? low : NO_ID;
}
