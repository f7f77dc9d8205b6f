// Keeps a suspended program in its process's memory.
#include "models/hncc/node.h"
#include "support/bits.h"

#include <string.h>

enum { STRETCH = 256 };

void region_move(NodeState *state, Region *region, size_t capacity) {
    region->offset = state->memory_end;
    region->capacity = (capacity + 7) / 8 * 8;
    state->memory_end += region->capacity;
}

void memory_update(const Turn *turn, size_t offset, const void *bytes, size_t size) {
    const char *kept = taico_read(turn->self, offset, size);
    for (size_t at = 0; at < size; at += STRETCH) {
        const size_t length = min_u64(size - at, STRETCH);
        if (memcmp(kept + at, (const char *)bytes + at, length) != 0)
            memcpy(taico_edit(turn->self, offset + at, length), (const char *)bytes + at, length);
    }
}

static void make_room(NodeState *state, Region *region) {
    if (region->size > region->capacity)
        region_move(state, region, region->size + region->size / 4);
}

// A stack grows downwards, so its top is kept at the region's end, where it stays put.
static size_t offset_of_stack(const NodeState *state) {
    return state->stack.offset + state->stack.capacity - state->stack.size;
}

void image_load(const Turn *turn) {
    const NodeState *state = turn->state;
    char *heap = booth_heap(turn->booth);
    memcpy(heap - state->stack.size,
           taico_read(turn->self, offset_of_stack(state), state->stack.size), state->stack.size);
    memcpy(heap, taico_read(turn->self, state->heap.offset, state->heap.size), state->heap.size);
}

void image_save(const Turn *turn) {
    NodeState *state = turn->state;
    const char *heap = booth_heap(turn->booth);
    state->context = turn->fiber.context;
    state->stack.size = (size_t)(heap - (char *)state->context);
    make_room(state, &state->stack);
    make_room(state, &state->heap);
    memory_update(turn, offset_of_stack(state), state->context, state->stack.size);
    memory_update(turn, state->heap.offset, heap, state->heap.size);
}
