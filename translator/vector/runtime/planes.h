// Planes, and arithmetic across them. Compile with -DLANES=64, 256 or 512.
#ifndef TAICO_PLANES_H
#define TAICO_PLANES_H

#include "kernel.h"

#ifndef LANES
#define LANES 64
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline))

#if LANES == 64
typedef uint64_t plane;
#else
typedef uint64_t plane __attribute__((vector_size(LANES / 8)));
#endif

#define ZERO ((plane){0})

typedef union {
    plane whole;
    uint64_t words[LANES / 64];
} PlaneWords;

ALWAYS_INLINE int any_lane(plane lanes) {
    const PlaneWords split = {lanes};
    uint64_t joined = 0;
#pragma GCC unroll 8
    for (int i = 0; i < LANES / 64; i++)
        joined |= split.words[i];
    return joined != 0;
}

// A full adder. Returns the carry.
ALWAYS_INLINE plane add_bits(plane *sum, plane a, plane b, plane carry) {
    const plane either = a ^ b;
    *sum = either ^ carry;
    return (a & b) | (either & carry);
}

// Carries a comparison through a word, from its lowest bit: `at_least` says where the bits so far
// are no less than the limit's. With a constant limit this is one instruction a bit at most.
ALWAYS_INLINE plane word_at_least(const plane *word, uint32_t limit, plane at_least) {
#pragma GCC unroll 32
    for (int bit = 0; bit < WORD_PLANES; bit++)
        at_least = limit >> bit & 1 ? at_least & word[bit] : at_least | word[bit];
    return at_least;
}

// In each 64 lanes, turns 64 planes of bits into one number for each lane, and back.
static inline void transpose(plane *rows) {
    uint64_t mask = UINT32_MAX;
    for (unsigned span = 32; span > 0; span /= 2, mask ^= mask << span) {
        for (unsigned row = 0; row < 64; row = (row + span + 1) & ~span) {
            const plane differ = (rows[row] >> span ^ rows[row + span]) & mask;
            rows[row] ^= differ << span;
            rows[row + span] ^= differ;
        }
    }
}

// Replaces an address of `width` planes by the table's entry, lane by lane. For a large table this
// is far cheaper than gates.
static inline void look_up(const KernelTable *table, uint32_t width, plane *planes) {
    for (uint32_t bit = width; bit < LOOK_UP_PLANES; bit++)
        planes[bit] = ZERO;
    transpose(planes);
    for (int row = 0; row < LOOK_UP_PLANES; row++) {
        PlaneWords lanes = {planes[row]};
        for (int i = 0; i < LANES / 64; i++)
            lanes.words[i] = lanes.words[i] < table->count ? table->entries[lanes.words[i]] : 0;
        planes[row] = lanes.whole;
    }
    transpose(planes);
}

ALWAYS_INLINE plane below_32(const plane *word, uint32_t limit) {
    return ~word_at_least(word, limit, ~ZERO);
}

ALWAYS_INLINE plane below_64(const plane *high, const plane *low, uint64_t limit) {
    const plane low_at_least = word_at_least(low, (uint32_t)limit, ~ZERO);
    return ~word_at_least(high, (uint32_t)(limit >> 32), low_at_least);
}

#endif
