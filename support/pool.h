// Hash tables in an arena.
#ifndef TAICO_SUPPORT_POOL_H
#define TAICO_SUPPORT_POOL_H

#include "support/arena.h"

typedef struct PoolSlot PoolSlot;

// An array in which no two items have the same key. The key is an item's first `key_size` bytes,
// which must hold no padding.
typedef struct {
    Arena *arena;
    size_t item_size;
    size_t key_size;
    void *items;
    uint32_t count;
    uint32_t capacity;
    PoolSlot *slots;
    uint32_t slot_count;
} Pool;

Pool pool_make(Arena *arena, size_t item_size, size_t key_size);

// The index of the item with this key, or NO_ID.
uint32_t pool_find(const Pool *pool, const void *key);

// The index of the item with this item's key, after adding it if there was none. Items may move.
uint32_t pool_intern(Pool *pool, const void *item);

// From byte strings to numbers. Keys are known by their 128-bit hash, and are not kept.
typedef struct {
    Pool pool;
} Map;

Map map_make(Arena *arena);

// The value under the key, or NO_ID.
uint32_t map_get(const Map *map, const void *key, size_t size);

// The value under the key, after storing `value` there if there was none.
uint32_t map_add(Map *map, const void *key, size_t size, uint32_t value);

#endif
