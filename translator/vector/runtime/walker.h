// The step of a kernel that is not compiled gate by gate. It walks the plan's list.
#ifndef TAICO_WALKER_H
#define TAICO_WALKER_H

#include "driver.h"

// The file that includes this one defines it.
ALWAYS_INLINE void run_pattern(uint32_t pattern, const uint32_t *at, const plane *now,
                               const plane *taps, plane *wires, plane *next, plane *tallies);

// Any gate of two inputs, as a sum of a & b, a and b. A branch on its kind could not be predicted.
ALWAYS_INLINE plane combine(GateOp op, plane a, plane b) {
    static const uint64_t TERMS[][3] = {
        [GATE_AND] = {UINT64_MAX, 0, 0},
        [GATE_AND_NOT] = {UINT64_MAX, UINT64_MAX, 0},
        [GATE_OR] = {UINT64_MAX, UINT64_MAX, UINT64_MAX},
        [GATE_XOR] = {0, UINT64_MAX, UINT64_MAX},
    };
    return (a & b & TERMS[op][0]) ^ (a & TERMS[op][1]) ^ (b & TERMS[op][2]);
}

static void step(const KernelPlan *plan, const plane *restrict now, const plane *restrict taps,
                 plane *restrict wires, plane *restrict next, plane *restrict tallies) {
    const KernelVisit *const end = plan->walk + plan->walk_length;
    for (const KernelVisit *visit = plan->walk; visit < end; visit++) {
        const KernelGate gate = visit->gate;
        plane *const wire = wires + visit->wire;
        if (gate.op >= GATE_AND) {
            *wire = combine(gate.op, wires[gate.a], wires[gate.b]);
            continue;
        }
        if (gate.op == GATE_PATTERN) {
            run_pattern(gate.a, plan->places + gate.b, now, taps, wires, next, tallies);
            continue;
        }
        switch (gate.op) {
        case GATE_ZERO:
            *wire = ZERO;
            break;
        case GATE_STATE:
            *wire = now[gate.a];
            break;
        case GATE_TAP:
            *wire = taps[gate.a];
            break;
        case GATE_LOOK_UP:
            look_up(&plan->tables[gate.a], gate.b, wire);
            break;
        case GATE_SET_WIRE:
            *wire = wires[gate.a];
            break;
        case GATE_NOT:
            *wire = ~wires[gate.a];
            break;
        case GATE_SET_STATE:
            next[gate.b] = wires[gate.a];
            break;
        case GATE_SET_TALLY:
            tallies[gate.b] = wires[gate.a];
            break;
        default:
            break;
        }
    }
}

#endif
