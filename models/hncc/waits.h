// The nodes that still wait when a run has ended, and whether they are deadlocked.
//
// A server whose clients have ended waits for ever, and that is how most programs end. So a node is
// deadlocked only if none that it waits for, directly or through others, has ended or is asleep.
#ifndef TAICO_MODELS_HNCC_WAITS_H
#define TAICO_MODELS_HNCC_WAITS_H

#include "models/hncc/node.h"

typedef struct {
    Report first;
    uint32_t count; // of its reports; 0 if it does not wait
} Wait;

typedef struct {
    const Network *network;
    Wait *of_nodes;
    bool *ports; // that are awaited by their receivers
    bool *wires; // by their senders
} Waits;

Waits hncc_waits_make(Arena *arena, const Network *network);
void hncc_waits_add(const Waits *waits, uint32_t node, const Report *report);

// Fails if there is a deadlock.
void hncc_waits_check(Arena *arena, const Waits *waits);

// "bus waits to receive on in[0], from pu[0], since time 12".
const char *hncc_wait_text(Arena *arena, const Waits *waits, uint32_t node);

#endif
