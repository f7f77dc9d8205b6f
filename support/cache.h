// Keeps compiled programs between runs, in a folder that only the user can enter.
//
// An entry is named by a hash of everything that shapes it, is built apart and renamed into place,
// and ends with a checksum of itself. So runs may race, and a damaged entry is built again.
#ifndef TAICO_SUPPORT_CACHE_H
#define TAICO_SUPPORT_CACHE_H

#include "support/process.h"

typedef struct {
    uint64_t high;
    uint64_t low;
} CacheKey;

// Start from a zeroed key.
void cache_key_add(CacheKey *key, const char *text);

// Adds which file the tool is, and its size and date. Fails if the tool is missing.
bool cache_key_add_tool(CacheKey *key, Tool tool, Error *error);

typedef struct {
    CacheKey key;
    const char *product; // what the build leaves in its folder: an ELF program or library
    bool (*build)(void *context, const char *folder, Error *error);
    void *context;
} Recipe;

typedef struct {
    Path file;
    Path scratch; // holds the file if the cache could not; empty otherwise
} Cached;

// Finds the product, or builds and keeps it. Without a usable cache it warns and builds anyway.
bool cache_fetch(const Recipe *recipe, Cached *cached, const Monitor *monitor, Error *error);
void cache_release(const Cached *cached);

#endif
