// Shared libraries that were compiled from users' code.
#ifndef TAICO_SUPPORT_LIBRARY_H
#define TAICO_SUPPORT_LIBRARY_H

#include "support/arena.h"

// The arena unloads it. The second takes one that is loaded already.
void *library_open(Arena *arena, const char *path);
void *library_own(Arena *arena, void *library);

// Fails if there is none of that name.
void *library_symbol(Arena *arena, void *library, const char *name);

typedef struct {
    char *start;
    size_t size;
} Segment;

// All global variables of the library that has this one, without what is constant once it is
// loaded.
Segment library_globals(void *variable);

size_t page_size(void);

// The whole pages that hold it.
Segment segment_pages(Segment segment);

#endif
