// The node-execution engine of a processing processor: a general processor that runs the nodes'
// programs. It does so at once, and its answers get the cycles in which they would be ready.
#ifndef TAICO_MODELS_EOS_NODE_ENGINE_H
#define TAICO_MODELS_EOS_NODE_ENGINE_H

#include "models/eos/link.h"
#include "models/eos/message.h"
#include "models/eos/tree.h"

// What all node engines share.
typedef struct {
    Worker *worker;
    Placement placement;
    NodeTally *tallies; // of each node
    uint64_t event_cycles;
    uint64_t most_unread; // words
    Message answer;
} Nodes;

typedef enum {
    COMMAND_NONE,
    COMMAND_RUN,
    COMMAND_SAVE_AND_RUN,
    COMMAND_REPLAY,
    COMMAND_RESTORE
} Command;

typedef struct {
    Nodes *nodes;
    uint32_t processor;
    Command command;
    Message message;
    Link answers;
    uint64_t free_from; // a cycle
    uint64_t commands;
    uint64_t executed; // events, but not those that it replayed
    uint64_t replayed;
    uint64_t busy; // cycles
    uint64_t saving;
} NodeEngine;

// A word from the management engine. Returns what is wrong with it, or NULL.
const char *node_engine_take(NodeEngine *engine, uint64_t word, uint64_t cycle);

#endif
