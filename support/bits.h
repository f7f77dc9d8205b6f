// Small facts about binary numbers.
#ifndef TAICO_SUPPORT_BITS_H
#define TAICO_SUPPORT_BITS_H

#include <stdint.h>

// The bits needed to write the value; at least one.
static inline uint32_t bits_for(uint64_t value) {
    return value == 0 ? 1 : 64 - (uint32_t)__builtin_clzll(value);
}

// The largest value of `width` bits, from 1 to 64.
static inline uint64_t bits_mask(uint32_t width) {
    return width >= 64 ? UINT64_MAX : (UINT64_C(1) << width) - 1;
}

// The low `width` bits, read as two's complement.
static inline int64_t bits_signed(uint64_t value, uint32_t width) {
    const uint64_t sign = bits_mask(width) / 2 + 1;
    return (int64_t)(((value & bits_mask(width)) ^ sign) - sign);
}

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline uint32_t min_u32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

#endif
