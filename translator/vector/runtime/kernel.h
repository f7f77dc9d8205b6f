// The interface between taico and a compiled kernel.
//
// A kernel is bit-sliced: a plane is one vector that holds one bit of each of many replicas, so
// one logical instruction works one gate in all of them.
#ifndef TAICO_KERNEL_H
#define TAICO_KERNEL_H

#include <stdint.h>

enum {
    KERNEL_BATCH = 32, // steps whose draws are made together, while a stream is in the cache
    WORD_PLANES = 32,  // a word of the M-sequence, lowest bit first
    STREAM_WORDS = 5,  // see Stream in driver.h
    COUNTER_PLANES = 64,
    LOOK_UP_PLANES = 64,
    FAULT_TALLY = 0,
};

// What the logic wants to know of a draw: whether it is below a constant, or one of its bits.
typedef struct {
    uint64_t value;
    uint32_t is_bit;
    uint32_t draw;
} KernelTap;

typedef struct {
    uint32_t first_stream;
    uint32_t stream_count; // 1, or 2 for a high and a low word
    uint32_t first_tap;
    uint32_t tap_count;
    uint32_t ranked_count; // its first taps, which are many thresholds in rising order; or 0
    uint32_t form;         // draws with equal taps have the same
} KernelDraw;

// A plane that the logic makes in every step, to be added to a counter at this bit.
typedef struct {
    uint32_t counter;
    uint32_t bit;
} KernelTally;

typedef struct {
    const uint64_t *entries;
    uint32_t count;
} KernelTable;

// A queue's call types. Its first plane is no plane, but holds the number of slots in use. Each
// slot is a plane that says which lanes fill it, and then `width` planes, which are zero in the
// others.
typedef struct {
    uint64_t first_plane;
    uint32_t width;
    uint32_t depth;   // there is one slot more, which stays empty
    uint32_t initial; // entries
    uint32_t initial_value;
} KernelFifo;

typedef enum { ACCESS_PUSH, ACCESS_READ, ACCESS_POP, ACCESS_RESET } AccessOp;

// Carried out after each step, with planes of the next state.
typedef struct {
    AccessOp op;
    uint32_t fifo;
    uint32_t enable;
    uint32_t data;
} KernelAccess;

typedef enum {
    GATE_ZERO,
    GATE_STATE,     // plane `a` of the state
    GATE_TAP,       // tap `a`
    GATE_WIRE,      // only in a pattern: what an earlier gate left in the wires
    GATE_PATTERN,   // only in a walk: pattern `a`, with the places from `b` on
    GATE_LOOK_UP,   // in table `a`, by the `b` planes after this gate's; the entries replace them
    GATE_ENTRY,     // one of the LOOK_UP_PLANES gates that follow a look-up, and hold its planes
    GATE_NOT,       // from here on, `a` is an earlier gate
    GATE_SET_STATE, // plane `b` of the next state
    GATE_SET_TALLY, // tally `b`
    GATE_SET_WIRE,  // the plane of the later gate `b`
    GATE_AND,       // from here on, so is `b`
    GATE_AND_NOT,
    GATE_OR,
    GATE_XOR,
} GateOp;

typedef struct {
    GateOp op;
    uint32_t a;
    uint32_t b;
} KernelGate;

// A gate whose operands are planes of the wires, and the one that it writes.
typedef struct {
    KernelGate gate;
    uint32_t wire;
} KernelVisit;

typedef struct {
    const KernelTap *taps;
    const KernelDraw *draws;
    const KernelTally *tallies; // the entry at FAULT_TALLY belongs to no counter
    const KernelTable *tables;
    const KernelGate *gates;
    const KernelVisit *walk; // the same gates, for a kernel that is not compiled for them all
    const uint32_t *places;  // the planes that the walk's patterns work on
    const KernelFifo *fifos;
    const KernelAccess *accesses;
    uint32_t access_count;
    uint32_t tap_count;
    uint32_t draw_count;
    uint32_t tally_count;
    uint32_t gate_count;
    uint32_t walk_length;
    uint32_t wire_count;
    uint32_t state_planes;
} KernelPlan;

// The planes from one step's tallies to the next one's. Twice an odd number, so that a batch's rows
// fall into different sets of the cache.
static inline uint64_t tally_row(const KernelPlan *plan) {
    return (plan->tally_count + 1) / 4 * 4 + 2;
}

// One vector's worth of replicas. The pointers are to planes.
typedef struct {
    void *state; // two copies; `steps` modulo 2 is the present one
    void *streams;
    void *fifos;
    void *counters;
    void *taps;    // for each step of a batch
    void *tallies; // a row for each step of a batch
    void *wires;
    void *in_use; // one plane: the lanes that hold a replica
    uint64_t steps;
    uint32_t raw_words; // skip the output stage, as the paper does
    uint32_t fault_lane;
} KernelGroup;

// Returns the steps that were free of faults. If those are fewer than asked for, `fault_lane` is
// the first lane that failed in the next one.
typedef uint64_t KernelAdvance(const KernelPlan *plan, KernelGroup *group, uint64_t steps);

#endif
