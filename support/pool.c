#include "support/pool.h"

#include <string.h>
#include <xxhash.h>

struct PoolSlot {
    uint32_t hash;
    uint32_t position; // the item's index plus one; zero in an empty slot
};

Pool pool_make(Arena *arena, size_t item_size, size_t key_size) {
    return (Pool){.arena = arena, .item_size = item_size, .key_size = key_size};
}

static void *item_at(const Pool *pool, uint32_t index) {
    return (char *)pool->items + index * pool->item_size;
}

// The slot that holds the key, or the empty one where it belongs.
static PoolSlot *slot_of(const Pool *pool, const void *key, uint32_t hash) {
    for (uint32_t at = hash;; at++) {
        PoolSlot *slot = &pool->slots[at & (pool->slot_count - 1)];
        if (slot->position == 0)
            return slot;
        if (slot->hash == hash &&
            memcmp(item_at(pool, slot->position - 1), key, pool->key_size) == 0)
            return slot;
    }
}

static void grow_slots(Pool *pool) {
    const uint32_t count = pool->slot_count == 0 ? 8 : 2 * pool->slot_count;
    PoolSlot *slots = NEW_ARRAY(pool->arena, PoolSlot, count);
    for (uint32_t old = 0; old < pool->slot_count; old++) {
        if (pool->slots[old].position == 0)
            continue;
        uint32_t at = pool->slots[old].hash & (count - 1);
        while (slots[at].position != 0)
            at = (at + 1) & (count - 1);
        slots[at] = pool->slots[old];
    }
    pool->slots = slots;
    pool->slot_count = count;
}

static uint32_t hash_of(const Pool *pool, const void *key) {
    return (uint32_t)XXH3_64bits(key, pool->key_size);
}

uint32_t pool_find(const Pool *pool, const void *key) {
    if (pool->count == 0)
        return NO_ID;
    const PoolSlot *slot = slot_of(pool, key, hash_of(pool, key));
    return slot->position == 0 ? NO_ID : slot->position - 1;
}

uint32_t pool_intern(Pool *pool, const void *item) {
    if (pool->count >= pool->slot_count / 4 * 3)
        grow_slots(pool);
    const uint32_t hash = hash_of(pool, item);
    PoolSlot *slot = slot_of(pool, item, hash);
    if (slot->position == 0) {
        pool->items =
            list_make_room(pool->arena, pool->items, pool->count, &pool->capacity, pool->item_size);
        memcpy(item_at(pool, pool->count), item, pool->item_size);
        *slot = (PoolSlot){hash, ++pool->count};
    }
    return slot->position - 1;
}

typedef struct {
    XXH128_hash_t key;
    uint32_t value;
} MapEntry;

Map map_make(Arena *arena) {
    return (Map){pool_make(arena, sizeof(MapEntry), sizeof(XXH128_hash_t))};
}

static uint32_t value_at(const Map *map, uint32_t index) {
    return ((const MapEntry *)map->pool.items)[index].value;
}

uint32_t map_get(const Map *map, const void *key, size_t size) {
    const XXH128_hash_t hash = XXH3_128bits(key, size);
    const uint32_t index = pool_find(&map->pool, &hash);
    return index == NO_ID ? NO_ID : value_at(map, index);
}

uint32_t map_add(Map *map, const void *key, size_t size, uint32_t value) {
    const MapEntry entry = {XXH3_128bits(key, size), value};
    return value_at(map, pool_intern(&map->pool, &entry));
}
