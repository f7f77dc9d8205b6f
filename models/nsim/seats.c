#include "models/nsim/seats.h"

#include "support/files.h"
#include "support/library.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    GUARD_BYTES = 1 << 16,
    MOST_STACKS = 2048, // of all regions
    MOST_COPIED_GLOBALS = 24 * 1024,
    PAGE_BYTES = 1 << 16, // a multiple of any system's
};

struct Seats {
    NetLibrary library;
    Segment globals;
    char *fresh; // as they are at the start; of large ones, only these pages
    IdList filled;
    int file; // with every rank's globals, if they are too large to copy; otherwise -1
    Node *holder;
    char *stacks;
    size_t stack_bytes;
    uint32_t stack_count;
    Node **stack_holders;
};

static _Noreturn void fail_to_map(Arena *arena, const char *what) {
    arena_fail(arena, ERROR_FAILED, "cannot make the ranks' %s: %s", what, strerror(errno));
}

static size_t stride_of(const Seats *seats) {
    return GUARD_BYTES + seats->stack_bytes;
}

static void close_seats(void *context) {
    const Seats *seats = context;
    if (seats->library.close)
        seats->library.close();
    if (seats->stacks)
        munmap(seats->stacks, seats->stack_count * stride_of(seats));
    if (seats->file >= 0)
        close(seats->file);
}

static void map_stacks(Region *region, Seats *seats) {
    const World *world = region->world;
    seats->stack_bytes = ((size_t)world->job->config->stack / PAGE_BYTES + 1) * PAGE_BYTES;
    seats->stack_count = min_u32(region->node_count, max_u32(MOST_STACKS / world->region_count, 1));
    seats->stack_holders = NEW_ARRAY(&region->arena, Node *, seats->stack_count);
    const size_t bytes = seats->stack_count * stride_of(seats);
    char *stacks = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (stacks == MAP_FAILED)
        fail_to_map(&region->arena, "stacks");
    seats->stacks = stacks;
    madvise(stacks, bytes, MADV_NOHUGEPAGE);
    for (size_t at = GUARD_BYTES; at < bytes; at += stride_of(seats)) {
        if (mprotect(stacks + at, seats->stack_bytes, PROT_READ | PROT_WRITE) != 0)
            fail_to_map(&region->arena, "stacks");
    }
}

static bool is_all_zeros(const char *bytes, size_t size) {
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

// Only the pages that a rank uses take memory.
static void open_globals_file(Region *region, Seats *seats) {
    const Segment globals = seats->globals = segment_pages(seats->globals);
    const size_t page = page_size();
    Text fresh = text_make(&region->arena);
    seats->file = memfd_create("globals", MFD_CLOEXEC);
    if (seats->file < 0 || ftruncate(seats->file, (off_t)(globals.size * region->node_count)) != 0)
        fail_to_map(&region->arena, "global variables");
    for (uint32_t i = 0; i < globals.size / page; i++) {
        if (is_all_zeros(globals.start + i * page, page))
            continue;
        LIST_PUSH(&region->arena, seats->filled, i);
        text_append(&fresh, globals.start + i * page, page);
    }
    seats->fresh = fresh.data;
}

Seats *seats_open(Region *region) {
    Arena *arena = &region->arena;
    const char *path = arena_printf(arena, "%s.%u", region->world->job->library, region->index);
    arena_require(arena, file_copy(region->world->job->library, path, arena->error));
    const NetLibrary *library = library_symbol(arena, library_open(arena, path), "MGEN_LIBRARY");
    Seats *seats = NEW(arena, Seats);
    *seats = (Seats){*library, library_globals(library->call), .file = -1};
    arena_own(arena, seats, close_seats);
    if (!library->open(fiber_yield))
        fail_to_map(arena, "streams");
    if (seats->globals.size > MOST_COPIED_GLOBALS)
        open_globals_file(region, seats);
    else
        seats->fresh = arena_copy(arena, seats->globals.start, seats->globals.size);
    map_stacks(region, seats);
    return seats;
}

static size_t index_of(const Region *region, const Node *node) {
    return (size_t)(node - region->nodes);
}

static void copy_globals(Region *region, Node *node) {
    const Seats *seats = region->seats;
    const Segment globals = seats->globals;
    if (seats->holder) {
        Belongings *leaving = &seats->holder->belongings;
        if (!leaving->globals)
            leaving->globals = arena_alloc(&region->arena, globals.size, 1);
        memcpy(leaving->globals, globals.start, globals.size);
    }
    memcpy(globals.start, node->belongings.context ? node->belongings.globals : seats->fresh,
           globals.size);
}

static void map_globals(Region *region, const Node *node) {
    const Seats *seats = region->seats;
    const Segment globals = seats->globals;
    const off_t offset = (off_t)(index_of(region, node) * globals.size);
    if (mmap(globals.start, globals.size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED,
             seats->file, offset) == MAP_FAILED)
        fail_to_map(&region->arena, "global variables");
    for (uint32_t i = 0; !node->belongings.context && i < seats->filled.count; i++) {
        const size_t at = seats->filled.items[i] * page_size();
        memcpy(globals.start + at, seats->fresh + i * page_size(), page_size());
    }
}

static char *stack_of(const Region *region, const Node *node) {
    const Seats *seats = region->seats;
    return seats->stacks + index_of(region, node) % seats->stack_count * stride_of(seats) +
           GUARD_BYTES;
}

static void take_stack(Region *region, Node *node) {
    Seats *seats = region->seats;
    Node **holder = &seats->stack_holders[index_of(region, node) % seats->stack_count];
    Belongings *own = &node->belongings;
    if (*holder == node)
        return;
    if (*holder) {
        Belongings *leaving = &(*holder)->belongings;
        leaving->stack_size =
            (size_t)(stack_of(region, node) + seats->stack_bytes - (char *)leaving->context);
        leaving->stack = blocks_take(&region->blocks, leaving->stack_size);
        memcpy(leaving->stack, leaving->context, leaving->stack_size);
    }
    *holder = node;
    if (own->context) {
        memcpy(own->context, own->stack, own->stack_size);
        blocks_give(&region->blocks, own->stack, own->stack_size);
    }
}

Fiber seats_run(Region *region, Node *node) {
    Seats *seats = region->seats;
    if (seats->holder != node) {
        if (seats->file < 0)
            copy_globals(region, node);
        else
            map_globals(region, node);
        seats->holder = node;
        *seats->library.call = &node->call;
        take_stack(region, node);
    }
    Fiber fiber = fiber_stay(region->world->watch, node->belongings.context);
    if (!fiber.context)
        fiber_begin(&fiber, stack_of(region, node), seats->stack_bytes, seats->library.run);
    fiber.outcome = fiber_resume(&fiber);
    node->belongings.context = fiber.context;
    return fiber;
}

void seats_release(Region *region, Node *node) {
    Seats *seats = region->seats;
    Node **holder = &seats->stack_holders[index_of(region, node) % seats->stack_count];
    if (*holder == node)
        *holder = NULL;
    if (seats->holder == node)
        seats->holder = NULL;
}

bool seats_is_overflow(const Region *region, const Node *node, const void *address) {
    return (uintptr_t)stack_of(region, node) - 1 - (uintptr_t)address < GUARD_BYTES;
}
