// The micro-instruction, which is the same for the management engine, the sync processor and the
// root. Each takes one cycle, in which it computes a result, and may branch on it.
#ifndef TAICO_MODELS_EOS_INSTRUCTION_H
#define TAICO_MODELS_EOS_INSTRUCTION_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MICRO_REGISTERS = 64, // the first is always 0
    MICRO_MOST_INSTRUCTIONS = 4096,
    MICRO_CALLS = 16, // within one another
    MICRO_CONSTANT_BITS = 24,
    MICRO_MOST_CHILDREN = 64,
    PORT_PARENT = MICRO_MOST_CHILDREN,
    PORT_NODE_ENGINE,
    PORT_HOST,
    PORT_COUNT,
};

// A is a register, and B a register or a constant. The result goes to the register D.
typedef enum {
    MICRO_ADD,
    MICRO_SUBTRACT,
    MICRO_MULTIPLY,
    MICRO_AND,
    MICRO_OR,
    MICRO_XOR,
    MICRO_SHIFT_LEFT,
    MICRO_SHIFT_RIGHT,
    MICRO_LESS,
    MICRO_AT_MOST,
    MICRO_GREATER,
    MICRO_AT_LEAST,
    MICRO_EQUAL,
    MICRO_UNEQUAL,
    MICRO_MIN,
    MICRO_BITS,  // that B needs
    MICRO_FIELD, // of A; B is its shift, plus 64 times its width less 1
    MICRO_LOAD,  // from A + B
    MICRO_STORE, // there; D is read
    MICRO_IN,    // from port B, waiting for a word
    MICRO_PEEK,  // the same, but it leaves the word there, and gives 0 if there is none
    MICRO_OUT,   // A to port B, waiting for room
    MICRO_ROOM,  // of port B
    MICRO_GET,   // the special register B
    MICRO_PUT,   // A there
    MICRO_SLEEP, // until a word or a GVT comes, or the parent's port has room for B words
    MICRO_HALT,
    MICRO_FAIL, // with message B
} MicroOperation;

typedef enum { WHEN_ALWAYS, WHEN_ZERO, WHEN_NONZERO, WHEN_NEGATIVE } MicroCondition;
typedef enum { FLOW_NEXT, FLOW_GOTO, FLOW_CALL, FLOW_RETURN } MicroFlow;

typedef enum {
    SPECIAL_GVT,   // the global bus, which only the root can write
    SPECIAL_READY, // a bit for each child that has a word waiting
    SPECIAL_CYCLE,
    // Facts of the machine.
    SPECIAL_NEVER,
    SPECIAL_PROCESSORS,
    SPECIAL_FIRST,
    SPECIAL_SPAN,
    SPECIAL_CHILDREN,
    SPECIAL_HAS_PARENT,
    SPECIAL_NODES,
    SPECIAL_MEMORY,
    SPECIAL_BUFFER,
    SPECIAL_AHEAD,
    SPECIAL_HOLD_TOKENS,
    SPECIAL_CAUTION,
    SPECIAL_SAVE_EVERY,
    // These are written. The last three add up what they are given.
    SPECIAL_COMMITTED,
    SPECIAL_ROLLBACKS,
    SPECIAL_CANCELLATIONS,
    SPECIAL_TOKENS,
    SPECIAL_COUNT,
} Special;

typedef struct {
    uint8_t operation;
    uint8_t d;
    uint8_t a;
    uint8_t b;
    uint8_t condition;
    uint8_t flow;
    uint16_t target;
    int32_t constant; // is added to B; the assembler makes one of the two 0
} Micro;

// From the top bit down: operation 5, spare 1, D 6, A 6, B 6, condition 2, flow 2, target 12, and
// constant 24.
static inline uint64_t micro_encode(Micro micro) {
    return (uint64_t)micro.operation << 59 | (uint64_t)micro.d << 52 | (uint64_t)micro.a << 46 |
           (uint64_t)micro.b << 40 | (uint64_t)micro.condition << 38 | (uint64_t)micro.flow << 36 |
           (uint64_t)micro.target << 24 | ((uint32_t)micro.constant & 0xFFFFFF);
}

static inline Micro micro_decode(uint64_t word) {
    return (Micro){(uint8_t)(word >> 59), word >> 52 & 63,
                   word >> 46 & 63,       word >> 40 & 63,
                   word >> 38 & 3,        word >> 36 & 3,
                   word >> 24 & 0xFFF,    (int32_t)((word & 0xFFFFFF) ^ 0x800000) - 0x800000};
}

#endif
