#include "models/nsim/seats.h"

#include "models/nsim/image.h"
#include "support/files.h"
#include "translator/c/crash.h"

#include <errno.h>
#include <sys/mman.h>

// The limits are for all regions. A stack takes two of the 65,530 mappings that Linux allows a
// process, and an image five.
enum {
    MOST_STACKS = 16384,
    MOST_IMAGES = 4096,
    GUARD_BYTES = 1 << 17, // twice the step of the compiler's probes
    PAGE_BYTES = 1 << 16,  // a multiple of any system's
};

struct Seats {
    Image *images;
    uint32_t image_count;
    char *stacks;
    size_t stack_bytes;
    uint32_t stack_count;
    Node **stack_holders;
};

static size_t stride_of(const Seats *seats) {
    return GUARD_BYTES + seats->stack_bytes;
}

static void unmap_stacks(void *context) {
    const Seats *seats = context;
    munmap(seats->stacks, seats->stack_count * stride_of(seats));
}

static uint32_t share_of(const Region *region, uint32_t most) {
    return min_u32(region->node_count, max_u32(most / region->world->region_count, 1));
}

static void map_stacks(Region *region, Seats *seats) {
    seats->stack_bytes = ((size_t)region->world->job->config->stack / PAGE_BYTES + 1) * PAGE_BYTES;
    seats->stack_count = share_of(region, MOST_STACKS);
    seats->stack_holders = NEW_ARRAY(&region->arena, Node *, seats->stack_count);
    const size_t bytes = seats->stack_count * stride_of(seats);
    seats->stacks =
        mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    bool is_mapped = seats->stacks != MAP_FAILED;
    if (is_mapped) {
        arena_own(&region->arena, seats, unmap_stacks);
        madvise(seats->stacks, bytes, MADV_NOHUGEPAGE);
    }
    for (size_t at = GUARD_BYTES; is_mapped && at < bytes; at += stride_of(seats))
        is_mapped = mprotect(seats->stacks + at, seats->stack_bytes, PROT_READ | PROT_WRITE) == 0;
    if (!is_mapped)
        arena_fail(&region->arena, ERROR_FAILED,
                   "cannot make the ranks' stacks: %s; try a smaller --set stack=SIZE",
                   strerror(errno));
}

// Large globals are slow to swap, so each rank gets an image of its own if there can be so many.
static void load_images(Arena *scratch, void *context) {
    Region *region = context;
    Seats *seats = region->seats;
    const char *folder = folder_own_scratch(scratch, NULL);
    const bool may_be_own = share_of(region, MOST_IMAGES) == region->node_count;
    seats->images = NEW_ARRAY(&region->arena, Image, may_be_own ? region->node_count : 1);
    net_image_load(region, seats->images, folder, 0);
    seats->image_count = may_be_own && net_image_is_large(seats->images) ? region->node_count : 1;
    for (uint32_t i = 1; i < seats->image_count; i++)
        net_image_load(region, &seats->images[i], folder, i);
    if (seats->image_count < region->node_count)
        net_image_share(region, seats->images, region->node_count);
}

void seats_open(Region *region) {
    region->seats = NEW(&region->arena, Seats);
    arena_with_scratch(&region->arena, load_images, region);
    map_stacks(region, region->seats);
}

static uint32_t index_of(const Region *region, const Node *node) {
    return (uint32_t)(node - region->nodes);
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
    if (*holder && !(*holder)->has_ended) {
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

static Image *image_of(const Region *region, const Node *node) {
    return &region->seats->images[region->seats->image_count > 1 ? index_of(region, node) : 0];
}

void seats_take(Region *region, Node *node) {
    net_image_enter(region, image_of(region, node), node, index_of(region, node));
    take_stack(region, node);
    region->world->job->note_rank(node->call.rank, 0);
}

Fiber seats_run(Region *region, Node *node) {
    const NetLibrary *library = &image_of(region, node)->library;
    Fiber fiber = fiber_stay(region->world->watch, node->belongings.context);
    if (!fiber.context)
        fiber_begin(&fiber, stack_of(region, node), region->seats->stack_bytes, library->run);
    fiber.outcome = fiber_resume(&fiber);
    node->belongings.context = fiber.context;
    if (fiber.outcome != FIBER_YIELDED) {
        region->world->job->note_rank(node->call.rank, fiber.signal);
        library->forget_output();
    }
    return fiber;
}

bool seats_has_overflowed(const Region *region, const Node *node, const Fiber *fiber) {
    return crash_is_within(fiber, stack_of(region, node) - GUARD_BYTES, GUARD_BYTES);
}
