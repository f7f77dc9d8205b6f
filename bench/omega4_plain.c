// examples/omega4.taico by hand, in the manner of bus_plain.c. It counts the first measure only.
#include "plain.h"

enum { N = 4, BACK = 2 }; // switches 0 and 1 are the front ones

typedef enum { THINK, ASK, PASS, USE } Phase;
typedef enum { FREE, TO_STRAIGHT, TO_CROSSED, STRAIGHT, CROSSED, FAILED, REPAIR } Switch;

typedef struct {
    Phase phase;
    // The path to the memory: for each stage, the switch, and whether it must be crossed.
    int via[2];
    int crossed[2];
} Processor;

// A bit for each switch and setting.
typedef struct {
    unsigned asked;
    unsigned wanted;
} Demand;

static unsigned demand_bit(const Processor *p, int stage) {
    return 1U << (2 * p->via[stage] + p->crossed[stage]);
}

static int is_set(const Processor *p, int stage, const Switch *switches) {
    return switches[p->via[stage]] == (p->crossed[stage] ? CROSSED : STRAIGHT);
}

static void think(Processor *p, int i, uint64_t *seed) {
    const uint32_t value = draw(seed);
    if (value >= 4 * CHANCE(0.1 / 4))
        return;
    const int memory = (int)(value / CHANCE(0.1 / 4));
    *p = (Processor){ASK, {i % 2, BACK + memory / 2}, {i / 2 != memory / 2, i % 2 != memory % 2}};
}

static void move_processor(Processor *p, int i, const Switch *switches, Demand *demand,
                           uint64_t *seed) {
    if (p->phase == THINK) {
        think(p, i, seed);
        return;
    }
    demand->wanted |= demand_bit(p, 0) | (p->phase == ASK ? 0 : demand_bit(p, 1));
    demand->asked |= p->phase == USE ? 0 : demand_bit(p, p->phase == PASS);
    if (p->phase == ASK)
        p->phase = is_set(p, 0, switches) ? PASS : ASK;
    else if (switches[p->via[0]] == FAILED || (p->phase == USE && switches[p->via[1]] == FAILED))
        p->phase = ASK;
    else if (p->phase == PASS)
        p->phase = is_set(p, 1, switches) ? USE : PASS;
    else if (draw(seed) < CHANCE(0.25))
        p->phase = THINK;
}

static Switch next_switch(Switch now, unsigned asked, unsigned wanted, uint32_t value) {
    if (now == FAILED)
        return value < CHANCE(0.1) ? REPAIR : now;
    if (now == REPAIR)
        return value < CHANCE(0.02) ? FREE : now;
    if (value < CHANCE(0.0001))
        return FAILED;
    if (now == FREE && asked != 0)
        return asked & 1 ? TO_STRAIGHT : TO_CROSSED;
    if (now == TO_STRAIGHT || now == TO_CROSSED)
        return now == TO_STRAIGHT ? STRAIGHT : CROSSED;
    return wanted & (now == STRAIGHT ? 1 : 2) ? now : FREE;
}

static long simulate(long steps) {
    Processor p[N] = {{.phase = THINK}};
    Switch switches[N] = {FREE};
    uint64_t seed = 1;
    long used = 0;
    for (long t = 0; t < steps; t++) {
        Demand demand = {0, 0};
        for (int i = 0; i < N; i++) {
            used += p[i].phase == USE;
            move_processor(&p[i], i, switches, &demand, &seed);
        }
        for (int s = 0; s < N; s++) {
            switches[s] = next_switch(switches[s], demand.asked >> 2 * s & 3,
                                      demand.wanted >> 2 * s & 3, draw(&seed));
        }
    }
    return used;
}

int main(int argc, char **argv) {
    return plain_main(argc, argv, simulate);
}
