#include "models/nsim/image.h"

#include "support/files.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_COPIED_BYTES = 24 * 1024 };

static _Noreturn void fail_to_map(Arena *arena) {
    arena_fail(arena, ERROR_FAILED, "cannot make the ranks' global variables: %s", strerror(errno));
}

static void close_image(void *context) {
    const Image *image = context;
    image->library.close();
    if (image->file >= 0)
        close(image->file);
}

void net_image_load(Region *region, Image *image, const char *folder, uint32_t number) {
    Arena *arena = &region->arena;
    const Text *bytes = &region->world->job->library;
    const char *path = arena_printf(arena, "%s/%u-%u.so", folder, region->index, number);
    arena_require(arena, file_write(path, bytes->data, bytes->length, arena->error));
    const NetLibrary *library = library_symbol(arena, library_open(arena, path), "MGEN_LIBRARY");
    *image = (Image){*library, .file = -1};
    // The search takes long among many, and only a first image is ever shared.
    if (number == 0)
        image->globals = library_globals(library->call);
    arena_own(arena, image, close_image);
    if (!library->open(fiber_yield))
        fail_to_map(arena);
}

bool net_image_is_large(const Image *image) {
    return image->globals.size > MOST_COPIED_BYTES;
}

static bool is_all_zeros(const char *bytes, size_t size) {
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

// Of a file, only the pages that a rank uses take memory.
void net_image_share(Region *region, Image *image, uint32_t ranks) {
    Arena *arena = &region->arena;
    if (!net_image_is_large(image)) {
        image->fresh = arena_copy(arena, image->globals.start, image->globals.size);
        return;
    }
    const Segment globals = image->globals = segment_pages(image->globals);
    const size_t page = page_size();
    Text fresh = text_make(arena);
    image->file = memfd_create("globals", MFD_CLOEXEC);
    if (image->file < 0 || ftruncate(image->file, (off_t)(globals.size * ranks)) != 0)
        fail_to_map(arena);
    for (uint32_t i = 0; i < globals.size / page; i++) {
        if (is_all_zeros(globals.start + i * page, page))
            continue;
        LIST_PUSH(arena, image->filled, i);
        text_append(&fresh, globals.start + i * page, page);
    }
    image->fresh = fresh.data;
}

static void copy_globals(Region *region, const Image *image, const Node *node) {
    const Segment globals = image->globals;
    if (image->holder && !image->holder->has_ended) {
        Belongings *leaving = &image->holder->belongings;
        if (!leaving->globals)
            leaving->globals = arena_alloc(&region->arena, globals.size, 1);
        memcpy(leaving->globals, globals.start, globals.size);
    }
    memcpy(globals.start, node->belongings.context ? node->belongings.globals : image->fresh,
           globals.size);
}

static void map_globals(Region *region, const Image *image, const Node *node, uint32_t place) {
    const Segment globals = image->globals;
    const size_t page = page_size();
    if (mmap(globals.start, globals.size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED,
             image->file, (off_t)(place * globals.size)) == MAP_FAILED)
        fail_to_map(&region->arena);
    for (uint32_t i = 0; !node->belongings.context && i < image->filled.count; i++)
        memcpy(globals.start + image->filled.items[i] * page, image->fresh + i * page, page);
}

void net_image_enter(Region *region, Image *image, Node *node, uint32_t place) {
    if (image->holder == node)
        return;
    if (image->file >= 0)
        map_globals(region, image, node, place);
    else if (image->fresh)
        copy_globals(region, image, node);
    image->holder = node;
    *image->library.call = &node->call;
}
