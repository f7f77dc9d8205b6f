#include "support/library.h"

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

static void unload(void *library) {
    dlclose(library);
}

static void *loaded(Arena *arena, void *thing) {
    if (!thing)
        arena_fail(arena, ERROR_FAILED, "cannot load the compiled program: %s", dlerror());
    return thing;
}

void *library_own(Arena *arena, void *library) {
    return arena_own(arena, library, unload);
}

void *library_open(Arena *arena, const char *path) {
    return library_own(arena, loaded(arena, dlopen(path, RTLD_NOW | RTLD_LOCAL)));
}

void *library_symbol(Arena *arena, void *library, const char *name) {
    return loaded(arena, dlsym(library, name));
}

// Widens the segment from one variable's address.
static int find_globals(struct dl_phdr_info *object, size_t size __attribute__((unused)),
                        void *context) {
    Segment *segment = context;
    const uintptr_t variable = (uintptr_t)segment->start;
    uintptr_t start = 0;
    uintptr_t end = 0;
    uintptr_t constants_end = 0;
    for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum;
         part++) {
        const uintptr_t first = object->dlpi_addr + part->p_vaddr;
        if (part->p_type == PT_GNU_RELRO)
            constants_end = (first + part->p_memsz) / page_size() * page_size();
        if (part->p_type == PT_LOAD && variable - first < part->p_memsz) {
            start = first;
            end = first + part->p_memsz;
        }
    }
    if (end == 0)
        return 0;
    start = constants_end > start ? constants_end : start;
    *segment = (Segment){segment->start - (variable - start), end - start};
    return 1;
}

Segment library_globals(void *variable) {
    Segment segment = {variable, 0};
    dl_iterate_phdr(find_globals, &segment);
    return segment;
}

size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

Segment segment_pages(Segment segment) {
    const size_t page = page_size();
    const size_t before = (uintptr_t)segment.start % page;
    return (Segment){segment.start - before, (before + segment.size + page - 1) / page * page};
}
