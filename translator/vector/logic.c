#include "translator/vector/logic.h"

#include <string.h>

enum { MAX_GATES = 20000000, MAX_WIDTH = 64 };

static Bit make(Logic *logic, GateOp op, uint32_t a, uint32_t b) {
    if (logic->gates.count == MAX_GATES) {
        arena_fail(logic->gates.arena, ERROR_NO_CIRCUIT,
                   "the model needs more than the limit of %d gates", MAX_GATES);
    }
    const KernelGate gate = {op, a, b};
    return 2 * pool_intern(&logic->gates, &gate);
}

Logic logic_make(Arena *arena) {
    Logic logic = {pool_make(arena, sizeof(KernelGate), sizeof(KernelGate))};
    make(&logic, GATE_ZERO, 0, 0);
    return logic;
}

Bit bit_input(Logic *logic, GateOp op, uint32_t index) {
    return make(logic, op, index, 0);
}

Bit bit_entry(Logic *logic, uint32_t look_up, uint32_t bit) {
    return make(logic, GATE_ENTRY, look_up, bit);
}

Bit bit_and(Logic *logic, Bit a, Bit b) {
    const Bit first = a < b ? a : b;
    const Bit second = a < b ? b : a;
    if (first == BIT_0 || first == bit_not(second))
        return BIT_0;
    if (first == BIT_1 || first == second)
        return second;
    return make(logic, GATE_AND, first, second);
}

Bit bit_or(Logic *logic, Bit a, Bit b) {
    return bit_not(bit_and(logic, bit_not(a), bit_not(b)));
}

static Bit bit_xor(Logic *logic, Bit a, Bit b) {
    const Bit inverted = (a ^ b) & 1;
    const Bit first = (a < b ? a : b) & ~1U;
    const Bit second = (a < b ? b : a) & ~1U;
    if (first == second)
        return inverted;
    return (first == BIT_0 ? second : make(logic, GATE_XOR, first, second)) ^ inverted;
}

Bit bit_select(Logic *logic, Bit condition, Bit yes, Bit no) {
    if (yes == no)
        return yes;
    if (yes == bit_not(no))
        return bit_xor(logic, condition, no);
    if (yes == BIT_1)
        return bit_or(logic, condition, no);
    if (no == BIT_1)
        return bit_or(logic, bit_not(condition), yes);
    const Bit if_yes = bit_and(logic, condition, yes);
    return bit_or(logic, if_yes, bit_and(logic, bit_not(condition), no));
}

static Bit majority(Logic *logic, Bit a, Bit b, Bit c) {
    if (a <= BIT_1)
        return a == BIT_1 ? bit_or(logic, b, c) : bit_and(logic, b, c);
    if (b <= BIT_1 || c <= BIT_1)
        return majority(logic, b, c, a);
    const Bit both = bit_and(logic, a, b);
    return bit_or(logic, both, bit_and(logic, bit_xor(logic, a, b), c));
}

// a + b, or with `invert` at BIT_1, a - b. Returns the carry out. The sum may overwrite `a`.
static Bit ripple(Logic *logic, const Bit *a, const Bit *b, Bit invert, uint32_t width, Bit *sum) {
    Bit carry = invert;
    for (uint32_t i = 0; i < width; i++) {
        const Bit left = a[i];
        const Bit right = b[i] ^ invert;
        sum[i] = bit_xor(logic, bit_xor(logic, left, right), carry);
        carry = majority(logic, left, right, carry);
    }
    return carry;
}

void word_add(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *sum) {
    ripple(logic, a, b, BIT_0, width, sum);
}

void word_subtract(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *difference) {
    ripple(logic, a, b, BIT_1, width, difference);
}

void word_multiply(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *product) {
    memset(product, 0, width * sizeof *product);
    for (uint32_t shift = 0; shift < width; shift++) {
        Bit partial[MAX_WIDTH];
        for (uint32_t i = 0; i < width - shift; i++)
            partial[i] = bit_and(logic, a[i], b[shift]);
        ripple(logic, product + shift, partial, BIT_0, width - shift, product + shift);
    }
}

// Long division. A remainder is below the divisor, so it needs only the divisor's real bits.
void word_divide(Logic *logic, const Bit *a, const Bit *b, uint32_t width, Bit *quotient,
                 Bit *remainder) {
    uint32_t used = width;
    while (used > 1 && b[used - 1] == BIT_0)
        used--;
    Bit divisor[MAX_WIDTH + 1] = {0};
    memcpy(divisor, b, used * sizeof *b);
    memset(remainder, 0, width * sizeof *remainder);
    for (uint32_t position = width; position-- > 0;) {
        Bit shifted[MAX_WIDTH + 1] = {a[position]};
        Bit reduced[MAX_WIDTH + 1] = {0};
        memcpy(shifted + 1, remainder, used * sizeof *remainder);
        quotient[position] = ripple(logic, shifted, divisor, BIT_1, used + 1, reduced);
        for (uint32_t i = 0; i < used; i++)
            remainder[i] = bit_select(logic, quotient[position], reduced[i], shifted[i]);
    }
}

Bit word_equal(Logic *logic, const Bit *a, const Bit *b, uint32_t width) {
    Bit equal = BIT_1;
    for (uint32_t i = 0; i < width; i++)
        equal = bit_and(logic, equal, bit_not(bit_xor(logic, a[i], b[i])));
    return equal;
}

Bit word_less(Logic *logic, const Bit *a, const Bit *b, uint32_t width, bool is_signed) {
    Bit less = BIT_0;
    for (uint32_t i = 0; i < width; i++) {
        const Bit is_sign = is_signed && i == width - 1;
        less = majority(logic, bit_not(a[i]) ^ is_sign, b[i] ^ is_sign, less);
    }
    return less;
}

// A decision tree, whose equal branches merge because equal gates do.
Bit word_look_up(Logic *logic, const uint64_t *entries, uint32_t count, uint32_t bit,
                 const Bit *address, uint32_t width) {
    if (width == 0)
        return entries[0] >> bit & 1;
    const uint32_t half = 1U << (width - 1);
    const Bit lower = word_look_up(logic, entries, count, bit, address, width - 1);
    const Bit upper =
        count > half ? word_look_up(logic, entries + half, count - half, bit, address, width - 1)
                     : BIT_0;
    return bit_select(logic, address[width - 1], upper, lower);
}
