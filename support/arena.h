// Memory that is freed all at once, and a way out of deep recursion.
//
// Work that allocates from an arena runs under arena_try. When it fails, for want of memory or
// through arena_fail, control returns to arena_try. Nothing leaks, since the arena owns everything.
#ifndef TAICO_SUPPORT_ARENA_H
#define TAICO_SUPPORT_ARENA_H

#include "support/error.h"

#include <setjmp.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ArenaBlock ArenaBlock;
typedef struct ArenaCleanup ArenaCleanup;

// A zeroed Arena is empty and ready.
typedef struct {
    ArenaBlock *blocks;
    char *next;
    size_t left;
    jmp_buf *escape;
    Error *error;
    ArenaCleanup *cleanups;
} Arena;

// Runs work(context). Returns false, with the error filled in, if it failed.
bool arena_try(Arena *arena, Error *error, void (*work)(void *), void *context);

// Runs work(scratch, context) with a second arena, which is freed afterwards. A failure in either
// is a failure of `arena`.
void arena_with_scratch(Arena *arena, void (*work)(Arena *, void *), void *context);

_Noreturn void arena_fail(Arena *arena, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3);

// Fails with what arena->error already holds.
_Noreturn void arena_escape(Arena *arena);

// Does the same, unless a call that was given arena->error has succeeded.
static inline void arena_require(Arena *arena, bool succeeded) {
    if (!succeeded)
        arena_escape(arena);
}

// Hands a thing to the arena, which calls release(thing) when it is freed, the newest first.
// Returns the thing. If that is NULL, whatever made it has failed, and so does this.
void *arena_own(Arena *arena, void *thing, void (*release)(void *))
    __attribute__((returns_nonnull));

// Zeroed room for `count` items.
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

// Grows an allocation, perhaps moving it. The added bytes are not zeroed.
void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size)
    __attribute__((returns_nonnull));

char *arena_copy(Arena *arena, const char *text, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2);

void arena_free(Arena *arena);

// For a large block that is read all over, whose misses huge pages make cheaper. Arenas do it
// themselves.
void prefer_huge_pages(void *memory, size_t size);

#define NEW(arena, Type) ((Type *)arena_alloc(arena, 1, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// A growing array in an arena. A zeroed list is empty.
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        uint32_t count;                                                                            \
        uint32_t capacity;                                                                         \
    }

// The value must not push onto the same list while it is computed.
#define LIST_PUSH(arena, list, ...)                                                                \
    ((list).items = list_make_room(arena, (list).items, (list).count, &(list).capacity,            \
                                   sizeof *(list).items),                                          \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

void *list_enlarge(Arena *arena, void *items, uint32_t *capacity, size_t size)
    __attribute__((returns_nonnull));

__attribute__((returns_nonnull)) static inline void *
list_make_room(Arena *arena, void *items, uint32_t count, uint32_t *capacity, size_t size) {
    return count < *capacity ? items : list_enlarge(arena, items, capacity, size);
}

typedef LIST(uint32_t) IdList;
typedef LIST(const char *) StringList;

// Stands for "none" wherever an index is expected.
#define NO_ID UINT32_MAX

// Where the id is in a list that is in rising order, or NO_ID.
uint32_t ids_find(const IdList *ids, uint32_t id);

#endif
